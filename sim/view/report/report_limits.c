/* Curves against the time limit.
 *
 * A search does not depend on its budget, so the progress of a run tells its result under every
 * shorter limit. That fails for a mechanism that watches the limit: it counts only where it really
 * ran. */
#include <math.h>
#include <string.h>

#include "mech/run/catalogue.h"
#include "sim/base/alloc.h"
#include "sim/view/report/ranking.h"
#include "sim/view/report/report_parts.h"

enum { WIDEST_STEP = 10 };

static Duration limit_of(const Result *run) {
    return run->record.summary.settings.limit;
}

static const char *mechanism_of(const Result *run) {
    return run->record.summary.settings.mechanism;
}

static bool tells_shorter_limits(const Result *run) {
    const Mechanism *mechanism = mechanism_find(mechanism_of(run));
    return mechanism != NULL && !mechanism->watches_limit;
}

static int rising(const void *a, const void *b) {
    return ORDER(*(const Duration *)a, *(const Duration *)b);
}

static void sort_limits(Limits *limits) {
    if (limits->count == 0) {
        return;
    }
    qsort(limits->items, (size_t)limits->count, sizeof *limits->items, rising);
    int kept = 1;
    for (int i = 1; i < limits->count; i++) {
        if (limits->items[i] != limits->items[kept - 1]) {
            limits->items[kept++] = limits->items[i];
        }
    }
    limits->count = kept;
}

/* Of 1, 2, 5, 10, 20 and so on. */
static Duration next_rung(Duration rung) {
    Duration digit = rung;
    while (digit >= 10) {
        digit /= 10;
    }
    return digit == 2 ? rung / 2 * 5 : rung * 2;
}

/* Whether `rung` is below the first of the sorted limits, or between two that are far apart. */
static bool fills_gap(const Duration *limits, int count, Duration rung) {
    for (int i = 0; i < count; i++) {
        if (rung < limits[i]) {
            return i == 0 || limits[i] > WIDEST_STEP * limits[i - 1];
        }
    }
    return false;
}

/* Adds round limits where the runs' own are sparse, from just before the first change of any plan
 * to just after the last. Outside that span nothing happens. */
static void add_ladder(Limits *limits, const RunSet *runs) {
    const int own = limits->count;
    Duration first = DURATION_MAX;
    Duration last = 0;
    for (int i = 0; i < runs->count; i++) {
        const RunRecord *record = &runs->items[i]->record;
        for (int k = 0; k < record->progress.count; k++) {
            Duration time = record->progress.items[k].time;
            first = time > 0 && time < first ? time : first;
            last = time > last ? time : last;
        }
    }
    Duration rung = MICROSECOND;
    while (next_rung(rung) < first) {
        rung = next_rung(rung);
    }
    for (Duration before = 0; before < last; rung = next_rung(rung)) {
        if (fills_gap(limits->items, own, rung)) {
            APPEND(limits, rung);
        }
        before = rung;
    }
}

/* Adds every centre that pairs with one of the runs, whatever its limit. Returns whether there
 * is any. */
static bool add_centres(const RunSet *centres, RunSet *runs) {
    bool found = false;
    for (int i = 0, own = runs->count; i < own; i++) {
        const Result *run = runs->items[i];
        if (i > 0 && setup_compare_pairing(runs->items[i - 1], run) == 0) {
            continue;
        }
        for (int at = run_set_find_centre(centres, run, 0);
             at >= 0 && at < centres->count && setup_compare_pairing(centres->items[at], run) == 0;
             at++) {
            run_set_add(runs, centres->items[at]);
            found = true;
        }
    }
    run_set_sort(runs);
    return found;
}

/* For each mechanism and pairing, the run with the shortest limit that reaches this far. */
static Observations observe_at(const ReportJob *job, const RunSet *runs, Duration limit) {
    Observations seen = {0};
    const Result *taken = NULL;
    for (int i = 0; i < runs->count; i++) {
        const Result *run = runs->items[i];
        if (limit_of(run) < limit || (taken != NULL && setup_compare_pairing(taken, run) == 0 &&
                                      strcmp(mechanism_of(taken), mechanism_of(run)) == 0)) {
            continue;
        }
        taken = run;
        int centre = run_set_find_centre(&job->centres, run, limit);
        if (centre >= 0 && (limit_of(run) == limit || tells_shorter_limits(run))) {
            Observation observation = ranking_observe(run, job->centres.items[centre], limit);
            if (!isnan(observation.ratio)) {
                APPEND(&seen, observation);
            }
        }
    }
    return seen;
}

static void add_point(const ReportJob *job, Curve *curve, const RunSet *runs, Duration limit) {
    Observations seen = observe_at(job, runs, limit);
    ReportRows rows = ranking_rows(&seen, job->request->thorough_curves);
    curve_add_column(curve, duration_seconds(limit), &rows);
    if (job->request->thorough_curves) {
        APPEND(&curve->rankings, ranking_text(&rows));
    }
    free(rows.items);
    free(seen.items);
}

/* `own` comes as the limits at which the runs were made, and becomes those of the curve. */
static void add_curve(const ReportJob *job, const Result *sample, const RunSet *runs, Limits *own) {
    Curve curve = {.sample = sample, .real_xs = own->count};
    curve.title = setup_title(sample, VARY_LIMIT, job->names_depots);
    const Limits *asked = &job->request->limits;
    if (asked->count == 0) {
        add_ladder(own, runs);
    } else {
        own->count = 0;
        for (int i = 0; i < asked->count; i++) {
            APPEND(own, asked->items[i]);
        }
    }
    sort_limits(own);
    curve_series(&curve, REFERENCE_MECHANISM);
    for (int i = 0; i < runs->count; i++) {
        curve_series(&curve, mechanism_of(runs->items[i]));
    }
    for (int i = 0; i < own->count; i++) {
        add_point(job, &curve, runs, own->items[i]);
    }
    curve.crossover = crossover_find(&curve);
    APPEND(&job->report->limit_curves, curve);
}

static bool follow_setup(const ReportJob *job, RunSet *runs, Error *error) {
    const Result *sample = runs->items[0];
    Limits own = {NEW_ARRAY(Duration, runs->count), runs->count, runs->count};
    for (int i = 0; i < runs->count; i++) {
        own.items[i] = limit_of(runs->items[i]);
    }
    sort_limits(&own);
    bool loaded = true;
    if (add_centres(&job->centres, runs)) {
        for (int i = 0; i < runs->count && loaded; i++) {
            loaded = !tells_shorter_limits(runs->items[i]) ||
                     result_load_progress(job->database, runs->items[i], error);
        }
        if (loaded) {
            add_curve(job, sample, runs, &own);
        }
    }
    free(own.items);
    return loaded;
}

static void warn_of_longer_limits(const ReportJob *job) {
    const Report *report = job->report;
    for (int c = 0; c < report->limit_curves.count && job->request->limits.count > 0; c++) {
        const CurveSeries *centre = &report->limit_curves.items[c].series.items[0];
        if (centre->points.items[centre->points.count - 1].ratio.instances == 0) {
            report_warn(job->report, "A run tells nothing of limits longer than its own, so some "
                                     "of those asked for have no ratios.");
            return;
        }
    }
}

bool report_add_limit_curves(const ReportJob *job, Error *error) {
    RunSets sets = run_sets_by_setup(&job->report->results, VARY_LIMIT);
    bool added = true;
    for (int i = 0; i < sets.count && added; i++) {
        added = follow_setup(job, &sets.items[i], error);
    }
    run_sets_free(&sets);
    warn_of_longer_limits(job);
    return added;
}
