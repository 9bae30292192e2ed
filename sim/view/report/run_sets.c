#include "sim/view/report/run_sets.h"

#include <string.h>

#include "mech/run/catalogue.h"
#include "sim/base/alloc.h"

bool run_is_centre(const Result *run) {
    return strcmp(run->record.summary.settings.mechanism, REFERENCE_MECHANISM) == 0;
}

void run_set_add(RunSet *runs, Result *run) {
    runs->items = alloc_one_more(runs->items, runs->count, &runs->capacity, sizeof(Result *));
    runs->items[runs->count++] = run;
}

static int by_mechanism(const void *first, const void *second) {
    const Result *a = *(Result *const *)first;
    const Result *b = *(Result *const *)second;
    const RunSummary *of_a = &a->record.summary;
    const RunSummary *of_b = &b->record.summary;
    int order = strcmp(of_a->settings.mechanism, of_b->settings.mechanism);
    order = order != 0 ? order : setup_compare_pairing(a, b);
    order = order != 0 ? order : ORDER(of_a->settings.limit, of_b->settings.limit);
    order = order != 0 ? order : strcmp(of_b->started_at, of_a->started_at);
    return order != 0 ? order : ORDER(b->id, a->id);
}

void run_set_sort(RunSet *runs) {
    if (runs->count == 0) {
        return;
    }
    qsort(runs->items, (size_t)runs->count, sizeof(Result *), by_mechanism);
    int kept = 1;
    for (int i = 1; i < runs->count; i++) {
        if (runs->items[i] != runs->items[kept - 1]) {
            runs->items[kept++] = runs->items[i];
        }
    }
    runs->count = kept;
}

static int by_setup(const void *a, const void *b, void *varied) {
    return setup_compare(*(Result *const *)a, *(Result *const *)b, *(Varied *)varied);
}

RunSets run_sets_by_setup(const Results *results, Varied varied) {
    Result **chosen = NEW_ARRAY(Result *, results->count);
    int count = 0;
    for (int i = 0; i < results->count; i++) {
        if (results->items[i].chosen) {
            chosen[count++] = &results->items[i];
        }
    }
    qsort_r(chosen, (size_t)count, sizeof(Result *), by_setup, &varied);
    RunSets sets = {0};
    for (int start = 0, end = 0; start < count; start = end) {
        RunSet runs = {0};
        for (; end < count && setup_compare(chosen[start], chosen[end], varied) == 0; end++) {
            run_set_add(&runs, chosen[end]);
        }
        run_set_sort(&runs);
        APPEND(&sets, runs);
    }
    free(chosen);
    return sets;
}

void run_sets_free(RunSets *sets) {
    for (int i = 0; i < sets->count; i++) {
        free(sets->items[i].items);
    }
    free(sets->items);
}

RunSet run_set_of_centres(const Results *results) {
    RunSet centres = {0};
    for (int i = 0; i < results->count; i++) {
        if (run_is_centre(&results->items[i])) {
            run_set_add(&centres, &results->items[i]);
        }
    }
    run_set_sort(&centres);
    return centres;
}

int run_set_find_centre(const RunSet *centres, const Result *run, Duration limit) {
    int low = 0;
    for (int high = centres->count; low < high;) {
        int middle = low + (high - low) / 2;
        const Result *centre = centres->items[middle];
        int order = setup_compare_pairing(centre, run);
        if (order < 0 || (order == 0 && centre->record.summary.settings.limit < limit)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < centres->count && setup_compare_pairing(centres->items[low], run) == 0 ? low : -1;
}
