#include "tests/support/unit.h"

#include <stdbool.h>

#include "sim/base/alloc.h"
#include "sim/base/random.h"
#include "sim/view/report/statistics/estimates.h"

static void test_type_7_quantiles(void **state) {
    (void)state;
    double values[] = {40, 10, 30, 20};
    assert_near(estimate_quantile(values, 4, 0.5), 25, 1e-12);
    assert_near(estimate_quantile(values, 4, 0.9), 37, 1e-12);
    assert_near(estimate_quantile(values, 4, 1), 40, 0);
    assert_near(estimate_quantile(values, 1, 0.9), 10, 0);
    assert_true(isnan(estimate_quantile(values, 0, 0.5)));
}

/* The share of all assignments of signs that lean at least as far, to either side. */
static double p_by_enumeration(const double *differences, int count) {
    double ranks[16] = {0};
    double observed = 0;
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < count && differences[i] != 0; k++) {
            double other = fabs(differences[k]);
            double own = fabs(differences[i]);
            ranks[i] += other == 0 ? 0 : k == i || other < own ? 1 : other == own ? 0.5 : 0;
        }
        observed += differences[i] > 0 ? ranks[i] : -ranks[i];
    }
    int as_far = 0;
    for (int signs = 0; signs < 1 << count; signs++) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += signs >> i & 1 ? ranks[i] : -ranks[i];
        }
        as_far += fabs(sum) >= fabs(observed);
    }
    return ldexp(as_far, -count);
}

static void test_the_exact_test_agrees_with_enumeration(void **state) {
    (void)state;
    Random random = {3};
    for (int trial = 0; trial < 300; trial++) {
        double differences[12];
        int count = trial % 13;
        for (int i = 0; i < count; i++) {
            differences[i] = random_below(&random, 9) - 3; /* with zeros and ties */
        }
        assert_near(estimate_signed_rank(differences, count).p_value,
                    p_by_enumeration(differences, count), 1e-12);
    }
}

/* The expected value is SciPy's: wilcoxon(d, correction=True, method="approx"). */
static void test_the_approximate_test_agrees_with_scipy(void **state) {
    (void)state;
    double differences[60];
    for (int sign = -1; sign <= 1; sign += 2) {
        for (int i = 0; i < COUNT_OF(differences); i++) {
            differences[i] = sign * (i * 37 % 61 - 22);
        }
        SignedRank result = estimate_signed_rank(differences, COUNT_OF(differences));
        assert_near(result.p_value, 0.001968782136114518, 1e-12);
        assert_int_equal(result.direction, sign);
    }
}

/* In how many of 1,000 samples each end misses the quantile of a uniform variable, which is
 * `share` itself. A repeat has its instance's value with the chance `alike`. */
static void check_coverage(int instances, int repeats, double alike, double share) {
    enum { TRIALS = 1000, MOST_MISSES = 40 }; /* three deviations above 2.5 % */
    Random random = {7};
    double *sample = NEW_ARRAY(double, (size_t)instances *(size_t)repeats);
    int too_high = 0;
    int too_low = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        for (int i = 0; i < instances * repeats; i++) {
            bool copied = i % repeats > 0 && random_unit(&random) < alike;
            sample[i] = copied ? sample[i - 1] : random_unit(&random);
        }
        Estimate estimate = estimate_with_interval(sample, instances, repeats, share);
        too_high += estimate.low > share;
        too_low += estimate.high < share;
    }
    assert_in_range(too_high, 0, MOST_MISSES);
    assert_in_range(too_low, 0, MOST_MISSES);
    assert_true(too_high > 0 || repeats > 1); /* it is not needlessly wide */
    free(sample);
}

static void test_intervals_cover_the_truth_95_times_in_100(void **state) {
    (void)state;
    const int sizes[] = {6, 12, 20, 36, 130};
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        check_coverage(sizes[i], 1, 0, 0.5);
        check_coverage(sizes[i], 1, 0, 0.9);
        check_coverage(sizes[i], 3, 0.9, 0.5);
        check_coverage(sizes[i], 3, 0.5, 0.9);
    }
}

static bool same_end(double found, double expected) {
    return found == expected || (isnan(found) && isnan(expected));
}

/* The ranks, from 1, are those of SciPy's binom.ppf(0.025) and of binom.ppf(0.975) plus one. */
static void test_the_ranks_of_the_ends_whatever_the_repeats(void **state) {
    (void)state;
    const struct {
        int instances;
        double share, low, high;
    } cases[] = {{0, 0.5, NAN, NAN}, {1, 0.9, NAN, NAN},     {5, 0.5, NAN, NAN},
                 {6, 0.5, 1, 6},     {20, 0.5, 6, 15},       {35, 0.9, 28, NAN},
                 {36, 0.9, 29, 36},  {5000, 0.5, 2431, 2570}};
    for (int at = 0; at < COUNT_OF(cases); at++) {
        for (int repeats = 1; repeats <= 3; repeats += 2) {
            int instances = cases[at].instances;
            double *ranks = NEW_ARRAY(double, (size_t)instances *(size_t)repeats);
            for (int i = 0; i < instances * repeats; i++) {
                ranks[i] = instances - i % instances;
            }
            Estimate found = estimate_with_interval(ranks, instances, repeats, cases[at].share);
            assert_true(same_end(found.low, cases[at].low) && same_end(found.high, cases[at].high));
            free(ranks);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_type_7_quantiles),
        cmocka_unit_test(test_the_exact_test_agrees_with_enumeration),
        cmocka_unit_test(test_the_approximate_test_agrees_with_scipy),
        cmocka_unit_test(test_intervals_cover_the_truth_95_times_in_100),
        cmocka_unit_test(test_the_ranks_of_the_ends_whatever_the_repeats),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
