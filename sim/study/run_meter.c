#include "sim/study/run_meter.h"

#include <math.h>

#include "sim/base/buffer.h"

/* Seconds. Most runs end sooner than the first, whatever their limit allows. */
#define FOREWARN_AFTER 1.0
#define LONG_WAIT 10.0
#define FAR_LONGER 3.0
/* Real time over solver time, at worst. */
#define OVERHEAD 1.5
/* Of a day's orders, before its pace tells anything. */
#define TELLING_SHARE 0.1
#define STEEPEST_GROWTH 4.0

/* The real seconds that solver calls can take within the limit. Salesmen who think at the same
 * virtual time are computed one after another. */
static double most_solver_seconds(const GridRun *run) {
    const Settings *settings = &run->settings;
    const Mechanism *mechanism = run->mechanism;
    unsigned whole_plans = MODEL_BIT(MODEL_MTSP) | MODEL_BIT(MODEL_MTSP_S);
    double speed = mechanism->authority != NULL ? settings->ca_speed : 0;
    if ((mechanism->models & ~whole_plans) != 0) {
        speed = fmax(speed, run->instance->m * settings->agent_speed);
    }
    return speed * duration_seconds(settings->limit);
}

/* A day is computed as its orders are placed, however long the salesmen then take to serve them. */
static double share_placed(const Instance *instance, Duration time) {
    int orders = 0;
    int placed = 0;
    for (int city = 0; city < instance->n; city++) {
        orders += instance_is_order(instance, city);
        placed += instance_is_order(instance, city) && instance->cities[city].placed <= time;
    }
    return (double)placed / orders;
}

/* Judged by the later half or so, as a run's first steps are unlike the rest. Not finite while
 * there is no telling. */
static double seconds_left(RunMeter *meter, const GridRun *run, const RunningRun *running) {
    bool is_day = run->instance->day.kind != DAY_NONE;
    const Milestone now = {running->seconds,
                           is_day ? share_placed(run->instance, running->virtual_time)
                                  : running->share};
    if (now.seconds >= 2 * meter->later.seconds) {
        meter->earlier = meter->later;
        meter->later = now;
    }
    Milestone from = now.share > meter->earlier.share ? meter->earlier : (Milestone){0};
    if (!is_day) {
        double left = (1 - now.share) * (now.seconds - from.seconds) / (now.share - from.share);
        return isfinite(left) ? fmin(left, most_solver_seconds(run) * (1 - now.share) * OVERHEAD)
                              : left;
    }
    if (from.share == 0 || now.share < TELLING_SHARE || now.share == 1) {
        return NAN;
    }
    /* Where orders pile up, each costs more than the last: the time grows as a power. */
    double growth = log(now.seconds / from.seconds) / log(now.share / from.share);
    return now.seconds * (pow(now.share, -fmin(fmax(growth, 1), STEEPEST_GROWTH)) - 1);
}

static void forewarn(RunMeter *meter, const GridRun *run, const RunningRun *running, double left) {
    const Settings *settings = &run->settings;
    bool is_day = run->instance->day.kind != DAY_NONE;
    double most = !is_day ? most_solver_seconds(run) : running->seconds + fmax(left, 0);
    if (run->mechanism->program != NULL ||
        most < fmax(FAR_LONGER * duration_seconds(settings->limit), LONG_WAIT)) {
        return;
    }
    meter->forewarned = true;
    meter_clear(&meter->meter);
    if (is_day) {
        meter_say("%s may take far longer than its limit of %s, which holds for each negotiation "
                  "of the day; Ctrl-C stores the day so far",
                  settings->mechanism, duration_format(settings->limit).text);
    } else {
        meter_say("%s may take far longer than its limit of %s, up to about %s: the limit is "
                  "virtual time, and one core does every agent's thinking. Ctrl-C stores the plan "
                  "so far, and a lower --limit ends sooner",
                  settings->mechanism, duration_format(settings->limit).text,
                  meter_span(most).text);
    }
}

/* A run may come to rest before its limit, but a day serves every order. */
static void describe(Buffer *line, const GridRun *run, const RunningRun *running, double left) {
    bool is_day = run->instance->day.kind != DAY_NONE;
    if (is_day) {
        buffer_printf(line, "%d of %d orders", running->reached, running->orders);
    } else {
        buffer_printf(line, "%s of %s", duration_format(running->virtual_time).text,
                      duration_format(run->settings.limit).text);
    }
    if (isfinite(left)) {
        buffer_printf(line, ", %s %s left", is_day ? "about" : "up to", meter_span(left).text);
    }
    if (!is_day && isfinite(running->total_length)) {
        buffer_printf(line, ", total %.7g", running->total_length);
    }
}

void run_meter_show(RunMeter *meter, Grid *grid, const RunningRun *running) {
    GridRun run;
    Error unused;
    if (!grid_run(grid, running->number, &run, &unused)) {
        return;
    }
    if (meter->number != running->number) {
        *meter = (RunMeter){.meter = meter->meter, .number = running->number};
    }
    double left = seconds_left(meter, &run, running);
    if (!meter->forewarned && running->seconds >= FOREWARN_AFTER) {
        forewarn(meter, &run, running, left);
    }
    OWNED Buffer line = {0};
    describe(&line, &run, running, left);
    meter_show(&meter->meter, (running->number + running->share) / grid_count(grid),
               "%s (%d of %d): %s", run.settings.mechanism, running->number + 1, grid_count(grid),
               buffer_text(&line));
}
