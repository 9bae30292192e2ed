#include "sim/view/report/statistics.h"

#include <math.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/random.h"

enum { BOOTSTRAP_SEED = 1, MOST_EXACT = 25 };

static int by_value(const void *a, const void *b) {
    double first = *(const double *)a;
    double second = *(const double *)b;
    return (first > second) - (first < second);
}

static int by_measured_value(const void *a, const void *b) {
    return by_value(&((const Measurement *)a)->value, &((const Measurement *)b)->value);
}

static double sorted_quantile(const double *values, int count, double share) {
    double rank = share * (count - 1);
    int below = (int)rank;
    int above = below + 1 < count ? below + 1 : below;
    return values[below] + (values[above] - values[below]) * (rank - below);
}

double statistics_quantile(double *values, int count, double share) {
    if (count == 0) {
        return NAN;
    }
    qsort(values, (size_t)count, sizeof *values, by_value);
    return sorted_quantile(values, count, share);
}

/* Of sorted measurements, each taken as often as its unit was drawn. `total` is how many that is.
 */
static double drawn_quantile(const Measurement *sorted, const int *draws, int total, double share) {
    double rank = share * (total - 1);
    int below = (int)rank;
    int above = below + 1 < total ? below + 1 : below;
    int at = -1;
    int passed = 0;
    while (passed <= below) {
        passed += draws[sorted[++at].unit];
    }
    double low = sorted[at].value;
    while (passed <= above) {
        passed += draws[sorted[++at].unit];
    }
    return low + (sorted[at].value - low) * (rank - below);
}

static void set_interval(Estimate *estimate, double *resampled, int resamples) {
    estimate->low = statistics_quantile(resampled, resamples, 0.025);
    estimate->high = sorted_quantile(resampled, resamples, 0.975);
}

static void bootstrap(const Measurement *sorted, const int *sizes, int units, int resamples,
                      Estimate *median, Estimate *decile9) {
    Random random = {BOOTSTRAP_SEED};
    int *draws = NEW_ARRAY(int, units);
    double *medians = NEW_ARRAY(double, resamples);
    double *deciles = NEW_ARRAY(double, resamples);
    for (int r = 0; r < resamples; r++) {
        memset(draws, 0, (size_t)units * sizeof *draws);
        int total = 0;
        for (int i = 0; i < units; i++) {
            int unit = random_below(&random, units);
            draws[unit]++;
            total += sizes[unit];
        }
        medians[r] = drawn_quantile(sorted, draws, total, 0.5);
        deciles[r] = drawn_quantile(sorted, draws, total, 0.9);
    }
    set_interval(median, medians, resamples);
    set_interval(decile9, deciles, resamples);
    free(deciles);
    free(medians);
    free(draws);
}

void statistics_estimate(Measurement *measurements, int count, int resamples, Estimate *median,
                         Estimate *decile9) {
    *median = *decile9 = (Estimate){NAN, NAN, NAN};
    if (count == 0) {
        return;
    }
    qsort(measurements, (size_t)count, sizeof *measurements, by_measured_value);
    int *sizes = NEW_ARRAY(int, count);
    double *values = NEW_ARRAY(double, count);
    int units = 0;
    for (int i = 0; i < count; i++) {
        units += sizes[measurements[i].unit]++ == 0;
        values[i] = measurements[i].value;
    }
    median->value = sorted_quantile(values, count, 0.5);
    decile9->value = sorted_quantile(values, count, 0.9);
    if (units > 1 && resamples > 0 && values[0] == values[count - 1]) {
        *median = *decile9 = (Estimate){values[0], values[0], values[0]};
    } else if (units > 1 && resamples > 0) {
        bootstrap(measurements, sizes, units, resamples, median, decile9);
    }
    free(values);
    free(sizes);
}

static int by_size(const void *a, const void *b) {
    return by_value(&(double){fabs(*(const double *)a)}, &(double){fabs(*(const double *)b)});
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

TestResult statistics_signed_rank(const double *differences, int count) {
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
    return (TestResult){fmin(1, 2 * tail), (positive > negative) - (positive < negative)};
}
