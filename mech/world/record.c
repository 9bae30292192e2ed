#include "mech/world/record.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "config.h"
#include "sim/base/alloc.h"

const char *const run_status_names[] = {"finished",    "settled", "limit",
                                        "interrupted", "failed",  NULL};

const char *const message_role_names[] = {"other", "call", "offer",  "bid",       "pass", "refusal",
                                          "award", "end",  "report", "heartbeat", NULL};

static void note_provenance(RunSummary *summary) {
    snprintf(summary->sim_version, sizeof summary->sim_version, "%s", PACKAGE_VERSION);
    snprintf(summary->glpk_version, sizeof summary->glpk_version, "%s", real_solver_glpk_version());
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
    RunRecord record = {.trace = trace_new(settings->log == LOG_FULL)};
    RunSummary *summary = &record.summary;
    summary->settings = *settings;
    summary->total_length = summary->longest_route = summary->bound = NAN;
    summary->mean_wait = summary->decile9_wait = summary->wait_score = NAN;
    summary->pay = summary->cost = summary->refused = summary->gini = NAN;
    summary->fingerprint = record.trace.fingerprint;
    note_provenance(summary);
    return record;
}

void record_fail(RunRecord *record, const char *reason) {
    record->summary.status = RUN_FAILED;
    size_t length = strnlen(reason, sizeof record->summary.reason - 1);
    while (length > 0 && (reason[length] & 0xc0) == 0x80) { /* not in the middle of a character */
        length--;
    }
    snprintf(record->summary.reason, length + 1, "%s", reason);
}

bool summary_is_live(const RunSummary *summary) {
    return !isnan(summary->wait_score);
}

double summary_social_cost(const RunSummary *summary) {
    return summary->wait_score + settings_seconds(&summary->settings, summary->cost);
}

double summary_score(const RunSummary *summary, bool is_day) {
    if (summary->settings.wage > 0 && summary_is_live(summary)) {
        return summary->wait_score + settings_seconds(&summary->settings, summary->pay);
    }
    if (is_day) {
        return summary_is_live(summary) ? summary->wait_score : summary->mean_wait;
    }
    return summary->settings.objective == OBJECTIVE_LONGEST ? summary->longest_route
                                                            : summary->total_length;
}

double record_route_length(const RunRecord *record, const Instance *instance, int salesman) {
    const Ints *route = &record->plan.routes[salesman];
    if (!summary_is_live(&record->summary)) {
        return route_length(instance, route->items, route->count);
    }
    double driven = 0;
    for (int i = 0; i < record->legs.count; i++) {
        driven += record->legs.items[i].salesman == salesman ? record->legs.items[i].distance : 0;
    }
    return driven;
}

Lengths record_lengths(const RunRecord *record, const Instance *instance) {
    bool is_live = summary_is_live(&record->summary);
    OWNED double *driven = NEW_ARRAY(double, instance->m);
    FOR_EACH(leg, record->legs) {
        driven[leg->salesman] += leg->distance;
    }
    Lengths lengths = {0};
    for (int s = 0; s < record->plan.m; s++) {
        lengths =
            lengths_with(lengths, is_live ? driven[s] : record_route_length(record, instance, s));
    }
    return lengths;
}

Waits record_waits(const RunRecord *record, const Instance *instance) {
    OWNED Duration *waits = NEW_ARRAY(Duration, record->visits.count + 1);
    int count = 0;
    double sum = 0;
    for (int i = 0; i < record->visits.count; i++) {
        const Visit *visit = &record->visits.items[i];
        if (visit->reached != NOT_YET && !visit->missed) {
            waits[count] = visit->reached - instance->cities[visit->city].placed;
            sum += (double)waits[count++];
        }
    }
    if (count == 0) {
        return (Waits){NAN, NAN};
    }
    qsort(waits, (size_t)count, sizeof *waits, instance_compare_times);
    int below = 9 * (count - 1) / 10;
    int tenths = 9 * (count - 1) % 10;
    double rise = tenths > 0 ? (double)(waits[below + 1] - waits[below]) * tenths / 10 : 0;
    return (Waits){sum / count / SECOND, ((double)waits[below] + rise) / SECOND};
}

#define LOG_SPOOLS(record)                                                                         \
    {                                                                                              \
        &(record)->trace.heads, &(record)->trace.details, &(record)->solves.places,                \
            &(record)->solves.bodies, NULL                                                         \
    }

size_t record_log_size(const RunRecord *record) {
    const Spool *const spools[] = LOG_SPOOLS(record);
    size_t size = record->asides.length + record->replies.length;
    for (int i = 0; spools[i] != NULL; i++) {
        size += spool_length(spools[i]);
    }
    return size;
}

int record_log_failure(const RunRecord *record) {
    const Spool *const spools[] = LOG_SPOOLS(record);
    int failure = 0;
    for (int i = 0; spools[i] != NULL && failure == 0; i++) {
        failure = spools[i]->failure;
    }
    return failure;
}

void record_drop_log(RunRecord *record) {
    const Trace counted = {.length = record->trace.length,
                           .fingerprint = record->trace.fingerprint};
    trace_free(&record->trace);
    solve_log_free(&record->solves);
    buffer_free(&record->asides);
    buffer_free(&record->replies);
    record->trace = counted;
    record->summary.settings.log = LOG_SUMMARY;
}

void record_free(RunRecord *record) {
    plan_free(&record->plan);
    free(record->agents);
    free(record->progress.items);
    free(record->visits.items);
    free(record->legs.items);
    free(record->outages.items);
    free(record->readings.items);
    free(record->negotiations.items);
    buffer_free(&record->declaration);
    buffer_free(&record->asides);
    buffer_free(&record->replies);
    trace_free(&record->trace);
    solve_log_free(&record->solves);
    *record = (RunRecord){0};
}
