/* What stored runs depend on and must never change, and the hand-made paths beside libc's. */
#include "mech/world/detail.h"
#include "sim/base/alloc.h"
#include "sim/base/hash.h"
#include "sim/base/random.h"
#include "sim/base/spool.h"
#include "tests/support/unit.h"
#include <string.h>

static void the_random_stream_is_splitmix64(void **state) {
    (void)state;
    Random random = {0};
    assert_int_equal(random_bits(&random), UINT64_C(0xe220a8397b1dcdaf));
    assert_int_equal(random_bits(&random), UINT64_C(0x6e789e6aa1b965f4));
}

/* The published FNV-1a hash of "foobar", and then the final zero. */
static void the_hash_is_fnv_1a(void **state) {
    (void)state;
    assert_int_equal(hash_text(HASH_START, "foobar"),
                     UINT64_C(0x85944171f73967e8) * UINT64_C(0x100000001b3));
    assert_int_equal(hash_int(HASH_START, 0x67666564636261), hash_text(HASH_START, "abcdefg"));
}

static void lists_of_any_length_are_sorted(void **state) {
    (void)state;
    Random random = {2};
    for (int count = 0; count < 100; count++) {
        Ints list = {0};
        int tally[20] = {0};
        for (int i = 0; i < count; i++) {
            ints_push(&list, random_below(&random, COUNT_OF(tally)));
            tally[list.items[i]]++;
        }
        ints_sort(&list);
        for (int value = 0, at = 0; value < COUNT_OF(tally); value++) {
            for (int i = 0; i < tally[value]; i++) {
                assert_int_equal(list.items[at++], value);
            }
        }
        ints_free(&list);
    }
}

static void logged_reals_keep_twelve_digits(void **state) {
    (void)state;
    Buffer text = {0};
    const double values[] = {0, 1, -2.5, 1.05, 100, 9.9999999999999, 1000.001, 2.0 / 3, 1e-9, 1e15};
    for (int i = 0; i < COUNT_OF(values); i++) {
        detail_add_real(&text, values[i]);
        buffer_add(&text, " ");
    }
    assert_string_equal(buffer_text(&text),
                        "0 1 -2.5 1.05 100 10 1000.001 0.666666666667 1e-09 1e+15 ");
    Random random = {3};
    for (int i = 0; i < 10000; i++) {
        double value = pow(10, 14 * random_unit(&random) - 1);
        buffer_clear(&text);
        detail_add_real(&text, value);
        assert_near(strtod(buffer_text(&text), NULL), value, 5.001e-12 * value);
    }
    buffer_free(&text);
}

static void a_spool_gives_back_its_pieces_from_memory_and_from_its_file(void **state) {
    (void)state;
    enum { PIECES = 3000, LENGTH = 1000, STRIDE = 7 };
    Spool spool = {0};
    char piece[LENGTH];
    size_t offsets[PIECES];
    for (int i = 0; i < PIECES; i++) {
        memset(piece, i, LENGTH);
        offsets[i] = spool_append(&spool, piece, LENGTH);
    }
    assert_true(spool.filed > 0 && spool.filed < (size_t)PIECES * LENGTH);
    for (int i = 0; i < PIECES; i += 2) {
        spool_overwrite(&spool, offsets[i], "x", 1);
    }
    for (int step = 0; step < PIECES; step++) {
        int i = step * STRIDE % PIECES;
        memset(piece, i, LENGTH);
        memset(piece, i % 2 == 0 ? 'x' : i, 1);
        assert_memory_equal(spool_view(&spool, offsets[i], LENGTH), piece, LENGTH);
    }
    spool_free(&spool);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_spool_gives_back_its_pieces_from_memory_and_from_its_file),
        cmocka_unit_test(the_random_stream_is_splitmix64),
        cmocka_unit_test(the_hash_is_fnv_1a),
        cmocka_unit_test(lists_of_any_length_are_sorted),
        cmocka_unit_test(logged_reals_keep_twelve_digits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
