/* Ranks the salesmen of a `salesman` column: by value if all are numbers, else as they appear. */
#include <string.h>
#include <strings.h>

#include "sim/base/alloc.h"
#include "sim/base/words.h"
#include "store/cities/csv.h"

enum { MOST_LISTED = 20 };

typedef struct {
    const char *labels[MAX_SALESMEN + 1];
    int count;
} Roster;

static void clear_nobodies(CityFile *file) {
    static const char *const nobody[] = {"depot", "-", "-1", "none", "n/a", "#n/a", "na", NULL};
    bool marked = false;
    for (int p = 0; p < file->places.count; p++) {
        Place *place = &file->places.items[p];
        if (place->owner == NULL || words_find(nobody, place->owner) < 0) {
            continue;
        }
        if (strcasecmp(place->owner, "depot") == 0) {
            if (marked && file->second_depot_line == 0) {
                file->second_depot_line = place->line;
            }
            file->depot = marked ? file->depot : p;
            marked = true;
        }
        free(place->owner);
        place->owner = NULL;
    }
}

static int rank_of(const Roster *roster, const char *label) {
    for (int rank = 0; rank < roster->count; rank++) {
        if (file_same_label(roster->labels[rank], label)) {
            return rank;
        }
    }
    return NO_SALESMAN;
}

static int by_value(const void *first, const void *second) {
    double a = strtod(*(const char *const *)first, NULL);
    double b = strtod(*(const char *const *)second, NULL);
    return (a > b) - (a < b);
}

static bool enrol(CityFile *file, Roster *roster, Error *error) {
    bool all_numbers = true;
    for (int p = 0; p < file->places.count; p++) {
        const Place *place = &file->places.items[p];
        if (p == file->depot || place->owner == NULL) {
            continue;
        }
        int rank = rank_of(roster, place->owner);
        if (rank != NO_SALESMAN) {
            if (strcmp(roster->labels[rank], place->owner) != 0) {
                file_note(file, place->line, "the salesman '%.60s' is taken to be '%.60s'",
                          place->owner, roster->labels[rank]);
            }
            continue;
        }
        if (roster->count == MAX_SALESMEN) {
            return FILE_ERROR(file, place->line, error, "over the limit of %d salesmen",
                              MAX_SALESMEN);
        }
        roster->labels[roster->count++] = place->owner;
        double value = 0;
        all_numbers = all_numbers && file_read_number(place->owner, strlen(place->owner), &value);
    }
    if (all_numbers) {
        qsort(roster->labels, (size_t)roster->count, sizeof *roster->labels, by_value);
    }
    return true;
}

static void note_order(CityFile *file, const Roster *roster) {
    Buffer list = {0};
    for (int rank = 0; rank < roster->count && rank < MOST_LISTED; rank++) {
        buffer_printf(&list, "%s%.40s", rank > 0 ? ", " : "", roster->labels[rank]);
    }
    file_note(file, 0, "salesmen count from 0 in this order: %s%s", buffer_text(&list),
              roster->count > MOST_LISTED ? ", ..." : "");
    buffer_free(&list);
}

bool csv_rank_salesmen(CityFile *file, Error *error) {
    clear_nobodies(file);
    Roster roster = {0};
    if (!enrol(file, &roster, error)) {
        return false;
    }
    if (roster.count == 0) {
        file_note(file, 0, "the salesman column names nobody, and is ignored");
        return true;
    }
    note_order(file, &roster);
    for (int p = 0; p < file->places.count; p++) {
        Place *place = &file->places.items[p];
        if (place->owner == NULL) {
            continue;
        }
        place->salesman = rank_of(&roster, place->owner);
        if (place->salesman == NO_SALESMAN) {
            /* Only the depot's row can name one more. He counts if --depot picks another. */
            place->salesman = roster.count;
            roster.labels[roster.count++] = place->owner;
        }
    }
    file->salesman_count = roster.count;
    return true;
}
