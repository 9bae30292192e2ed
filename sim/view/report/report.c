#include "sim/view/report/report.h"

#include <math.h>
#include <string.h>

#include "mech/run/catalogue.h"
#include "sim/base/text.h"
#include "sim/view/report/statistics/arrangement.h"
#include "sim/view/report/statistics/ranking.h"
#include "sim/view/report/statistics/warnings.h"

/* The revisions of our own mechanisms rise. Those of a user's program are hashes. */
static bool is_newer(const Result *a, const Result *b) {
    return mechanism_find(a->setup.run.mechanism) != NULL
               ? a->record.summary.revision > b->record.summary.revision
               : strcmp(a->record.summary.started_at, b->record.summary.started_at) > 0;
}

/* A corrected protocol is another protocol, and must not share a quantile with its old self. */
static void drop_old_revisions(Report *report, Observations *runs) {
    const SettingList mechanism = {{setting_find("mech")}, 1};
    observations_sort(runs, mechanism);
    int kept = 0;
    for (int start = 0, end = 0; start < runs->count; start = end) {
        end = start + observations_alike(runs, start, &mechanism);
        const Result *newest = runs->items[start].run;
        for (int i = start; i < end; i++) {
            newest = is_newer(runs->items[i].run, newest) ? runs->items[i].run : newest;
        }
        int older = 0;
        for (int i = start; i < end; i++) {
            if (runs->items[i].run->record.summary.revision == newest->record.summary.revision) {
                runs->items[kept++] = runs->items[i];
            } else {
                older++;
            }
        }
        if (older > 0) {
            warnings_add(report, "Runs of %s from before its revision %d are left out: %d.",
                         newest->setup.run.mechanism, newest->record.summary.revision, older);
        }
    }
    runs->count = kept;
}

static bool choose_runs(Report *report, Observations *runs, Error *error) {
    const Results *results = &report->results;
    for (int i = 0; i < results->count; i++) {
        Result *run = &results->items[i];
        /* Built-in mechanisms record nothing. */
        if (run->chosen && (report->comparison.measure != MEASURE_RECORDED ||
                            mechanism_find(run->setup.run.mechanism) == NULL)) {
            APPEND(runs, pairing_observe(&report->comparison, run, run->setup.run.limit));
        }
    }
    drop_old_revisions(report, runs);
    if (runs->count == 0 && results->unfinished + results->superseded == 0) {
        return USER_ERROR(error, "no runs to report on; 'sim list' shows the stored runs");
    }
    return runs->count > 0 ||
           USER_ERROR(error,
                      "no runs to report on: of those chosen, %d failed or were interrupted, and "
                      "%d were run again later",
                      results->unfinished, results->superseded);
}

/* A total cannot be ranked against a longest route, as comparing objectives by score would. */
static void keep_scores_alike(Report *report, Observations *runs) {
    Comparison *comparison = &report->comparison;
    observations_sort(runs, comparison->shared);
    for (int i = 1; i < runs->count; i++) {
        const Setup *a = &runs->items[i - 1].setup;
        const Setup *b = &runs->items[i].setup;
        if (measure_resolve(comparison->measure, a) != measure_resolve(comparison->measure, b) &&
            conditions_compare(&comparison->shared, a, b) == 0) {
            comparison->measure = MEASURE_TOTAL;
            warnings_add(report, "The compared runs have scores of different kinds, so they are "
                                 "ranked by total length. --measure chooses another.");
        }
    }
}

static bool read_at_limits(Report *report, Database *database, Observations *runs, Error *error) {
    const ReportRequest *request = report->request;
    const Comparison *comparison = &report->comparison;
    const Setting *limit = conditions_limit();
    bool wanted = report->x == NULL
                      ? request->all_limit_curves || conditions_have(&comparison->varying, limit)
                      : report->x == limit && report->y == NULL;
    if (request->limits.count == 0 && (!wanted || comparison->compare == limit)) {
        return true;
    }
    for (int i = 0; i < report->results.count; i++) {
        Result *run = &report->results.items[i];
        if (measure_tells_shorter_limits(run) && !result_load_progress(database, run, error)) {
            return false;
        }
    }
    const SettingList others = conditions_without(comparison->shared, limit);
    observations_sort(runs, others);
    for (int start = 0, count = 0; start < runs->count; start += count) {
        count = observations_alike(runs, start, &others);
        shorter_limits_add_groups(&report->at_limits, comparison, runs->items + start, count,
                                  &request->limits);
    }
    return true;
}

/* Whether the runs themselves had several limits, beside those that were read from them. */
static bool ran_at_several(const Report *report, const Curve *curve) {
    const SettingList others = conditions_without(report->comparison.shared, curve->x);
    int limits = 0;
    for (int i = 0; i < report->groups.count; i++) {
        limits += conditions_compare(&others, &report->groups.items[i].setup,
                                     &curve->points.items[0]->setup) == 0;
    }
    return limits > 1;
}

static void add_curves(Report *report, const Setting *x) {
    const ReportRequest *request = report->request;
    const Comparison *comparison = &report->comparison;
    bool named = report->x == x;
    bool read = x == conditions_limit() || (named && request->limits.count > 0);
    const Groups *groups = read ? &report->at_limits : &report->groups;
    int before = report->curves.count;
    curves_add(&report->curves, comparison, groups, x, 2);
    /* Single points are shown only for want of anything better. */
    if (report->curves.count == before && (named || read)) {
        curves_add(&report->curves, comparison, groups, x, 1);
    }
    for (int i = before; i < report->curves.count; i++) {
        Curve *curve = &report->curves.items[i];
        curve->asked = !read || named || request->limits.count > 0 || ran_at_several(report, curve);
    }
}

const Groups *report_groups(const Report *report) {
    return report->request->limits.count > 0 ? &report->at_limits : &report->groups;
}

static bool has_results(const Observations *runs, Measure measure, Error *error) {
    for (int i = 0; i < runs->count; i++) {
        if (!isnan(measure_of(measure, runs->items[i].run, runs->items[i].setup.run.limit))) {
            return true;
        }
    }
    return USER_ERROR(
        error, measure == MEASURE_RECORDED ? "none of these runs has a record of that name"
               : measure == MEASURE_REFUSED
                   ? "in none of these runs was a selfish salesman made an offer"
               : measure_needs_wage(measure)
                   ? "none of these runs has salesmen who were paid: that needs --wage"
               : measure == MEASURE_MISSED || measure == MEASURE_WASTED || measure == MEASURE_LATE
                   ? "none of these runs is a live day, and only those miss orders, are late or "
                     "waste trips"
                   : "none of these runs has a wait: only a day with orders does");
}

static Comparison comparison_for(const ReportRequest *request) {
    Comparison comparison = {request->measure,
                             .recorded = text_printable(buffer_text(&request->recorded))};
    const char *named = request->baseline.bytes;
    if (!request->no_baseline && !measure_is_share(request->measure) &&
        (named != NULL || request->measure != MEASURE_RECORDED)) {
        comparison.baseline_names[0] = named != NULL ? named : REFERENCE_MECHANISM;
        comparison.baseline_names[1] = named != NULL ? named : LIVE_CENTRE;
    }
    return comparison;
}

bool report_build(Database *database, const ReportRequest *request, Report *report, Error *error) {
    *report = (Report){.request = request};
    Comparison *comparison = &report->comparison;
    *comparison = comparison_for(request);
    OWNED Observations runs = {0};
    OWNED Buffer value = {0};
    measure_add_sql(&value, request->measure, request->recorded.bytes);
    bool built = results_load(database, request->condition.bytes, buffer_text(&value),
                              comparison->baseline_names, &report->results, error) &&
                 choose_runs(report, &runs, error) && arrangement_make(report, &runs, error);
    if (built) {
        keep_scores_alike(report, &runs);
        pairing_prepare(comparison, &report->results);
        groups_add(&report->groups, comparison, &runs, false);
        built = has_results(&runs, comparison->measure, error) &&
                read_at_limits(report, database, &runs, error);
    }
    if (built) {
        ranking_make(&report->groups);
        ranking_make(&report->at_limits);
        for (int i = 0; i < comparison->shared.count; i++) {
            if (report->x == NULL ||
                (report->x == comparison->shared.items[i] && report->y == NULL)) {
                add_curves(report, comparison->shared.items[i]);
            }
        }
        if (report->y != NULL) {
            winners_add_maps(&report->maps, comparison, report_groups(report), report->x,
                             report->y);
        }
        warnings_of_statistics(report);
        warnings_of_origins(report, &runs);
        built = warnings_of_study(report, database, error);
    }
    return built;
}

void report_free(Report *report) {
    winners_free(&report->maps);
    curves_free(&report->curves);
    groups_free(&report->at_limits);
    groups_free(&report->groups);
    for (int i = 0; i < report->warnings.count; i++) {
        free(report->warnings.items[i]);
    }
    free(report->warnings.items);
    table_free(&report->provenance);
    free(report->comparison.baselines.items);
    free(report->comparison.recorded);
    parameters_free(&report->comparison.parameters);
    results_free(&report->results);
    *report = (Report){0};
}
