#include "mech/world/record.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "config.h"
#include "mech/run/catalogue.h"

const char *const run_status_names[] = {"finished",    "settled", "limit",
                                        "interrupted", "failed",  NULL};

static void note_provenance(RunSummary *summary) {
    snprintf(summary->sim_version, sizeof summary->sim_version, "%s", PACKAGE_VERSION);
    snprintf(summary->glpk_version, sizeof summary->glpk_version, "%s", live_solver_glpk_version());
    if (gethostname(summary->host, sizeof summary->host - 1) != 0) {
        snprintf(summary->host, sizeof summary->host, "unknown");
    }
    struct timespec now;
    struct tm utc;
    clock_gettime(CLOCK_REALTIME, &now);
    char *text = summary->started_at;
    size_t used = strftime(text, sizeof summary->started_at, "%FT%T", gmtime_r(&now.tv_sec, &utc));
    snprintf(text + used, sizeof summary->started_at - used, ".%06dZ",
             (int)(now.tv_nsec / MICROSECOND));
}

RunRecord record_new(const Settings *settings) {
    const Mechanism *mechanism = mechanism_find(settings->mechanism);
    RunRecord record = {.trace = trace_new(settings->log == LOG_FULL)};
    RunSummary *summary = &record.summary;
    summary->settings = *settings;
    summary->revision = mechanism != NULL ? mechanism->revision : 0;
    summary->total_length = summary->longest_route = summary->bound = NAN;
    summary->mean_wait = summary->decile9_wait = NAN;
    summary->fingerprint = record.trace.fingerprint;
    note_provenance(summary);
    return record;
}

void record_fail(RunRecord *record, const char *reason) {
    record->summary.status = RUN_FAILED;
    snprintf(record->summary.reason, sizeof record->summary.reason, "%s", reason);
}

double summary_score(const RunSummary *summary, bool is_day) {
    if (is_day) {
        return summary->mean_wait;
    }
    return summary->settings.objective == OBJECTIVE_LONGEST ? summary->longest_route
                                                            : summary->total_length;
}

void record_free(RunRecord *record) {
    plan_free(&record->plan);
    free(record->agents);
    free(record->progress.items);
    free(record->visits.items);
    free(record->negotiations.items);
    trace_free(&record->trace);
    for (int i = 0; i < record->solves.count; i++) {
        answer_free(&record->solves.items[i].answer);
    }
    free(record->solves.items);
    *record = (RunRecord){0};
}
