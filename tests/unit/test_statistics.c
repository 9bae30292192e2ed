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

/* The median of a uniform variable is 0.5 and its ninth decile 0.9. */
static void test_intervals_cover_the_truth_about_95_times_in_100(void **state) {
    (void)state;
    enum { TRIALS = 300, SIZE = 130 };
    Random random = {7};
    int medians = 0;
    int deciles = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        double sample[SIZE];
        for (int i = 0; i < SIZE; i++) {
            sample[i] = random_unit(&random);
        }
        Estimate median;
        Estimate decile;
        estimate_quantiles(sample, SIZE, 1, &median, &decile);
        medians += median.low <= 0.5 && 0.5 <= median.high;
        deciles += decile.low <= 0.9 && 0.9 <= decile.high;
    }
    assert_in_range(medians, TRIALS * 90 / 100, TRIALS * 99 / 100);
    assert_in_range(deciles, TRIALS * 90 / 100, TRIALS * 99 / 100);
}

static void test_repeats_do_not_narrow_an_interval(void **state) {
    (void)state;
    enum { UNITS = 21, REPEATS = 5 };
    double once[UNITS];
    double often[UNITS * REPEATS];
    for (int i = 0; i < COUNT_OF(often); i++) {
        int unit = i / REPEATS;
        once[unit] = often[i] = unit;
    }
    Estimate single;
    Estimate repeated;
    Estimate decile;
    estimate_quantiles(once, UNITS, 1, &single, &decile);
    estimate_quantiles(often, UNITS, REPEATS, &repeated, &decile);
    assert_true(single.low < 10 && single.value == 10 && single.high > 10);
    assert_true(repeated.low == single.low && repeated.high == single.high);

    estimate_quantiles((double[]){1, 3}, 1, 2, &single, &decile);
    assert_true(single.value == 2 && isnan(single.low) && isnan(decile.high));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_type_7_quantiles),
        cmocka_unit_test(test_the_exact_test_agrees_with_enumeration),
        cmocka_unit_test(test_the_approximate_test_agrees_with_scipy),
        cmocka_unit_test(test_intervals_cover_the_truth_about_95_times_in_100),
        cmocka_unit_test(test_repeats_do_not_narrow_an_interval),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
