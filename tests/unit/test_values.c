/* Lists and ranges. */
#include "tests/support/unit.h"

#include <string.h>

#include "sim/base/buffer.h"
#include "sim/base/random.h"
#include "sim/study/values.h"

static void assert_values(const char *text, ValueKind kind, const char *expected) {
    Values values;
    Error error;
    assert_true(values_parse(text, kind, &values, &error));
    Buffer joined = {0};
    for (int64_t i = 0; i < values.length; i++) {
        ValueText room;
        buffer_printf(&joined, "%s|", values_at(&values, i, &room));
    }
    assert_string_equal(buffer_text(&joined), expected);
    buffer_free(&joined);
    values_free(&values);
}

static void assert_refused(const char *text, ValueKind kind, const char *cause) {
    Values values;
    Error error;
    assert_false(values_parse(text, kind, &values, &error));
    assert_int_equal(error.kind, ERROR_USER);
    assert_non_null(strstr(error.message, cause));
}

static void each_kind_has_its_own_form(void **state) {
    (void)state;
    assert_values("own, 2 .. 3 ,10..30:9", VALUES_INTEGERS, "own|2|3|10|19|28|");
    assert_values("0.1..0.3:0.1,1..2", VALUES_REALS, "0.1|0.2|0.3|1|2|");
    assert_values("1h,1ms..2ms:500us", VALUES_TIMES, "1h|1000000ns|1500000ns|2000000ns|");
    assert_values("../a.tsp, b c.csv", VALUES_WORDS, "../a.tsp|b c.csv|");
    assert_values("Paris, Texas", VALUES_SINGLE, "Paris, Texas|");
}

static void random_lists_match_plain_loops(void **state) {
    (void)state;
    Random random = {1};
    for (int trial = 0; trial < 500; trial++) {
        Buffer text = {0};
        Buffer expected = {0};
        for (int items = 1 + random_below(&random, 9); items > 0; items--) {
            int first = random_below(&random, 50);
            int last = first + random_below(&random, 20);
            int step = 1 + random_below(&random, 7);
            buffer_printf(&text, "%d..%d:%d,%d%s", first, last, step, items, items > 1 ? "," : "");
            for (int value = first; value <= last; value += step) {
                buffer_printf(&expected, "%d|", value);
            }
            buffer_printf(&expected, "%d|", items);
        }
        assert_values(buffer_text(&text), VALUES_INTEGERS, buffer_text(&expected));
        buffer_free(&text);
        buffer_free(&expected);
    }
}

static void a_long_range_is_not_written_out(void **state) {
    (void)state;
    Values values;
    Error error;
    ValueText room;
    assert_true(values_parse("0..1h:1ns", VALUES_TIMES, &values, &error));
    assert_int_equal(values.length, INT64_C(3600000000001));
    assert_string_equal(values_at(&values, values.length - 1, &room), "3600000000000ns");
    values_free(&values);
}

static void faults_are_named(void **state) {
    (void)state;
    assert_refused(" ", VALUES_INTEGERS, "missing");
    assert_refused("1,,2", VALUES_INTEGERS, "comma");
    assert_refused("5..1", VALUES_INTEGERS, "backwards");
    assert_refused("1..5:0", VALUES_INTEGERS, "zero");
    assert_refused("1..", VALUES_INTEGERS, "not a whole number");
    assert_refused("1..99999999999", VALUES_INTEGERS, "not between");
    assert_refused("1...5", VALUES_REALS, "two dots");
    assert_refused("1s..5s", VALUES_TIMES, "need a step");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_has_its_own_form),
        cmocka_unit_test(random_lists_match_plain_loops),
        cmocka_unit_test(a_long_range_is_not_written_out),
        cmocka_unit_test(faults_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
