/* From a CityFile or a generator, and the user's choice, to an instance. */
#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/text.h"
#include "sim/base/words.h"
#include "store/cities/times.h"

enum { DEFAULT_GENERATED_CITIES = 37, DEFAULT_SALESMEN = 4 };

/* The part of a file that becomes the instance. */
typedef struct {
    CityFile *file;
    int depot;
    int n;
    int m;
    bool has_owners;
    int salesman_of_rank[MAX_SALESMEN + 1]; /* the depot's row may name one more */
} Selection;

/* The depot becomes city 0, and the rest keep their order. */
static int original_position(int depot, int city) {
    return city == DEPOT ? depot : city <= depot ? city - 1 : city;
}

static const Place *place_of(const Selection *selection, int city) {
    return &selection->file->places.items[original_position(selection->depot, city)];
}

static bool check_size(int n, Error *error) {
    if (n > MAX_CITIES) {
        return USER_ERROR(error, "%d cities are over the limit of %d; take fewer with -n", n,
                          MAX_CITIES);
    }
    return n >= 2 || USER_ERROR(error, "-n counts the depot too, so it must be at least 2");
}

static bool choose_salesmen(const InstanceChoice *choice, int n, int *m, Error *error) {
    *m = choice->m != 0 ? choice->m : DEFAULT_SALESMEN;
    if (*m < 1 || *m > MAX_SALESMEN) {
        return USER_ERROR(error, "%d salesmen are not between 1 and the limit of %d", *m,
                          MAX_SALESMEN);
    }
    return *m < n || USER_ERROR(error,
                                "%d salesmen%s are too many for %d cities: each needs one besides "
                                "the depot, so -m can be at most %d",
                                *m, choice->m == 0 ? " (the default)" : "", n, n - 1);
}

static bool answers_to(const Place *place, const char *label, bool exactly) {
    if (exactly) {
        return strcmp(place->name, label) == 0 ||
               (place->id != NULL && strcmp(place->id, label) == 0);
    }
    return file_same_label(place->name, label) ||
           (place->id != NULL && file_same_label(place->id, label));
}

static bool unknown_depot(const CityFile *file, const char *label, Error *error) {
    const char **names = NEW_ARRAY(const char *, file->places.count + 1);
    for (int p = 0; p < file->places.count; p++) {
        names[p] = file->places.items[p].name;
    }
    bool is_number = label[strspn(label, "0123456789")] == '\0';
    const char *suggestion = is_number ? NULL : words_suggest(names, label);
    file_error(file, 0, error, "--depot: no city has the name or id '%.200s'; %s '%.200s'%s", label,
               suggestion != NULL ? "did you mean" : "the first is",
               suggestion != NULL ? suggestion : names[0], suggestion != NULL ? "?" : "");
    free(names);
    return false;
}

static bool choose_depot(const CityFile *file, const char *label, int *depot, Error *error) {
    if (label == NULL) {
        *depot = file->depot;
        return file->second_depot_line == 0 ||
               FILE_ERROR(file, file->second_depot_line, error,
                          "a second depot, but the salesmen share one; choose it with --depot");
    }
    const Place *places = file->places.items;
    *depot = -1;
    for (int pass = 0; pass < 2 && *depot < 0; pass++) {
        for (int p = 0; p < file->places.count; p++) {
            if (!answers_to(&places[p], label, pass == 0)) {
                continue;
            }
            if (*depot >= 0) {
                return FILE_ERROR(file, places[p].line, error,
                                  "--depot '%.200s' fits both this city and that of line %d", label,
                                  places[*depot].line);
            }
            *depot = p;
        }
    }
    return *depot >= 0 || unknown_depot(file, label, error);
}

/* Numbers the salesmen who own a selected city. */
static bool take_endowment(Selection *selection, int wanted_m, Error *error) {
    const CityFile *file = selection->file;
    bool present[MAX_SALESMEN + 1] = {false};
    for (int c = 1; c < selection->n; c++) {
        const Place *place = place_of(selection, c);
        if (place->salesman == NO_SALESMAN) {
            return FILE_ERROR(file, place->line, error,
                              "'%.200s' has no salesman; give it one, or name it with --depot",
                              place->name);
        }
        present[place->salesman] = true;
    }
    for (int rank = 0; rank < file->salesman_count; rank++) {
        selection->salesman_of_rank[rank] = selection->m;
        selection->m += present[rank];
    }
    if (selection->m > MAX_SALESMEN) {
        return FILE_ERROR(file, 0, error, "over the limit of %d salesmen", MAX_SALESMEN);
    }
    return wanted_m == 0 || wanted_m == selection->m ||
           FILE_ERROR(file, 0, error,
                      "-m is %d, but the salesman column gives these cities to %d; leave out one "
                      "or the other",
                      wanted_m, selection->m);
}

static bool select_cities(Selection *selection, const InstanceChoice *choice, Error *error) {
    const CityFile *file = selection->file;
    selection->n = choice->n != 0 ? choice->n : file->places.count;
    if (selection->n > file->places.count) {
        return FILE_ERROR(file, 0, error, "-n is %d, but the file has only %d cities", choice->n,
                          file->places.count);
    }
    if (choice->number != 0 && file->metric == METRIC_EXPLICIT) {
        return FILE_ERROR(file, 0, error,
                          "--instance shifts coordinates, so for a distance matrix it must be 0");
    }
    if (!check_size(selection->n, error) ||
        !choose_depot(file, choice->depot, &selection->depot, error)) {
        return false;
    }
    if (file->salesman_count > 0) {
        selection->has_owners = take_endowment(selection, choice->m, error);
        if (selection->has_owners || !file->owners_yield) {
            return selection->has_owners;
        }
    }
    InstanceChoice stated = *choice;
    stated.m = choice->m == 0 && file->stated_m < selection->n ? file->stated_m : choice->m;
    return choose_salesmen(&stated, selection->n, &selection->m, error);
}

static void copy_matrix(const Selection *selection, Instance *instance) {
    size_t n = (size_t)instance->n;
    size_t file_n = (size_t)selection->file->places.count;
    instance->matrix = alloc_zeroed(n * n, sizeof(double));
    for (size_t from = 0; from < n; from++) {
        size_t row = (size_t)original_position(selection->depot, (int)from) * file_n;
        for (size_t to = 0; to < n; to++) {
            size_t column = (size_t)original_position(selection->depot, (int)to);
            double distance = selection->file->matrix[row + column];
            instance->matrix[from * n + to] = distance;
            if (to < from && distance != instance->matrix[to * n + from]) {
                instance->symmetric = false;
            }
        }
    }
}

static bool place_orders(const Selection *selection, Instance *instance, Error *error) {
    if (!selection->file->times[COLUMN_PLACED].present) {
        return FILE_ERROR(
            selection->file, 0, error,
            "--day file needs a list of cities with a column 'placed'; for this file, "
            "draw the times, as with --day 8h");
    }
    const Place **places = NEW_ARRAY(const Place *, instance->n);
    for (int c = 0; c < instance->n; c++) {
        places[c] = place_of(selection, c);
    }
    bool valid = times_place(selection->file, places, instance, error);
    free(places);
    return valid;
}

static Instance *from_file(CityFile *file, const InstanceChoice *choice, Error *error) {
    Selection selection = {.file = file};
    if (!select_cities(&selection, choice, error)) {
        return NULL;
    }
    const char *slash = strrchr(file->name, '/');
    const char *base_name = slash != NULL ? slash + 1 : file->name;
    char *source = text_is_utf8(base_name) ? alloc_string(base_name) : text_printable(base_name);
    Instance *instance = instance_new(source, selection.n, selection.m);
    free(source);
    instance->metric = file->metric;
    instance->has_positions = file->has_positions;
    int shift = choice->number % file->places.count;
    for (int c = 0; c < instance->n; c++) {
        const Place *place = place_of(&selection, c);
        City *city = &instance->cities[c];
        free(city->name);
        city->name = alloc_string(place->name);
        city->x = place->x;
        city->y = place_of(&selection, (c + shift) % file->places.count)->y;
        city->z = place->z;
        if (c != DEPOT && selection.has_owners) {
            city->first_owner = selection.salesman_of_rank[place->salesman];
            char **name = &instance->salesman_names[city->first_owner];
            *name = *name != NULL ? *name : alloc_string(place->owner);
        }
    }
    if (file->metric == METRIC_EXPLICIT) {
        copy_matrix(&selection, instance);
    }
    bool on_globe = file->metric == METRIC_GREAT_CIRCLE || file->metric == METRIC_GEO;
    snprintf(instance->unit, sizeof instance->unit, "%s",
             on_globe             ? "km"
             : file->unit != NULL ? file->unit
                                  : "");
    instance_set_starts(instance, choice->starts);
    if (choice->day.kind == DAY_FROM_FILE && !place_orders(&selection, instance, error)) {
        instance_free(instance);
        return NULL;
    }
    return instance;
}

static Instance *from_generator(const InstanceChoice *choice, Error *error) {
    int n = choice->n != 0 ? choice->n : DEFAULT_GENERATED_CITIES;
    int m = 0;
    int depot = DEPOT;
    if (choice->day.kind == DAY_FROM_FILE) {
        error_set(error, ERROR_USER,
                  "--day file needs --cities; for generated cities give a time, such as --day 8h");
        return NULL;
    }
    if (!check_size(n, error) || !choose_salesmen(choice, n, &m, error)) {
        return NULL;
    }
    if (choice->depot != NULL && !words_to_int(choice->depot, 0, n - 1, &depot, error)) {
        error_prefix(error, "--depot: generated cities are named by their numbers, and ");
        return NULL;
    }
    Instance *instance = generate_instance(choice->generator, n, m, choice->number);
    City *cities = instance->cities;
    for (int c = depot; c > DEPOT; c--) {
        /* Owners go by position, so they stay. */
        City moved = cities[c];
        cities[c] = cities[c - 1];
        cities[c - 1] = moved;
        cities[c - 1].first_owner = cities[c].first_owner;
        cities[c].first_owner = moved.first_owner;
    }
    instance_set_starts(instance, choice->starts);
    return instance;
}

static Instance *build(CityFile *file, const InstanceChoice *choice, Error *error) {
    if (choice->number < 0) {
        error_set(error, ERROR_USER, "--instance must not be negative");
        return NULL;
    }
    Instance *instance =
        file != NULL ? from_file(file, choice, error) : from_generator(choice, error);
    if (instance == NULL) {
        return NULL;
    }
    instance->number = choice->number;
    instance->distance_rule = choice->distance_rule;
    if (instance->metric == METRIC_EUCLIDEAN && choice->distance_rule == DISTANCE_TSPLIB &&
        (file == NULL || !file->never_rounded)) {
        instance->metric = METRIC_EUC_2D;
    }
    instance->ends = choice->ends;
    if (choice->day.kind == DAY_DRAWN) {
        instance_draw_day(instance, choice->day.span);
    }
    return instance;
}

Instance *instance_build(const CityFile *file, const InstanceChoice *choice, Error *error) {
    if (file == NULL) {
        return build(NULL, choice, error);
    }
    /* A copy that shares all but the notes. */
    CityFile draft = *file;
    draft.notes = (Buffer){0};
    Instance *instance = build(&draft, choice, error);
    if (instance != NULL && choice->notes != NULL) {
        file_note_choice(&draft, choice, instance);
        file_pass_notes(&draft, choice->notes);
    }
    buffer_free(&draft.notes);
    return instance;
}
