#include "sim/study/sweep.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "sim/study/meter.h"
#include "sim/study/pool.h"

/* Long enough to take in the records that are already on their way. */
#define GRACE (2 * SECOND)

typedef struct {
    const Sweep *sweep;
    Meter meter;
    int cursor;
    int to_make;
    int made;
    int by_status[RUN_FAILED + 1];
} Tally;

bool sweep_print_json(Database *database, RunId id, Error *error) {
    return database_print_run(database, id, error) &&
           (fflush(stdout) == 0 || errno == EPIPE ||
            SYSTEM_ERROR(error, "cannot write to stdout: %s", strerror(errno)));
}

/* Asks the database again, as another sweep may be filling it too. */
static bool next_run(void *context, int *number, Error *error) {
    Tally *tally = context;
    const Sweep *sweep = tally->sweep;
    *number = NO_RUN;
    for (; *number == NO_RUN && tally->cursor < grid_count(sweep->grid); tally->cursor++) {
        if (sweep->selection->states[tally->cursor] != STATE_MISSING) {
            continue;
        }
        GridRun run;
        bool stored = false;
        if (!grid_run(sweep->grid, tally->cursor, &run, error) ||
            !database_has_run(sweep->database, &run.settings, run.mechanism->revision, run.instance,
                              run.instance_hash, &stored, error)) {
            return false;
        }
        tally->to_make -= stored;
        *number = stored ? NO_RUN : tally->cursor;
    }
    return true;
}

static bool store_run(void *context, const GridRun *run, const RunRecord *record, Error *error) {
    Tally *tally = context;
    const Sweep *sweep = tally->sweep;
    const RunSummary *summary = &record->summary;
    if (summary->status == RUN_INTERRUPTED) {
        return true;
    }
    RunId id = 0;
    if (!database_store_run(sweep->database, run->instance, record, run->study, true, &id, error)) {
        return false;
    }
    if (id == 0) {
        tally->to_make--;
        return true;
    }
    tally->made++;
    tally->by_status[summary->status]++;
    if (summary->status == RUN_FAILED || sweep->json) {
        meter_clear(&tally->meter);
    }
    if (summary->status == RUN_FAILED) {
        meter_say("run %" PRId64 " (%s on %s, instance %d, n = %d, m = %d) failed: %s", id,
                  run->settings.mechanism, run->instance->source, run->instance->number,
                  run->instance->n, run->instance->m, summary->reason);
    }
    return !sweep->json || sweep_print_json(sweep->database, id, error);
}

static void show_progress(void *context, const RunningRun *running) {
    (void)running;
    Tally *tally = context;
    double elapsed = meter_elapsed(&tally->meter);
    char failed[32] = "";
    char left[64] = "";
    if (tally->by_status[RUN_FAILED] > 0) {
        snprintf(failed, sizeof failed, " (%d failed)", tally->by_status[RUN_FAILED]);
    }
    if (tally->made > 0) {
        snprintf(left, sizeof left, ", about %s left",
                 meter_span(elapsed / tally->made * (tally->to_make - tally->made)).text);
    }
    meter_show(&tally->meter, (double)tally->made / tally->to_make, "%d of %d runs%s in %s%s",
               tally->made, tally->to_make, failed, meter_span(elapsed).text, left);
}

static void print_summary(const Tally *tally) {
    int chosen = tally->sweep->selection->chosen;
    char settled[32] = "";
    if (tally->by_status[RUN_SETTLED] > 0) {
        snprintf(settled, sizeof settled, "%d settled, ", tally->by_status[RUN_SETTLED]);
    }
    fprintf(tally->sweep->json ? stderr : stdout,
            "%d %s: %d already stored, %d finished, %s%d reached the limit, %d failed, %d not made "
            "(%s)\n",
            chosen, chosen == 1 ? "run" : "runs", chosen - tally->to_make,
            tally->by_status[RUN_FINISHED], settled, tally->by_status[RUN_LIMIT],
            tally->by_status[RUN_FAILED], tally->to_make - tally->made,
            meter_span(meter_elapsed(&tally->meter)).text);
}

bool sweep_run(const Sweep *sweep, Error *error) {
    Tally tally = {.sweep = sweep, .meter = meter_new()};
    tally.to_make = sweep->selection->chosen - sweep->selection->stored;
    const PoolOptions options = {sweep->choices.jobs, sweep->choices.watchdog, GRACE};
    const PoolClient client = {next_run, store_run, show_progress, &tally, &tally.meter};
    bool ended = pool_run(sweep->grid, &options, &client, error);
    meter_clear(&tally.meter);
    print_summary(&tally);
    if (!ended && error->kind == ERROR_INTERRUPTED) {
        error_set(error, ERROR_INTERRUPTED, "interrupted; the same command resumes the sweep");
    }
    int failed = tally.by_status[RUN_FAILED];
    return ended &&
           (failed == 0 || SYSTEM_ERROR(error, "%d %s failed; the same command tries again", failed,
                                        failed == 1 ? "run" : "runs"));
}
