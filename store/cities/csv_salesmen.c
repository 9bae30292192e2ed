/* Ranks the salesmen of a `salesman` column: by value if all are numbers, else as they appear. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "sim/base/alloc.h"
#include "sim/base/utf8.h"
#include "sim/base/words.h"
#include "store/cities/csv.h"

/* The first byte of U+0300 to U+033F. */
#define COMBINING_LEAD '\xcc'

enum { MOST_LISTED = 20 };

typedef struct {
    const char *labels[MAX_SALESMEN + 1];
    int count;
} Roster;

/* R writes NA for an empty cell, but Na is a name. */
static bool is_nobody(const char *label) {
    static const char *const nobody[] = {"depot", "-", "-1", "none", "null", "n/a", "#n/a", NULL};
    return words_find(nobody, label) >= 0 || strcmp(label, "NA") == 0;
}

static void clear_nobodies(CityFile *file) {
    bool marked = false;
    for (int p = 0; p < file->places.count; p++) {
        Place *place = &file->places.items[p];
        if (place->owner == NULL || !is_nobody(place->owner)) {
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

static const char *past_punctuation(const char *at) {
    while (*at == ' ' || (*at == '.' && !isdigit((unsigned char)at[1]))) {
        at++;
    }
    return at;
}

/* Moves past a plain letter with combining accents in `*a`, and a precomposed letter in `*b`. */
static bool skip_accented(const char **a, const char **b) {
    uint32_t code = 0;
    int length = utf8_read(*b, &code);
    if (!isalpha((unsigned char)**a) || (*a)[1] != COMBINING_LEAD || length < 2) {
        return false;
    }
    for (++*a; **a == COMBINING_LEAD;) {
        *a += 2;
    }
    *b += length;
    return true;
}

/* Whether two labels differ only in spaces, full stops or the way that accents are encoded. */
static bool look_alike(const char *a, const char *b) {
    for (;;) {
        a = past_punctuation(a);
        b = past_punctuation(b);
        if (skip_accented(&a, &b) || skip_accented(&b, &a)) {
            continue;
        }
        if (*a == '\0' || tolower((unsigned char)*a) != tolower((unsigned char)*b)) {
            return *a == *b;
        }
        a++;
        b++;
    }
}

/* A slip of the keyboard would otherwise add a salesman, and change every result. */
static bool check_newcomer(const CityFile *file, const Roster *roster, const Place *place,
                           Error *error) {
    for (int rank = 0; rank < roster->count; rank++) {
        if (look_alike(roster->labels[rank], place->owner)) {
            return FILE_ERROR(file, place->line, error,
                              "the salesmen '%.60s' and '%.60s' look alike; spell them the same, "
                              "or further apart",
                              roster->labels[rank], place->owner);
        }
    }
    return roster->count < MAX_SALESMEN ||
           FILE_ERROR(file, place->line, error, "over the limit of %d salesmen", MAX_SALESMEN);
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
        if (!check_newcomer(file, roster, place, error)) {
            return false;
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
