/* cmocka, with the headers that it expects before it, and the reference data. */
#ifndef TESTS_SUPPORT_UNIT_H
#define TESTS_SUPPORT_UNIT_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* cmocka's own comparison of reals has only single precision. */
#define assert_near(actual, expected, tolerance)                                                   \
    unit_assert_near(actual, expected, tolerance, __FILE__, __LINE__)
void unit_assert_near(double actual, double expected, double tolerance, const char *file, int line);

/* How many cases a property test tries: `usual`, times MTSP_TRIALS if that is set. */
int unit_cases(int usual);

typedef struct {
    char text[4096];
} SharedPath;

/* The path of a file of reference data, such as "data/tsplib/ch130.tsp". Skips the test with a
 * message where the file is absent, or fails it under MTSP_REQUIRE_ALL=1. */
SharedPath unit_shared_path(const char *name);

#endif
