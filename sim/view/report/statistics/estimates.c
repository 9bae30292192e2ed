#include "sim/view/report/statistics/estimates.h"

#include <math.h>

#include "sim/base/alloc.h"
#include "sim/base/order.h"

/* The chance that the truth lies beyond one end of an interval. */
#define TAIL 0.025

enum { MOST_EXACT = 50 };

static int by_value_pointed_to(const void *a, const void *b) {
    return order_doubles(*(const double *const *)a, *(const double *const *)b);
}

double estimate_quantile(double *values, int count, double share) {
    if (count == 0) {
        return NAN;
    }
    qsort(values, (size_t)count, sizeof *values, order_doubles);
    double rank = share * (count - 1);
    int below = (int)rank;
    int above = below + 1 < count ? below + 1 : below;
    return values[below] + (values[above] - values[below]) * (rank - below);
}

/* How many instances may be passed over at one end, or -1 if not even the outermost will do. Each
 * lies beyond the true quantile with the chance `share`, so the number that do is binomial. */
static int instances_outside(int instances, double share) {
    double log_chance = instances * log1p(-share);
    double tail = exp(log_chance);
    int outside = 0;
    for (; tail <= TAIL; outside++) {
        log_chance += log((instances - outside) / (outside + 1.0) * share / (1 - share));
        tail += exp(log_chance);
    }
    return outside - 1;
}

Estimate estimate_with_interval(double *values, int instances, int repeats, double share) {
    int count = instances * repeats;
    double value = estimate_quantile(values, count, share);
    int low = repeats * instances_outside(instances, share);
    int high = count - 1 - repeats * instances_outside(instances, 1 - share);
    return (Estimate){value, count > 0 && low >= 0 ? values[low] : NAN,
                      count > 0 && high < count ? values[high] : NAN};
}

static int by_size(const void *a, const void *b) {
    return ORDER(fabs(*(const double *)a), fabs(*(const double *)b));
}

/* Ranks are doubled, so that the mean rank of a tie is a whole number. */
static void rank_by_size(const double *sorted, int count, int *ranks) {
    for (int first = 0, end = 0; first < count; first = end) {
        while (end < count && fabs(sorted[end]) == fabs(sorted[first])) {
            end++;
        }
        for (int i = first; i < end; i++) {
            ranks[i] = first + end + 1;
        }
    }
}

/* The chance that the ranks of those with a positive sign, under fair signs, add up to at most
 * `sum`. */
static double exact_tail(const int *ranks, int count, int sum) {
    OWNED double *ways = NEW_ARRAY(double, sum + 1);
    ways[0] = 1;
    for (int i = 0; i < count; i++) {
        for (int s = sum; s >= ranks[i]; s--) {
            ways[s] += ways[s - ranks[i]];
        }
    }
    double tail = 0;
    for (int s = 0; s <= sum; s++) {
        tail += ways[s];
    }
    return ldexp(tail, -count);
}

static double normal_tail(const int *ranks, int count, double sum) {
    double mean = 0;
    double variance = 0;
    for (int i = 0; i < count; i++) {
        mean += ranks[i] / 2.0;
        variance += (double)ranks[i] * ranks[i] / 4;
    }
    return erfc((mean - sum - 1) / sqrt(2 * variance)) / 2;
}

SignedRank estimate_signed_rank(const double *differences, int count) {
    OWNED double *sorted = NEW_ARRAY(double, count);
    OWNED int *ranks = NEW_ARRAY(int, count);
    int kept = 0;
    for (int i = 0; i < count; i++) {
        if (differences[i] != 0) {
            sorted[kept++] = differences[i];
        }
    }
    qsort(sorted, (size_t)kept, sizeof *sorted, by_size);
    rank_by_size(sorted, kept, ranks);
    double positive = 0;
    double negative = 0;
    for (int i = 0; i < kept; i++) {
        *(sorted[i] > 0 ? &positive : &negative) += ranks[i];
    }
    double smaller = fmin(positive, negative);
    double tail = kept <= MOST_EXACT ? exact_tail(ranks, kept, (int)smaller)
                                     : normal_tail(ranks, kept, smaller);
    return (SignedRank){fmin(1, 2 * tail), ORDER(positive, negative)};
}

void estimate_holm(double **p_values, int count) {
    qsort(p_values, (size_t)count, sizeof *p_values, by_value_pointed_to);
    double highest = 0;
    for (int i = 0; i < count; i++) {
        highest = fmax(highest, (count - i) * *p_values[i]);
        *p_values[i] = fmin(1, highest);
    }
}
