#include "sim/study/slurm_wait.h"

#include <ev.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "sim/study/meter.h"
#include "sim/study/stop_signals.h"

/* Seconds between questions to the controller, which a whole site shares. */
#define SHORTEST_PAUSE 0.5
#define LONGEST_PAUSE 30.0
#define PAUSE_GROWTH 1.2
/* A controller may be away for a while, and the job runs on without it. */
#define LONGEST_OUTAGE 600.0

typedef struct {
    const SlurmJob *job;
    JobText name;
    SlurmQueue queue; /* as last seen */
    Meter meter;
    ev_timer timer;
    double answered_at;
    double cancelled_at;
    bool interrupted;
    bool ended;
    Error *error;
} Wait;

/* The wait goes on, since an administrator may raise a limit or release the job. */
static void say_stuck(Wait *wait, const SlurmQueue *queue) {
    meter_clear(&wait->meter);
    meter_say("%s cannot start: %s (%s). Still waiting; either cancel it with %s and change the "
              "--sbatch options, or mend it with scontrol",
              wait->name.text, queue->obstacle, queue->reason,
              wait->job->tasks > 0 ? "Ctrl-C" : "scancel");
}

static void show_progress(Wait *wait, const SlurmQueue *queue) {
    if (queue->obstacle != NULL && strcmp(queue->reason, wait->queue.reason) != 0) {
        say_stuck(wait, queue);
    }
    wait->queue = *queue;
    char reason[sizeof queue->reason + 3] = "";
    if (queue->reason[0] != '\0') {
        snprintf(reason, sizeof reason, " (%s)", queue->reason);
    }
    int tasks = wait->job->tasks;
    meter_show(&wait->meter, tasks > 0 ? 1 - (double)(queue->running + queue->waiting) / tasks : 0,
               "job %s: %d running, %d waiting%s after %s", wait->job->id, queue->running,
               queue->waiting, reason, meter_span(meter_elapsed(&wait->meter)).text);
}

static void on_timer(struct ev_loop *loop, ev_timer *timer, int events) {
    (void)events;
    Wait *wait = timer->data;
    SlurmQueue queue;
    bool answered = slurm_ask(wait->job, &queue, wait->error);
    double now = meter_elapsed(&wait->meter);
    /* Without a first answer there is no reason to think that Slurm is there at all. */
    bool hopeless = wait->answered_at < 0 || now - wait->answered_at > LONGEST_OUTAGE;
    wait->ended = answered && queue.running + queue.waiting == 0;
    if (wait->ended || (!answered && hopeless)) {
        ev_break(loop, EVBREAK_ALL);
        return;
    }
    if (answered) {
        wait->answered_at = now;
        show_progress(wait, &queue);
    }
    timer->repeat = fmin(timer->repeat * PAUSE_GROWTH, LONGEST_PAUSE);
    ev_now_update(loop);
    ev_timer_again(loop, timer);
}

static bool cancel(Wait *wait) {
    meter_clear(&wait->meter);
    meter_say("cancelling %s, and waiting for the runs that it has made", wait->name.text);
    bool cancelled = slurm_cancel(wait->job, wait->error);
    wait->cancelled_at = meter_elapsed(&wait->meter);
    return cancelled;
}

static void on_signal(struct ev_loop *loop, ev_signal *watcher, int events) {
    (void)events;
    Wait *wait = watcher->data;
    bool first = !wait->interrupted;
    wait->interrupted = true;
    if (first && wait->job->tasks > 0 && cancel(wait)) {
        wait->timer.repeat = SHORTEST_PAUSE;
        ev_timer_again(loop, &wait->timer);
    } else if (first || meter_elapsed(&wait->meter) - wait->cancelled_at >
                            duration_seconds(SAME_SIGNAL_WITHIN)) {
        ev_break(loop, EVBREAK_ALL);
    }
}

bool slurm_wait(const SlurmJob *job, bool *ended, Error *error) {
    Wait wait = {.job = job, .name = slurm_job_name(job), .meter = meter_new(), .error = error};
    wait.answered_at = job->tasks > 0 ? 0 : -1;
    struct ev_loop *loop = ev_loop_new(EVFLAG_NOENV);
    if (loop == NULL) {
        return SYSTEM_ERROR(error, "cannot start the event loop");
    }
    StopSignals signals;
    stop_signals_watch(&signals, loop, on_signal, &wait);
    ev_timer_init(&wait.timer, on_timer, 0, SHORTEST_PAUSE);
    wait.timer.data = &wait;
    ev_timer_start(loop, &wait.timer);
    ev_run(loop, 0);
    stop_signals_release(&signals, loop, wait.interrupted);
    ev_loop_destroy(loop);
    meter_clear(&wait.meter);
    if (wait.interrupted) {
        error_set(error, ERROR_INTERRUPTED, "interrupted; %s %s", wait.name.text,
                  wait.ended ? "has ended, and the same command submits what is missing"
                             : "may still be running, and the same command waits for it");
    }
    *ended = wait.ended;
    return wait.ended && !wait.interrupted;
}
