/* Durations, and the other words and numbers that options take. */
#include <stdlib.h>
#include <string.h>

#include "sim/base/duration.h"
#include "sim/base/text.h"
#include "sim/base/words.h"
#include "solvers/problem/instance.h"
#include "tests/fuzz/fuzz.h"

static void check_duration(const char *text) {
    Error error = {0};
    Duration duration = 0;
    if (!duration_parse(text, &duration, &error)) {
        fuzz_check_refusal(&error);
        return;
    }
    assert(duration >= 0 && duration <= DURATION_MAX);
    Duration again = 0;
    bool read_back = duration_parse(duration_format(duration).text, &again, &error);
    assert(read_back && llabs(again - duration) <= duration / 1000);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = fuzz_string(data, size);
    check_duration(text);

    Error error = {0};
    int whole = 0;
    double real = 0;
    assert(!words_to_int(text, -5, 1000, &whole, &error) || (whole >= -5 && whole <= 1000));
    assert(!words_to_double(text, 0.5, 1e6, &real, &error) || (real >= 0.5 && real <= 1e6));
    if (!words_choose(metric_names, "metric", text, &whole, &error)) {
        fuzz_check_refusal(&error);
    }

    char *printable = text_printable(text);
    assert(text_is_utf8(printable) && strpbrk(printable, "\a\b\n\r\x1b\x7f") == NULL);
    free(printable);
    free(text);
    return 0;
}
