/* Lists and ranges, as each kind of value and for each key. */
#include <stdlib.h>

#include "mech/program/program.h"
#include "sim/study/keys.h"
#include "tests/fuzz/fuzz.h"

/* Whatever a key accepts must hold only values that it can take, to the very last. */
static void check_key(Key key, const char *text) {
    Error error = {0};
    Values values = {0};
    if (!key_parse(key, text, true, &values, &error)) {
        fuzz_check_refusal(&error);
        return;
    }
    assert(values.length >= 1);
    for (int part = 0; part <= 2; part++) {
        ValueText room;
        Choices choices = {0};
        Setup setup = setup_default();
        const char *value = values_at(&values, (values.length - 1) / (part + 1), &room);
        if (key == key_find("mech") && program_is_meant(value)) {
            continue; /* The grid reads the file. */
        }
        assert(key_is_axis(key) ? setting_parse(key_setting(key), value, &setup, &error)
                                : key_apply(key, value, &choices, &error));
    }
    values_free(&values);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = fuzz_string(data, size);
    for (int key = 0; key < key_count(); key++) {
        check_key(key, text);
    }
    free(text);
    return 0;
}
