#include "sim/view/report/statistics/estimates.h"

#include <math.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/order.h"
#include "sim/base/random.h"

enum { BOOTSTRAP_SEED = 1, RESAMPLES = 1000, MOST_EXACT = 50 };

static int by_value_pointed_to(const void *a, const void *b) {
    return order_doubles(*(const double *const *)a, *(const double *const *)b);
}

static double sorted_quantile(const double *values, int count, double share) {
    double rank = share * (count - 1);
    int below = (int)rank;
    int above = below + 1 < count ? below + 1 : below;
    return values[below] + (values[above] - values[below]) * (rank - below);
}

double estimate_quantile(double *values, int count, double share) {
    if (count == 0) {
        return NAN;
    }
    qsort(values, (size_t)count, sizeof *values, order_doubles);
    return sorted_quantile(values, count, share);
}

/* Of the sample itself, then of each resample. */
static Estimate with_interval(double *quantiles, int resamples) {
    return (Estimate){quantiles[0], estimate_quantile(quantiles + 1, resamples, 0.025),
                      estimate_quantile(quantiles + 1, resamples, 0.975)};
}

void estimate_quantiles(const double *values, int instances, int repeats, Estimate *median,
                        Estimate *decile9) {
    *median = *decile9 = (Estimate){NAN, NAN, NAN};
    int count = instances * repeats;
    if (count == 0) {
        return;
    }
    /* Sorted once, so that a resample comes out sorted by taking each as often as it was drawn. */
    const double **sorted = NEW_ARRAY(const double *, count);
    for (int i = 0; i < count; i++) {
        sorted[i] = &values[i];
    }
    qsort(sorted, (size_t)count, sizeof *sorted, by_value_pointed_to);
    Random random = {BOOTSTRAP_SEED};
    int resamples = instances > 1 ? RESAMPLES : 0;
    int *draws = NEW_ARRAY(int, instances);
    double *drawn = NEW_ARRAY(double, count);
    double medians[1 + RESAMPLES];
    double deciles[1 + RESAMPLES];
    for (int r = 0; r <= resamples; r++) {
        memset(draws, 0, (size_t)instances * sizeof *draws);
        for (int i = 0; i < instances; i++) {
            draws[r == 0 ? i : random_below(&random, instances)]++;
        }
        for (int i = 0, filled = 0; i < count; i++) {
            for (int left = draws[(int)(sorted[i] - values) / repeats]; left > 0; left--) {
                drawn[filled++] = *sorted[i];
            }
        }
        medians[r] = sorted_quantile(drawn, count, 0.5);
        deciles[r] = sorted_quantile(drawn, count, 0.9);
    }
    *median = with_interval(medians, resamples);
    *decile9 = with_interval(deciles, resamples);
    free(drawn);
    free(draws);
    free(sorted);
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
    double *ways = NEW_ARRAY(double, sum + 1);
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
    free(ways);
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
    double *sorted = NEW_ARRAY(double, count);
    int *ranks = NEW_ARRAY(int, count);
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
    free(ranks);
    free(sorted);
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
