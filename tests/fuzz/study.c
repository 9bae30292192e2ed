/* Study files, from their bytes to checked keys and values. No file that they name is opened. */
#include <stdlib.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/study/study.h"
#include "tests/fuzz/fuzz.h"

static void check_accepted(const Study *study) {
    Error error = {0};
    Choices choices = {0};
    bool chosen = study_choices(study, &choices, &error);
    assert(chosen && choices.jobs <= MAX_JOBS && choices.tasks <= MAX_TASKS);
    free(study_database(study, "sim.db"));
    for (int s = -1; s < study->sections.count; s++) {
        const Section *section = s >= 0 ? &study->sections.items[s] : NULL;
        for (Key key = FIRST_AXIS; key < key_count(); key++) {
            const Entry *entry = study_entry(study, section, key);
            assert(entry == NULL || key_check(key, entry->text, &error));
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error = {0};
    Text text;
    if (!text_decode("f", data, size, MEBIBYTE, &text, &error)) {
        return 0;
    }
    Study study = {0};
    if (study_parse(&study, "f", text.bytes, &error)) {
        check_accepted(&study);
    } else {
        fuzz_check_refusal(&error);
        assert(strncmp(error.message, "f:", 2) == 0);
    }
    study_free(&study);
    text_free(&text);
    return 0;
}
