/* Ranks the salesmen of a `salesman` column: by value if all are numbers, else as they appear. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "sim/base/alloc.h"
#include "sim/base/order.h"
#include "sim/base/words.h"
#include "store/cities/points.h"

enum { MOST_NAMED = 8 };

typedef struct {
    const Place *first; /* that he owns */
    char *key;          /* the same for all spellings of his name */
} Salesman;

typedef struct {
    Salesman *items; /* with room for one too many */
    int count;
} Roster;

/* R writes NA for an empty cell, but Na is a name. */
static bool is_nobody(const char *label) {
    static const char *const nobody[] = {"depot", "-", "-1", "none", "null", "n/a", "#n/a", NULL};
    return words_find(nobody, label) >= 0 || strcmp(label, "NA") == 0;
}

static void clear_nobodies(CityFile *file) {
    for (int p = 0; p < file->places.count; p++) {
        Place *place = &file->places.items[p];
        if (place->owner == NULL || !is_nobody(place->owner)) {
            continue;
        }
        if (strcasecmp(place->owner, "depot") == 0 && !file->owners_yield) {
            if (file->states_depot && file->second_depot_line == 0) {
                file->second_depot_line = place->line;
            }
            file->depot = file->states_depot ? file->depot : p;
            file->states_depot = true;
        }
        free(place->owner);
        place->owner = NULL;
    }
}

static int rank_of(const Roster *roster, const char *label) {
    OWNED char *key = file_label_key(label);
    int rank = roster->count - 1;
    while (rank >= 0 && strcmp(roster->items[rank].key, key) != 0) {
        rank--;
    }
    return rank;
}

static const char *past_punctuation(const char *at) {
    while (*at == ' ' || (*at == '.' && !isdigit((unsigned char)at[1]))) {
        at++;
    }
    return at;
}

/* Whether two keys differ only in spaces and full stops. */
static bool look_alike(const char *a, const char *b) {
    for (;; a++, b++) {
        a = past_punctuation(a);
        b = past_punctuation(b);
        if (*a == '\0' || *a != *b) {
            return *a == *b;
        }
    }
}

/* A mistake of the keyboard would otherwise add a salesman, and change every result. */
static bool check_newcomer(const CityFile *file, const Roster *roster, Error *error) {
    const Salesman *last = &roster->items[roster->count - 1];
    for (const Salesman *other = roster->items; other < last; other++) {
        if (look_alike(other->key, last->key)) {
            return FILE_ERROR(file, last->first->line, error,
                              "the salesmen '%.60s' and '%.60s' look alike; spell them the same, "
                              "or further apart",
                              other->first->owner, last->first->owner);
        }
    }
    return roster->count <= MAX_SALESMEN ||
           FILE_ERROR(file, last->first->line, error, "over the limit of %d salesmen",
                      MAX_SALESMEN);
}

static int by_value(const void *first, const void *second) {
    double a = strtod(((const Salesman *)first)->key, NULL);
    double b = strtod(((const Salesman *)second)->key, NULL);
    return ORDER(a, b);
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
            const char *label = roster->items[rank].first->owner;
            if (strcmp(label, place->owner) != 0) {
                file_note(file, place->line, "the salesman '%.60s' is taken to be '%.60s'",
                          place->owner, label);
            }
            continue;
        }
        char *key = file_label_key(place->owner);
        roster->items[roster->count++] = (Salesman){place, key};
        if (!check_newcomer(file, roster, error)) {
            return false;
        }
        all_numbers = all_numbers && file_read_number(key, strlen(key), &(double){0});
    }
    if (all_numbers) {
        qsort(roster->items, (size_t)roster->count, sizeof *roster->items, by_value);
    }
    return true;
}

static void note_order(CityFile *file, const Roster *roster) {
    OWNED Buffer names = {0};
    for (int rank = 0; rank < roster->count && rank < MOST_NAMED; rank++) {
        buffer_printf(&names, "%s%.60s", rank > 0 ? ", " : "", roster->items[rank].first->owner);
    }
    file_note(file, 0, "the salesmen are numbered from 0 in this order: %s%s", names.bytes,
              roster->count > MOST_NAMED ? " and so on" : "");
}

static void give_ranks(CityFile *file, const Roster *roster) {
    note_order(file, roster);
    file->salesman_count = roster->count;
    FOR_EACH(place, file->places) {
        if (place->owner != NULL) {
            /* Only the depot's row can name one more. He counts if --depot picks another. */
            int rank = rank_of(roster, place->owner);
            place->salesman = rank != NO_SALESMAN ? rank : file->salesman_count++;
        }
    }
}

bool salesmen_rank(CityFile *file, Error *error) {
    clear_nobodies(file);
    OWNED Roster roster = {NEW_ARRAY(Salesman, MAX_SALESMEN + 1), 0};
    bool valid = enrol(file, &roster, error);
    if (valid && roster.count > 0) {
        give_ranks(file, &roster);
    } else if (valid) {
        file_note(file, 0, "the salesman column names nobody, and is ignored");
    } else if (file->owners_yield) {
        buffer_printf(&file->notes, "%s; until then that column is ignored\n", error->message);
    }
    for (int rank = 0; rank < roster.count; rank++) {
        free(roster.items[rank].key);
    }
    return valid || file->owners_yield;
}
