#include "sim/view/report/statistics/measure.h"

#include <ctype.h>
#include <math.h>

#include "mech/run/catalogue.h"
#include "store/query.h"

const char *const measure_names[] = {"score",    "total",  "longest", "wait", "time",
                                     "messages", "missed", "wasted",  "late", "social",
                                     "pay",      "cost",   "refused", "gini", NULL};
static const char *const measure_labels[] = {"score",
                                             "total length",
                                             "longest route",
                                             "mean wait",
                                             "virtual time",
                                             "messages",
                                             "orders missed",
                                             "wasted trips",
                                             "share of orders late",
                                             "social cost",
                                             "pay for each order",
                                             "cost of each order",
                                             "share of offers refused",
                                             "inequality of pay"};

const char *measure_name(Measure measure, const char *recorded) {
    return measure == MEASURE_RECORDED ? recorded : measure_names[measure];
}

void measure_add_sql(Buffer *sql, Measure measure, const char *recorded) {
    if (measure == MEASURE_RECORDED) {
        query_add(sql, "(SELECT avg(value) FROM records WHERE run_id = runs.run_id AND name = %Q)",
                  recorded);
    } else if (measure == MEASURE_LATE) {
        buffer_add(sql, "CAST(late AS REAL)");
    }
}

void measure_describe(Buffer *out, Measure measure, const char *recorded, const char *baseline) {
    if (measure == MEASURE_RECORDED) {
        buffer_printf(out, "Mean of %s", recorded);
    } else {
        buffer_printf(out, "%c%s", toupper(measure_labels[measure][0]),
                      measure_labels[measure] + 1);
    }
    if (baseline != NULL) {
        buffer_printf(out, " ÷ that of %s", baseline);
    }
}

bool measure_is_time(Measure measure) {
    return measure == MEASURE_SCORE || measure == MEASURE_WAIT || measure == MEASURE_TIME ||
           measure == MEASURE_SOCIAL;
}

bool measure_is_share(Measure measure) {
    return measure == MEASURE_LATE || measure == MEASURE_REFUSED || measure == MEASURE_GINI;
}

bool measure_needs_wage(Measure measure) {
    return measure >= MEASURE_SOCIAL && measure <= MEASURE_GINI;
}

bool measure_rewards_giving_up(Measure measure) {
    return measure != MEASURE_SCORE && measure != MEASURE_MISSED && !measure_is_share(measure) &&
           measure != MEASURE_SOCIAL && measure != MEASURE_RECORDED;
}

bool measure_is_giving_up(double further_share) {
    return further_share > 0.01 + 1e-12; /* exactly 1 % is not, however it was rounded */
}

Measure measure_resolve(Measure measure, const Setup *setup) {
    return measure != MEASURE_SCORE                    ? measure
           : setup->instance.day.kind != DAY_NONE      ? MEASURE_WAIT
           : setup->run.objective == OBJECTIVE_LONGEST ? MEASURE_LONGEST
                                                       : MEASURE_TOTAL;
}

bool measure_tells_shorter_limits(const Result *run) {
    const Mechanism *mechanism = mechanism_find(run->setup.run.mechanism);
    return mechanism != NULL && !mechanism->watches_limit &&
           run->setup.instance.day.kind == DAY_NONE;
}

double measure_of(Measure measure, const Result *run, Duration limit) {
    const RunRecord *record = &run->record;
    const RunSummary *summary = &record->summary;
    ProgressPoint plan = {0, summary->total_length, summary->longest_route};
    bool cut = limit < run->setup.run.limit;
    if (limit > run->setup.run.limit || (cut && record->progress.count == 0)) {
        return NAN;
    }
    const ProgressPoint *points = record->progress.items;
    for (int i = 0; cut && i < record->progress.count && points[i].time <= limit; i++) {
        plan = points[i];
    }
    switch (measure_resolve(measure, &run->setup)) {
    case MEASURE_LONGEST:
        return plan.longest;
    case MEASURE_WAIT:
        return measure == MEASURE_SCORE && result_is_live(run) ? summary_score(summary, true)
                                                               : summary->mean_wait;
    case MEASURE_TIME:
        return duration_seconds(cut && limit < summary->virtual_time ? limit
                                                                     : summary->virtual_time);
    case MEASURE_MESSAGES:
        return cut ? (double)NAN : summary->messages;
    case MEASURE_MISSED:
        return result_is_live(run) ? summary->missed : (double)NAN;
    case MEASURE_WASTED:
        return result_is_live(run) ? summary->wasted_trips : (double)NAN;
    case MEASURE_SOCIAL:
        return summary_social_cost(summary);
    case MEASURE_PAY:
        return summary->pay;
    case MEASURE_COST:
        return summary->cost;
    case MEASURE_REFUSED:
        return summary->refused;
    case MEASURE_GINI:
        return summary->gini;
    case MEASURE_LATE:
    case MEASURE_RECORDED:
        return cut ? NAN : run->queried;
    default:
        return plan.total;
    }
}
