#include "sim/view/report/statistics/shorter_limits.h"

#include <math.h>

#include "sim/base/alloc.h"
#include "sim/base/order.h"

enum { WIDEST_STEP = 10 };

static void add_limit(Limits *limits, Duration limit) {
    for (int i = 0; i < limits->count; i++) {
        if (limits->items[i] == limit) {
            return;
        }
    }
    APPEND(limits, limit);
}

static int rising(const void *a, const void *b) {
    return ORDER(*(const Duration *)a, *(const Duration *)b);
}

/* Of 1, 2, 5, 10, 20 and so on. */
static Duration next_rung(Duration rung) {
    Duration digit = rung;
    while (digit >= 10) {
        digit /= 10;
    }
    return digit == 2 ? rung / 2 * 5 : rung * 2;
}

/* Whether `rung` is below all the limits, or between two neighbours that are far apart. */
static bool fills_gap(const Duration *limits, int count, Duration rung) {
    Duration below = 0;
    Duration above = -1;
    for (int i = 0; i < count; i++) {
        below = limits[i] <= rung && limits[i] > below ? limits[i] : below;
        above = limits[i] > rung && (above < 0 || limits[i] < above) ? limits[i] : above;
    }
    return above > WIDEST_STEP * below;
}

/* The first and the last change of any plan after time 0. */
typedef struct {
    Duration first, last;
} Changes;

static void note_changes(Changes *changes, const Result *run, Measure measure) {
    if (run == NULL || isnan(measure_of(measure, run, 0))) {
        return;
    }
    for (int i = 0; i < run->record.progress.count; i++) {
        Duration time = run->record.progress.items[i].time;
        changes->first = time > 0 && time < changes->first ? time : changes->first;
        changes->last = time > changes->last ? time : changes->last;
    }
}

/* The rungs go from just before the first change to just after the last. */
static void choose_limits(Limits *limits, const Comparison *comparison, const Observation *runs,
                          int count) {
    Changes changes = {DURATION_MAX, 0};
    for (int i = 0; i < count; i++) {
        add_limit(limits, runs[i].setup.run.limit);
        note_changes(&changes, runs[i].run, comparison->measure);
        note_changes(&changes, pairing_own_baseline(comparison, &runs[i]), comparison->measure);
    }
    const int own = limits->count;
    Duration rung = MICROSECOND;
    while (next_rung(rung) < changes.first) {
        rung = next_rung(rung);
    }
    for (Duration before = 0; before < changes.last; before = rung, rung = next_rung(rung)) {
        if (fills_gap(limits->items, own, rung)) {
            add_limit(limits, rung);
        }
    }
}

void shorter_limits_add_groups(Groups *groups, const Comparison *comparison,
                               const Observation *runs, int count, const Limits *asked) {
    OWNED Limits limits = {NEW_ARRAY(Duration, 1), 0, 1};
    for (int i = 0; i < asked->count; i++) {
        add_limit(&limits, asked->items[i]);
    }
    if (asked->count == 0) {
        choose_limits(&limits, comparison, runs, count);
    }
    qsort(limits.items, (size_t)limits.count, sizeof *limits.items, rising);
    const Setting *params = setting_find("param"); /* with those that a run was paired with */
    OWNED Observations seen = {0};
    for (int at = 0; at < limits.count; at++) {
        for (int i = 0; i < count; i++) {
            APPEND(&seen, pairing_observe(comparison, runs[i].run, limits.items[at]));
            setting_copy(params, &runs[i].setup, &seen.items[seen.count - 1].setup);
        }
        /* Limits that compete go into one group. */
        if (comparison->compare != conditions_limit() || at == limits.count - 1) {
            groups_add(groups, comparison, &seen, true);
            seen.count = 0;
        }
    }
}
