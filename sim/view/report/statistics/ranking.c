#include "sim/view/report/statistics/ranking.h"

#include <math.h>
#include <string.h>

#include "mech/run/catalogue.h"
#include "sim/base/alloc.h"
#include "sim/base/order.h"

#define SIGNIFICANCE 0.05
#define MUCH_MORE 1.1
/* Values that differ by less than this share are equal. */
#define SAME 1e-9

/* Rises with b / a, changes sign when they swap, and is finite where one is 0. */
static double relative_gap(double a, double b) {
    return fabs(b - a) <= SAME * fmax(fabs(a), fabs(b)) ? 0 : (b - a) / (fabs(a) + fabs(b));
}

/* For each instance that both ran on, the mean gap over the repeats. Returns how many. */
static int pair_up(const Sample *a, const Sample *b, double *gaps) {
    int count = 0;
    int repeats = 0;
    uint64_t instance = 0;
    for (int i = 0, k = 0; i < a->instances * a->repeats && k < b->instances * b->repeats;) {
        int order = trial_compare(a->trials[i], b->trials[k]);
        if (order == 0) {
            if (count == 0 || a->trials[i].instance != instance) {
                instance = a->trials[i].instance;
                gaps[count++] = 0;
                repeats = 0;
            }
            gaps[count - 1] +=
                (relative_gap(a->values[i], b->values[k]) - gaps[count - 1]) / ++repeats;
        }
        i += order <= 0;
        k += order >= 0;
    }
    return count;
}

/* Its verdict is only the way that the differences lean, until the p-values are corrected. */
static PairTest test_pair(const Group *group, const Sample *a, const Sample *b) {
    OWNED double *gaps = NEW_ARRAY(double, a->instances);
    int count = pair_up(a, b, gaps);
    SignedRank result = estimate_signed_rank(gaps, count);
    PairTest test = {.instances = count, .verdict = result.direction};
    test.p_value = test.p_holm = count > 0 && group->instances > 1 ? result.p_value : NAN;
    test.gap = estimate_quantile(gaps, count, 0.5);
    test.identical = count > 0 && gaps[0] == 0 && gaps[count - 1] == 0; /* they are sorted now */
    return test;
}

static void test_all_pairs(Group *group) {
    Contestant *all = group->contestants.items;
    int count = group->contestants.count;
    OWNED double **p_values = NEW_ARRAY(double *, (size_t)count *(size_t)count);
    for (int a = 0; a < count; a++) {
        all[a].number = a;
        all[a].tests = NEW_ARRAY(PairTest, count);
        all[a].tests[a] = (PairTest){.p_value = NAN, .p_holm = NAN};
        for (int b = 0; b < a; b++) {
            all[a].tests[b] = test_pair(group, &all[a].sample, &all[b].sample);
            if (!isnan(all[a].tests[b].p_holm)) {
                p_values[group->tested_pairs++] = &all[a].tests[b].p_holm;
            }
        }
    }
    estimate_holm(p_values, group->tested_pairs);
    for (int a = 0; a < count; a++) {
        for (int b = 0; b < a; b++) {
            PairTest *test = &all[a].tests[b];
            test->verdict = test->p_holm >= SIGNIFICANCE ? 0 : test->verdict;
            all[b].tests[a] = *test;
            all[b].tests[a].verdict = -test->verdict;
            all[b].tests[a].gap = 0 - test->gap;
        }
    }
}

int ranking_fewest_instances(int pairs) {
    return (int)floor(log2(2 * pairs / SIGNIFICANCE)) + 1;
}

bool ranking_lacks_instances(const Group *group) {
    return group->tested_pairs > 0 &&
           group->instances < ranking_fewest_instances(group->tested_pairs);
}

double ranking_excess(const PairTest *test) {
    return 2 * test->gap / (1 - test->gap);
}

static int verdict(const Contestant *a, const Contestant *b) {
    return a->tests[b->number].verdict;
}

/* Rounded, so that the order of a sum does not decide between equal plans. A record may be
 * negative, so the logarithm is first moved above zero. */
static double rank_key(const Contestant *contestant, Measure by) {
    double overall = contestant->quantiles[QUANTILE_OVERALL].value;
    double median = !isnan(overall) ? overall
                    : by == RATIO   ? contestant->quantiles[QUANTILE_MEDIAN].value
                                    : contestant->medians[by];
    return isnan(median) ? INFINITY
                         : copysign(fmax(0, round(log(fabs(median)) / SAME) + 1000 / SAME), median);
}

/* `by` is a measure, or RATIO. */
static int best_first(const void *first, const void *second, void *by) {
    const Contestant *a = first;
    const Contestant *b = second;
    int order = ORDER(rank_key(a, *(Measure *)by), rank_key(b, *(Measure *)by));
    order = order != 0 ? order
                       : ORDER(strcmp(a->name, REFERENCE_MECHANISM) != 0,
                               strcmp(b->name, REFERENCE_MECHANISM) != 0);
    order = order != 0 ? order : strcmp(a->setup.run.mechanism, b->setup.run.mechanism);
    return order != 0 ? order : ORDER(a->variant, b->variant);
}

/* Medians and pairs can disagree. Where the test prefers the lower of two neighbours, they change
 * places. Each swap sets one pair right and disturbs no other, so this ends. */
static void obey_tests(Contestant *all, int count) {
    for (int i = 0; i + 1 < count;) {
        if (verdict(&all[i], &all[i + 1]) >= 0) {
            i++;
            continue;
        }
        Contestant better = all[i + 1];
        all[i + 1] = all[i];
        all[i] = better;
        i -= i > 0;
    }
}

/* Two contestants that do not differ, and then each other one that differs from none so far. */
static Ints gather_alike(const Contestant *all, int count, int a, int b) {
    Ints members = {0};
    for (int next = 0; next < count; next++) {
        bool fits = verdict(&all[next], &all[a]) == 0 && verdict(&all[next], &all[b]) == 0;
        for (int i = 0; fits && i < members.count; i++) {
            fits = verdict(&all[next], &all[members.items[i]]) == 0;
        }
        if (fits) {
            ints_push(&members, next);
        }
    }
    return members;
}

/* After z come a2, b2 and so on. */
static void give_letters(Contestant *all, int count) {
    OWNED Buffer *letters = NEW_ARRAY(Buffer, count);
    OWNED bool *share = NEW_ARRAY(bool, (size_t)count *(size_t)count);
    for (int pair = 0, used = 0; pair < count * count; pair++) {
        int a = pair / count;
        int b = pair % count;
        if (share[pair] || verdict(&all[a], &all[b]) != 0) {
            continue;
        }
        OWNED Ints members = gather_alike(all, count, a, b);
        for (int i = 0; i < members.count; i++) {
            buffer_printf(&letters[members.items[i]], "%c%.0d", 'a' + used % 26,
                          used < 26 ? 0 : used / 26 + 1);
            for (int k = 0; k < members.count; k++) {
                share[members.items[i] * count + members.items[k]] = true;
            }
        }
        used++;
    }
    for (int i = 0; i < count; i++) {
        all[i].letters = letters[i].bytes;
    }
}

static char *line_of(const Group *group, bool with_letters) {
    const Contestant *all = group->contestants.items;
    Buffer line = {0};
    buffer_add(&line, "");
    for (int i = 0; i < group->ranked; i++) {
        buffer_printf(&line, with_letters ? "%s [%s]" : "%s", all[i].name, all[i].letters);
        if (i + 1 < group->ranked) {
            buffer_printf(&line, " %s ", ranking_sign(&all[i], &all[i + 1]));
        }
    }
    for (int i = group->ranked, named = 0; i < group->contestants.count; i++) {
        if (all[i].gave_up) {
            buffer_printf(&line, "%s%s", named++ == 0 ? "; gave up orders: " : ", ", all[i].name);
        }
    }
    return line.bytes;
}

/* centr_s is a centre too, unless the live one is judged. */
static bool is_centre(const char *name, const Group *group) {
    return strcmp(group->centre, REFERENCE_MECHANISM) == 0 &&
           strncmp(name, "centr_", strlen("centr_")) == 0;
}

static void judge_centre(Group *group) {
    const Contestant *centre = group_find(group, group->centre);
    int rivals = 0;
    int unlike = 0;
    int wins = 0;
    int losses = 0;
    for (int i = 0; centre != NULL && i < group->ranked; i++) {
        const Contestant *rival = &group->contestants.items[i];
        const PairTest *test = &centre->tests[rival->number];
        group->tied |= test->instances > 0 && test->verdict == 0;
        if (test->instances > 0 && !is_centre(rival->name, group)) {
            rivals++;
            unlike += !test->identical;
            wins += test->verdict > 0;
            losses += test->verdict < 0;
        }
    }
    group->standing = rivals == 0        ? STANDING_NONE
                      : unlike == 0      ? STANDING_LEVEL
                      : wins == unlike   ? STANDING_BEST
                      : losses == unlike ? STANDING_WORST
                      : losses > 0       ? STANDING_BEATEN
                                         : STANDING_UNCLEAR;
    group->tied &= group->standing == STANDING_BEST || group->standing == STANDING_WORST;
}

/* Where the tests go round in a circle, so that each is beaten, all are the best. */
static void find_best(Group *group) {
    Contestant *all = group->contestants.items;
    bool circle = true;
    for (int a = 0; a < group->ranked; a++) {
        all[a].is_best = true;
        for (int b = 0; b < group->ranked; b++) {
            all[a].is_best &= verdict(&all[a], &all[b]) >= 0;
        }
        circle &= !all[a].is_best;
    }
    const Contestant *first = NULL;
    Buffer line = {0};
    for (int a = 0; a < group->ranked; a++) {
        all[a].is_best |= circle;
        if (all[a].is_best) {
            first = first != NULL ? first : &all[a];
            buffer_printf(&line, "%s%s", group->best_count++ > 0 ? " ≈ " : "", all[a].name);
        }
    }
    group->best_line = line.bytes;
    group->lead = NAN;
    for (int a = 0; first != NULL && a < group->ranked; a++) {
        double excess = ranking_excess(&first->tests[all[a].number]);
        group->lead = all[a].is_best ? group->lead : fmin(group->lead, excess);
    }
}

static void rank(Group *group) {
    Contestant *all = group->contestants.items;
    Measure by = RATIO;
    for (int i = 0; i < group->contestants.count; i++) {
        group->ranked += all[i].sample.instances > 0;
        by = all[i].sample.instances > 0 && all[i].instances == 0 ? group->measure : by;
    }
    qsort_r(all, (size_t)group->contestants.count, sizeof *all, best_first, &by);
    test_all_pairs(group);
    obey_tests(all, group->ranked);
    give_letters(all, group->ranked);
    find_best(group);
    judge_centre(group);
    group->line = line_of(group, false);
    group->lettered_line = line_of(group, group->tested_pairs > 0);
}

void ranking_make(Groups *groups) {
    for (int i = 0; i < groups->count; i++) {
        rank(&groups->items[i]);
    }
}

const char *ranking_sign(const Contestant *a, const Contestant *b) {
    static const char *const signs[] = {"≪", "<", "≈", ">", "≫"};
    const PairTest *test = &a->tests[b->number];
    bool wide = test->verdict * test->gap >= relative_gap(1, MUCH_MORE);
    return test->instances == 0 ? "?" : signs[2 + test->verdict * (1 + wide)];
}

const char *const standing_names[] = {"", "level", "best", "worst", "beaten", "unclear"};
