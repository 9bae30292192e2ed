/* Notes that depend on the options which choose an instance, and not on the file alone. */
#include <math.h>
#include <string.h>

#include "store/cities/file.h"

static void note_rounding(CityFile *draft, const Instance *instance) {
    bool rounds = instance->metric >= METRIC_EUC_2D && instance->metric <= METRIC_MAX_3D;
    int tiny = 0;
    for (int c = 1; rounds && c < instance->n; c++) {
        const City *a = &instance->cities[c - 1];
        const City *b = &instance->cities[c];
        double exact = hypot(hypot(a->x - b->x, a->y - b->y), a->z - b->z);
        tiny += exact > 0 && exact < 1;
    }
    if (2 * tiny >= instance->n) {
        file_note(draft, draft->places.items[1].line,
                  "from here on most cities are less than 1 apart, so rounding makes their "
                  "distances 0 or 1; scale the coordinates up%s",
                  instance->metric == METRIC_EUC_2D ? ", or leave out --distance tsplib" : "");
    }
}

void instance_add_notes(const CityFile *file, const InstanceChoice *choice,
                        const Instance *instance, Buffer *notes) {
    (void)choice;
    if (file == NULL) {
        return;
    }
    CityFile draft = *file;
    draft.notes = (Buffer){0};
    note_rounding(&draft, instance);
    for (const char *line = buffer_text(&draft.notes); *line != '\0';) {
        size_t length = strcspn(line, "\n") + 1;
        if (memmem(buffer_text(notes), notes->length, line, length) == NULL) {
            buffer_append(notes, line, length);
        }
        line += length;
    }
    buffer_free(&draft.notes);
}
