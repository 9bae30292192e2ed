/* Decoding files, making text printable, and reading durations and words. */
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/duration.h"
#include "sim/base/fold.h"
#include "sim/base/text.h"
#include "sim/base/words.h"
#include "tests/support/unit.h"

typedef struct {
    const char *bytes;
    size_t length;
    const char *expected;
} Sample;

#define BYTES(literal) literal, sizeof(literal) - 1

static void every_encoding_and_line_end_becomes_utf8_with_lf(void **state) {
    (void)state;
    static const Sample samples[] = {
        {BYTES(""), ""},
        {BYTES("\xff\xfe"), ""},
        {BYTES("a\r\nb\rc\nd\r\r\ne\r\rf"), "a\nb\nc\nd\ne\n\nf"},
        {BYTES("\xef\xbb\xbfx\n\xef\xbb\xbfy\n\x1a"), "x\ny\n"},
        {BYTES("\xe9 \x80"), "\xc3\xa9 \xe2\x82\xac"},
        {BYTES("\xff\xfe\xe9\0\r\0\n\0\x3d\xd8\x9a\xde"), "\xc3\xa9\n\xf0\x9f\x9a\x9a"},
        {BYTES("\xfe\xff\0\xe9\0\n"), "\xc3\xa9\n"},
        {BYTES("\xff\xfe\0\0\xe9\0\0\0"), "\xc3\xa9"},
        {BYTES("\0\0\xfe\xff\0\0\0\xe9"), "\xc3\xa9"},
    };
    for (int i = 0; i < COUNT_OF(samples); i++) {
        Text text;
        Error error;
        assert_true(text_decode("f", samples[i].bytes, samples[i].length, MEBIBYTE, &text, &error));
        assert_string_equal(text.bytes, samples[i].expected);
        assert_int_equal(text.length, strlen(samples[i].expected));
        assert_int_equal(text.assumed_windows_1252, samples[i].bytes[0] == '\xe9');
        text_free(&text);
    }
}

static void what_is_not_text_is_refused_with_its_cause(void **state) {
    (void)state;
    static const Sample samples[] = {
        {BYTES("one\r\ntwo\0"), "f:2: a zero byte"},
        {BYTES("\xc3\xa9\n\n\xe9"), "f:3: neither UTF-8 nor Windows-1252"},
        {BYTES("\xef\xbb\xbf\xe9"), "f:1: neither UTF-8 nor Windows-1252"},
        {BYTES("a\n\x81"), "f: this is not valid Windows-1252"},
        {BYTES("\xff\xfe\n\0x"), "f: this is not valid UTF-16LE"},
        {BYTES("\xff\xfe\x3d\xd8x\0"), "f: this is not valid UTF-16LE"},
        {BYTES("\xff\xfe"
               "x\0\x3d\xd8"),
         "f: this is not valid UTF-16LE"},
        {BYTES("\xff\xfe\0\0x\0"), "f: this is not valid UTF-32LE"},
        {BYTES("x\0,\0y\0"),
         "f:1: a zero byte: the file is damaged or is not text, or it is UTF-16"},
        {BYTES("PK\3\4\0\0"), "f:1: this is not text but a spreadsheet"},
        {BYTES("\x1f\x8b\x08"), "f:1: the gzip stream is cut short"},
        {BYTES("\x1f\x8b\x07\0\0\0\0\0\0\0"), "f:1: the gzip stream is damaged"},
    };
    for (int i = 0; i < COUNT_OF(samples); i++) {
        Text text;
        Error error;
        assert_false(
            text_decode("f", samples[i].bytes, samples[i].length, MEBIBYTE, &text, &error));
        assert_int_equal(error.kind, ERROR_USER);
        error.message[strlen(samples[i].expected)] = '\0';
        assert_string_equal(error.message, samples[i].expected);
    }
}

static void the_size_limit_is_exact(void **state) {
    (void)state;
    char *bytes = memset(NEW_ARRAY(char, MEBIBYTE + 1), 'a', MEBIBYTE + 1);
    Text text;
    Error error;
    assert_false(text_decode("f", bytes, MEBIBYTE + 1, MEBIBYTE, &text, &error));
    assert_true(text_decode("f", bytes, MEBIBYTE, MEBIBYTE, &text, &error));
    text_free(&text);
    free(bytes);
    assert_false(text_read_file("/dev/zero", MEBIBYTE, &text, &error));
    assert_string_equal(error.message, "/dev/zero: the file is over the limit of 1 MiB, unpacked");
}

static void only_strict_utf8_is_valid(void **state) {
    (void)state;
    assert_true(text_is_utf8("a\xc2\x80\xe0\xa0\x80\xed\x9f\xbf\xf4\x8f\xbf\xbf"));
    static const char *const invalid[] = {
        "\x80", "\xc3", "\xc0\xaf", "\xe0\x9f\xbf", "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xe2\x82z",
    };
    for (int i = 0; i < COUNT_OF(invalid); i++) {
        assert_false(text_is_utf8(invalid[i]));
    }
}

static void folding_joins_spellings_of_one_name_only(void **state) {
    (void)state;
    static const struct {
        const char *a, *b;
        bool same;
    } pairs[] = {
        {"", "\u200b", true},
        {"ÉMILE", "e\u0301mile", true},
        {"ΟΔΟΣ", "οδος", true},
        {"ԱՐԱՄ", "արամ", true},
        {"Ｖａｎ\u3000１", "van 1", true},
        {"A\u00adn\u200en\u00a0B", "ann b", true},
        {"\ud55c", "\u1112\u1161\u11ab", true},
        {"Émile", "Emile", false},
        {"Weiß", "Weiss", false},
        {"Sıla", "Sila", false},
        {"a\xff", "a", false},
    };
    for (int i = 0; i < COUNT_OF(pairs); i++) {
        OWNED char *a = fold_text(pairs[i].a);
        OWNED char *b = fold_text(pairs[i].b);
        assert_int_equal(strcmp(a, b) == 0, pairs[i].same);
    }
}

static void printable_text_cannot_steer_a_terminal(void **state) {
    (void)state;
    char *text = text_printable("\xc3\xa9\x1b[2J\n\t\r\x7f\xc2\x9b\xe2\x80\xa8\xff.");
    assert_string_equal(text, "\xc3\xa9\\x1b[2J\\n\\t\\x0d\\x7f\\u009b\\u2028\\xff.");
    free(text);
}

static void durations_are_read_to_the_nanosecond(void **state) {
    (void)state;
    static const struct {
        const char *text;
        Duration duration;
    } good[] = {
        {"0", 0},
        {"1.5", 1500000000},
        {"250ms", 250000000},
        {"14.0625 S", 14062500000},
        {"0.3s", 300000000},
        {"30m", 1800 * SECOND},
        {"2min", 120 * SECOND},
        {"1e3us", MILLISECOND},
        {"7ns", 7},
        {"10000h", DURATION_MAX},
    };
    Duration duration = 0;
    Error error;
    for (int i = 0; i < COUNT_OF(good); i++) {
        assert_true(duration_parse(good[i].text, &duration, &error));
        assert_int_equal(duration, good[i].duration);
    }
    static const char *const bad[] = {
        "", "s", "-1s", "nan", "inf", "0x10", "1,5s", "1d", "1m30s", "10001h", "1e999",
    };
    for (int i = 0; i < COUNT_OF(bad); i++) {
        assert_false(duration_parse(bad[i], &duration, &error));
        assert_non_null(strstr(error.message, bad[i]));
    }
}

static void durations_are_shown_with_four_digits(void **state) {
    (void)state;
    assert_string_equal(duration_format(0).text, "0s");
    assert_string_equal(duration_format(999).text, "999ns");
    assert_string_equal(duration_format(12345678).text, "12.35ms");
    assert_string_equal(duration_format(999960000).text, "1s");
    assert_string_equal(duration_format(DURATION_MAX).text, "36000000s");
}

static void misspelt_words_get_a_suggestion(void **state) {
    (void)state;
    static const char *const choices[] = {"latency", "limit", "log", NULL};
    assert_int_equal(words_find(choices, "LIMIT"), 1);
    assert_string_equal(words_suggest(choices, "limti"), "limit");
    assert_string_equal(words_suggest(choices, "latncy"), "latency");
    assert_string_equal(words_suggest(choices, "lat"), "latency");
    assert_null(words_suggest(choices, ""));
    int choice = 0;
    Error error;
    assert_false(words_choose(choices, "key", "limt", &choice, &error));
    assert_string_equal(error.message, "unknown key 'limt'; did you mean 'limit'?");
    assert_false(words_choose(choices, "key", "speed", &choice, &error));
    assert_string_equal(error.message, "unknown key 'speed'; choose from latency, limit, log");
}

static void numbers_are_whole_texts_within_their_range(void **state) {
    (void)state;
    int whole = 0;
    double real = 0;
    Error error;
    assert_true(words_to_int("010", 1, 10, &whole, &error) && whole == 10);
    assert_true(words_to_double("2.5e0", 1, 10, &real, &error) && real == 2.5);
    static const char *const bad[] = {
        "", "0", "11", "5x", "0x5", "nan", "inf", "4294967301", "99999999999999999999", "1,5",
    };
    for (int i = 0; i < COUNT_OF(bad); i++) {
        assert_false(words_to_int(bad[i], 1, 10, &whole, &error));
        assert_false(words_to_double(bad[i], 1, 10, &real, &error));
    }
    assert_false(words_to_int("2.5", 1, 10, &whole, &error));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_and_line_end_becomes_utf8_with_lf),
        cmocka_unit_test(what_is_not_text_is_refused_with_its_cause),
        cmocka_unit_test(the_size_limit_is_exact),
        cmocka_unit_test(only_strict_utf8_is_valid),
        cmocka_unit_test(folding_joins_spellings_of_one_name_only),
        cmocka_unit_test(printable_text_cannot_steer_a_terminal),
        cmocka_unit_test(durations_are_read_to_the_nanosecond),
        cmocka_unit_test(durations_are_shown_with_four_digits),
        cmocka_unit_test(misspelt_words_get_a_suggestion),
        cmocka_unit_test(numbers_are_whole_texts_within_their_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
