/* Notes that depend on the options which choose an instance, and not on the file alone. */
#include <math.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "store/cities/file.h"

enum { NOTE_END = 32 };

static void note_rounding(CityFile *file, const Instance *instance) {
    bool rounds = instance->metric >= METRIC_EUC_2D && instance->metric <= METRIC_MAX_3D;
    int tiny = 0;
    for (int c = 1; rounds && c < instance->n; c++) {
        const City *a = &instance->cities[c - 1];
        const City *b = &instance->cities[c];
        double exact = hypot(hypot(a->x - b->x, a->y - b->y), a->z - b->z);
        tiny += exact > 0 && exact < 1;
    }
    if (2 * tiny >= instance->n) {
        file_note(file, file->places.items[1].line,
                  "from here on most cities are less than 1 apart, so rounding makes their "
                  "distances 0 or 1; scale the coordinates up%s",
                  instance->metric == METRIC_EUC_2D ? ", or leave out --distance tsplib" : "");
    }
}

bool file_calls_depot(const Place *place) {
    static const char *const words[] = {"depot", "d\xc3\xa9p\xc3\xb4t", "warehouse"};
    bool called = place->marked_as_depot;
    for (int i = 0; i < COUNT_OF(words); i++) {
        called = called || strcasestr(place->name, words[i]) != NULL;
    }
    return called;
}

static void note_depot(CityFile *file) {
    const Place *first = &file->places.items[0];
    for (int p = 0; p < file->places.count; p++) {
        const Place *place = &file->places.items[p];
        if (file_calls_depot(place)) {
            if (p > 0) {
                file_note(file, place->line,
                          "the depot is the first city, '%.60s', though this row looks like one; "
                          "to use it, give --depot %s",
                          first->name, file_shell_word(place->name).text);
            }
            return;
        }
    }
    if (first->owner != NULL || first->link != NO_LINK) {
        file_note(file, first->line,
                  "'%.60s' is the first city, and so the depot, though it has a %s; if it is "
                  "a customer, add a row for the depot or choose one with --depot NAME",
                  first->name, first->owner != NULL ? "salesman" : "pickup");
    }
}

static void note_salesmen(CityFile *file, const Instance *instance) {
    if (file->stated_m > 0 && file->stated_m != instance->m) {
        file_note(file, file->salesmen_line, "the file's %d salesmen are ignored, and m is %d",
                  file->stated_m, instance->m);
    }
    if (file->salesman_count > 0 && instance->salesman_names[0] == NULL) {
        file_note(file, file->salesmen_line,
                  "the column of drivers is ignored, since it does not give every city to one of "
                  "m = %d salesmen",
                  instance->m);
    }
}

static void note_speed(CityFile *file, const Instance *instance) {
    const Unit *unit = unit_named(instance->unit, strlen(instance->unit), false);
    if (unit == NULL) {
        file_note(file, 0,
                  "the file gives no unit, so salesmen drive one unit a second, which is "
                  "--travel-speed 3600");
    } else {
        file_note(file, 0, "the %s are in %s, so salesmen %s, which is --travel-speed %g",
                  unit->is_time ? "travel times" : "distances", instance->unit,
                  unit->is_time ? "take just that long" : "drive at 30 km/h",
                  instance_usual_speed(instance));
    }
}

void file_note_choice(CityFile *file, const InstanceChoice *choice, const Instance *instance) {
    note_rounding(file, instance);
    note_salesmen(file, instance);
    bool needs_speed = instance->shifts == NULL;
    for (int s = 0; !needs_speed && s < instance->m; s++) {
        needs_speed = instance->shifts[s].speed == 0;
    }
    if (instance->day.kind != DAY_NONE && needs_speed && !choice->speed_given) {
        note_speed(file, instance);
    }
    if (instance->day.kind == DAY_FROM_FILE && file->times[COLUMN_READY].present &&
        instance->pickups == PICKUPS_NONE) {
        file_note(file, 0, "the orders are placed at '%s', and '%s' counts only with --pickups",
                  file->times[COLUMN_PLACED].heading, file->times[COLUMN_READY].heading);
    }
    for (int role = COLUMN_PROMISED_WITHIN; role <= COLUMN_SIZE; role++) {
        if (instance->day.kind == DAY_NONE && file->times[role].present) {
            file_note(file, 0, "--columns is ignored for '%s', which counts only with --day",
                      role_names[role]);
        }
    }
    if (instance->day.kind != DAY_NONE && file->times[COLUMN_PREPARATION].present &&
        instance->pickups == PICKUPS_NONE) {
        file_note(file, 0, "'%s' counts only with --pickups",
                  file->times[COLUMN_PREPARATION].heading);
    }
    if (choice->depot == NULL && !file->states_depot && file->fleet == NULL) {
        note_depot(file);
    }
}

/* The parts of a log give the same notes about other lines and rows, so only their ends count. */
void file_pass_notes(const CityFile *file, Buffer *notes) {
    for (const char *line = buffer_text(&file->notes); *line != '\0';) {
        size_t length = strcspn(line, "\n") + 1;
        size_t skipped = file->each_value != NULL && length > NOTE_END ? length - NOTE_END : 0;
        if (memmem(buffer_text(notes), notes->length, line + skipped, length - skipped) == NULL) {
            buffer_append(notes, line, length);
        }
        line += length;
    }
}
