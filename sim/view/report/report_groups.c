/* A report's groups: one for each setup. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/view/report/ranking.h"
#include "sim/view/report/report_parts.h"

/* What the reader should know, counted over all groups so that each warning comes once. */
typedef struct {
    int runs_without_centre;
    int runs_with_longer_centre;
    int uneven_groups;
    int small_groups;
    int groups_of_changed_files;
} Doubts;

/* Only one with the run's own limit, as in the view `ratios`. */
static Result *centre_of(const ReportJob *job, const Result *run) {
    Duration limit = run->record.summary.settings.limit;
    int at = run_set_find_centre(&job->centres, run, limit);
    Result *centre = at >= 0 ? job->centres.items[at] : NULL;
    return centre != NULL && centre->record.summary.settings.limit == limit ? centre : NULL;
}

/* The centre is ranked too, even where a filter or another `--memory` kept it out of the set. */
static RunSet with_centres(const ReportJob *job, const RunSet *runs) {
    RunSet own_centres = {0};
    RunSet all = {0};
    for (int i = 0; i < runs->count; i++) {
        run_set_add(&all, runs->items[i]);
        if (run_is_centre(runs->items[i])) {
            run_set_add(&own_centres, runs->items[i]);
        }
    }
    for (int i = 0; i < runs->count; i++) {
        Result *centre = centre_of(job, runs->items[i]);
        if (centre != NULL && run_set_find_centre(&own_centres, centre, 0) < 0) {
            run_set_add(&all, centre);
        }
    }
    free(own_centres.items);
    run_set_sort(&all);
    return all;
}

static int by_instance(const void *first, const void *second) {
    const Observation *a = first;
    const Observation *b = second;
    int order = setup_compare_pairing(a->run, b->run);
    order = order != 0 ? order : ORDER(a->total, b->total);
    return order != 0 ? order : ORDER(a->run->id, b->run->id);
}

/* The instance with the most mechanisms; of those, the lowest number and repeat. */
static Showcase choose_showcase(const Observations *sorted, const char *title) {
    int best = 0;
    int best_count = 0;
    for (int start = 0, end = 0; start < sorted->count; start = end) {
        const Result *run = sorted->items[start].run;
        while (end < sorted->count && setup_compare_pairing(run, sorted->items[end].run) == 0) {
            end++;
        }
        if (end - start > best_count ||
            (end - start == best_count && run->number < sorted->items[best].run->number)) {
            best = start;
            best_count = end - start;
        }
    }
    Buffer text = {0};
    buffer_printf(&text, "%s, instance %d", title, sorted->items[best].run->number);
    Showcase showcase = {.title = text.bytes};
    for (int i = best; i < best + best_count; i++) {
        const Result *run = sorted->items[i].run;
        ShownRun shown = {.id = run->id, .ratio = sorted->items[i].ratio};
        snprintf(shown.mechanism, sizeof shown.mechanism, "%s",
                 run->record.summary.settings.mechanism);
        APPEND(&showcase.runs, shown);
    }
    return showcase;
}

/* Counts the instances, and whether one number stands for two of them. */
static int count_instances(const Observations *sorted, Doubts *doubts) {
    Ints numbers = {0};
    for (int i = 0; i < sorted->count; i++) {
        const Result *run = sorted->items[i].run;
        if (i == 0 || run->instance_hash != sorted->items[i - 1].run->instance_hash) {
            ints_push(&numbers, run->number);
        }
    }
    ints_sort(&numbers);
    bool repeated = false;
    for (int i = 1; i < numbers.count; i++) {
        repeated |= numbers.items[i] == numbers.items[i - 1];
    }
    doubts->groups_of_changed_files += repeated;
    int count = numbers.count;
    ints_free(&numbers);
    return count;
}

static int count_pairings(const Observations *sorted) {
    int count = 0;
    for (int i = 0; i < sorted->count; i++) {
        count += i == 0 || setup_compare_pairing(sorted->items[i - 1].run, sorted->items[i].run);
    }
    return count;
}

static ReportGroup build_group(const ReportJob *job, const RunSet *chosen, Doubts *doubts) {
    const Result *sample = chosen->items[0];
    Duration limit = sample->record.summary.settings.limit;
    RunSet runs = with_centres(job, chosen);
    Observations seen = {NEW_ARRAY(Observation, runs.count), runs.count, runs.count};
    for (int i = 0; i < runs.count; i++) {
        const Result *centre = centre_of(job, runs.items[i]);
        seen.items[i] = ranking_observe(runs.items[i], centre, limit);
        if (centre == NULL && run_set_find_centre(&job->centres, runs.items[i], limit) >= 0) {
            doubts->runs_with_longer_centre++;
        } else if (centre == NULL) {
            doubts->runs_without_centre++;
        }
    }
    ReportGroup group = {.sample = sample, .settings = setup_facts(sample)};
    group.title = setup_title(sample, VARY_NOTHING, job->names_depots);
    group.rows = ranking_rows(&seen, true);
    group.ranking = ranking_text(&group.rows);

    qsort(seen.items, (size_t)seen.count, sizeof *seen.items, by_instance);
    group.showcase = choose_showcase(&seen, group.title);
    group.instances = count_instances(&seen, doubts);
    doubts->uneven_groups += count_pairings(&seen) * group.rows.count != seen.count;
    doubts->small_groups +=
        group.rows.count > 1 && group.instances > 1 && group.instances < FEWEST_TESTABLE;
    free(seen.items);
    free(runs.items);
    return group;
}

static void warn_of(Report *report, const Doubts *doubts) {
    int groups = report->groups.count;
    if (report->results.unfinished > 0) {
        report_warn(report, "Runs that failed or were interrupted are left out: %d.",
                    report->results.unfinished);
    }
    if (doubts->runs_without_centre > 0) {
        report_warn(report,
                    "Runs with no ratio, for lack of a centr_b run with the same instance and "
                    "settings: %d.",
                    doubts->runs_without_centre);
    }
    if (doubts->runs_with_longer_centre > 0) {
        report_warn(report,
                    "Runs whose centre had a longer limit have a ratio only in the comparison by "
                    "time limit, which reads its progress: %d.",
                    doubts->runs_with_longer_centre);
    }
    if (doubts->uneven_groups > 0) {
        report_warn(report,
                    "In %d of %d groups, the mechanisms did not all run on the same instances, so "
                    "their quantiles are not strictly comparable.",
                    doubts->uneven_groups, groups);
    }
    if (doubts->small_groups > 0) {
        report_warn(report,
                    "In %d of %d groups there are fewer than %d instances: too few for the paired "
                    "test to tell any two mechanisms apart.",
                    doubts->small_groups, groups, FEWEST_TESTABLE);
    }
    if (doubts->groups_of_changed_files > 0) {
        report_warn(report,
                    "In %d of %d groups, files of one name held different cities or owners. Each "
                    "version counts as an instance.",
                    doubts->groups_of_changed_files, groups);
    }
}

void report_add_groups(const ReportJob *job, const RunSets *sets) {
    Doubts doubts = {0};
    for (int i = 0; i < sets->count; i++) {
        ReportGroup group = build_group(job, &sets->items[i], &doubts);
        APPEND(&job->report->groups, group);
    }
    warn_of(job->report, &doubts);
}
