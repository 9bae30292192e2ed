#include "sim/view/report/statistics/curve.h"

#include <math.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/text.h"

static void add_x(Buffer *out, const char *lead, const Curve *curve, int at) {
    SettingText room;
    buffer_printf(out, "%s%s", lead,
                  setting_text(curve->x, &curve->points.items[at]->setup, &room));
}

/* "The centre is the best from 0s to 3s, and the worst at 6s." */
static void describe_standings(Buffer *out, const Curve *curve) {
    const bool tested = curve->most_instances > 1;
    const char *const words[] = {
        [STANDING_LEVEL] = "equal to the others",
        [STANDING_BEST] = tested ? "the best" : "first",
        [STANDING_WORST] = tested ? "the worst" : "last",
        [STANDING_BEATEN] = "beaten by some",
        [STANDING_UNCLEAR] = "not told apart from every other",
    };
    for (int start = 0, end = 0; start < curve->points.count; start = end) {
        const Group *first = curve->points.items[start];
        while (end < curve->points.count && curve->points.items[end]->standing == first->standing &&
               curve->points.items[end]->tied == first->tied) {
            end++;
        }
        if (first->standing == STANDING_NONE) {
            continue;
        }
        const char *opening = tested ? "The centre is" : "On this one instance the centre is";
        buffer_printf(out, "%s %s%s", out->length == 0 ? opening : ";",
                      first->tied ? "tied for " : "", words[first->standing]);
        add_x(out, end - start > 2 ? " from " : " at ", curve, start);
        if (end - start > 1) {
            add_x(out, end - start > 2 ? " to " : " and ", curve, end - 1);
        }
    }
    buffer_add(out, out->length > 0 ? "." : "");
}

static void find_crossover(Buffer *out, Curve *curve) {
    int worst = -1;
    int best = -1;
    for (int at = 0; at < curve->points.count; at++) {
        Standing standing = curve->points.items[at]->standing;
        worst = standing == STANDING_WORST ? at : worst;
        best = standing == STANDING_WORST || standing == STANDING_BEATEN ? -1
               : standing == STANDING_BEST && best < 0                   ? at
                                                                         : best;
    }
    if (worst >= 0 && best >= 0) {
        for (int at = 0; at < curve->points.count; at++) {
            curve->points.items[at]->worst_until =
                setting_number(curve->x, &curve->points.items[worst]->setup);
            curve->points.items[at]->best_from =
                setting_number(curve->x, &curve->points.items[best]->setup);
        }
        buffer_printf(out, " It goes from %s",
                      curve->most_instances > 1 ? "worst to best" : "last to first");
        add_x(out, " between ", curve, worst);
        add_x(out, " and ", curve, best);
        buffer_add(out, ".");
    }
}

/* Names those that the verdict could not take into account throughout. */
static void name_absentees(Buffer *out, const Curve *curve) {
    int absent = 0;
    for (int i = 0; i < curve->contestants.count; i++) {
        const char *name = curve->contestants.items[i]->name;
        bool missed = false;
        for (int at = 0; at < curve->points.count; at++) {
            const Contestant *there = group_find(curve->points.items[at], name);
            missed |= curve->points.items[at]->standing != STANDING_NONE &&
                      (there == NULL || there->letters == NULL);
        }
        if (missed) {
            buffer_printf(out, "%s%s", absent++ == 0 ? " Not known at every point: " : ", ", name);
        }
    }
    buffer_add(out, absent > 0 ? "." : "");
}

const Contestant *curve_find(const Curve *curve, const Group *point, const char *name) {
    const Contestant *there = group_find(point, name);
    bool gave_up = there != NULL && curve->baseline == NULL &&
                   measure_rewards_giving_up(point->measure) &&
                   measure_is_giving_up(there->missed_share - curve->least_missed);
    return gave_up ? NULL : there;
}

static void judge(Curve *curve) {
    OWNED Buffer text = {0};
    describe_standings(&text, curve);
    if (curve->x == conditions_limit()) {
        find_crossover(&text, curve);
    }
    name_absentees(&text, curve);
    if (curve->baseline == NULL && measure_rewards_giving_up(curve->measure) &&
        measure_is_giving_up(curve->most_missed - curve->least_missed)) {
        buffer_printf(&text, "%s%s", text.length > 0 ? " " : "",
                      "A point that misses " GIVING_UP_WORDS " than another is left out.");
    }
    curve->verdict = text_printable(buffer_text(&text));
}

static void add_point(Curve *curve, Group *group) {
    APPEND(&curve->points, group);
    curve->measure = curve->measure == group->measure ? curve->measure : MEASURE_SCORE;
    bool same =
        group->baseline == NULL || strcmp(group->baseline, curve->points.items[0]->baseline) == 0;
    curve->baseline = same ? curve->baseline : "the centre";
    for (int i = 0; i < group->contestants.count; i++) {
        const Contestant *contestant = &group->contestants.items[i];
        curve->least_missed = fmin(curve->least_missed, contestant->missed_share);
        curve->most_missed = fmax(curve->most_missed, contestant->missed_share);
        bool known = false;
        for (int k = 0; k < curve->contestants.count; k++) {
            known |= strcmp(curve->contestants.items[k]->name, contestant->name) == 0;
        }
        if (!known) {
            APPEND(&curve->contestants, contestant);
        }
        if (contestant->instances > curve->most_instances) {
            curve->most_instances = contestant->instances;
        }
    }
}

static char *question_of(const Curve *curve) {
    Buffer text = {0};
    measure_describe(&text, curve->measure, curve->points.items[0]->recorded, curve->baseline);
    buffer_printf(&text, "%s against %s", curve->baseline != NULL ? "," : "", curve->x->name);
    return text.bytes;
}

static void curve_free(Curve *curve) {
    free(curve->question);
    free(curve->title);
    free(curve->points.items);
    free(curve->contestants.items);
    free(curve->verdict);
}

void curves_add(Curves *curves, const Comparison *comparison, const Groups *groups,
                const Setting *x, int fewest) {
    SettingList shared = conditions_without(comparison->shared, x);
    SettingList order = shared;
    order.items[order.count++] = x;
    OWNED Group **sorted = groups_sorted(groups, order);
    for (int start = 0, end = 0; start < groups->count; start = end) {
        Curve curve = {x, .measure = sorted[start]->measure, .baseline = sorted[start]->baseline,
                       .least_missed = 1};
        while (end < groups->count && group_order(sorted + start, sorted + end, &shared) == 0) {
            add_point(&curve, sorted[end++]);
        }
        if (end - start < fewest || curve.most_instances == 0) {
            curve_free(&curve);
            continue;
        }
        qsort(curve.contestants.items, (size_t)curve.contestants.count, sizeof(Contestant *),
              contestant_order);
        curve.title = conditions_title(&sorted[start]->setup, &shared, &comparison->varying);
        curve.question = question_of(&curve);
        judge(&curve);
        APPEND(curves, curve);
    }
}

void curves_free(Curves *curves) {
    for (int i = 0; i < curves->count; i++) {
        curve_free(&curves->items[i]);
    }
    free(curves->items);
}
