/* From a CityFile or a generator, and the user's choice, to an instance. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/text.h"
#include "sim/base/words.h"
#include "store/cities/live_day.h"
#include "store/cities/nodes.h"

enum { DEFAULT_GENERATED_CITIES = 37, DEFAULT_SALESMEN = 4 };

/* The part of a file that becomes the instance. */
typedef struct {
    CityFile *file;
    LIST_OF(const Place *) places; /* of all the cities, of which the instance takes the first n */
    bool has_depot;                /* else city 0 stands in for a centre that is yet to be found */
    int n;
    int m;
    bool with_pickups;
    bool has_owners;
    int salesman_of_rank[MAX_SALESMEN + 1]; /* the depot's row may name one more */
} Selection;

static bool is_pickup(const Selection *selection, const Place *place) {
    return selection->with_pickups && place->is_pickup;
}

static bool is_listed(const Selection *selection, int depot, int p) {
    const Place *place = &selection->file->places.items[p];
    return p != depot && (!place->is_extra || is_pickup(selection, place));
}

/* Marks `room` places: the first rows, each after its own pickup, and then any other pickups. */
static void take_first(const Selection *selection, int depot, int room, bool *taken) {
    const Places *places = &selection->file->places;
    for (int turn = 0; turn < 2 * places->count; turn++) {
        int p = turn % places->count;
        const Place *place = &places->items[p];
        if (!is_listed(selection, depot, p) || (turn == p && is_pickup(selection, place))) {
            continue;
        }
        const int both[] = {selection->with_pickups && place->link != NO_LINK ? place->link : p, p};
        for (int i = 0; i < 2 && room > 0; i++) {
            room -= both[i] != depot && !taken[both[i]];
            taken[both[i]] = true;
        }
    }
}

/* The depot comes first, then a fleet's starts and the pickups that have no row. The rest keep
 * their order, and those that `n` leaves out come last. `depot` is -1 for none. */
static void lay_out(Selection *selection, int depot, int n) {
    const CityFile *file = selection->file;
    const Place *places = file->places.items;
    selection->has_depot = depot >= 0;
    APPEND(&selection->places, &places[depot >= 0 ? depot : 0]);
    for (int s = 0; file->fleet != NULL && s < file->fleet->places.count; s++) {
        APPEND(&selection->places, &file->fleet->places.items[s]);
    }
    OWNED bool *taken = NEW_ARRAY(bool, file->places.count);
    take_first(selection, depot, n - selection->places.count, taken);
    for (int pass = 0; pass < 4; pass++) {
        for (int p = 0; p < file->places.count; p++) {
            if (is_listed(selection, depot, p) && taken[p] == (pass < 2) &&
                places[p].is_extra == (pass % 2 == 0)) {
                APPEND(&selection->places, &places[p]);
            }
        }
    }
}

static bool check_size(int n, const InstanceChoice *choice, Error *error) {
    int most = choice->day.kind != DAY_NONE ? MAX_DAY_CITIES : MAX_CITIES;
    if (n > most) {
        return USER_ERROR(error, "%d cities are over the limit of %d; take fewer with -n", n, most);
    }
    return n >= 2 || USER_ERROR(error, "-n counts the depot too, so it must be at least 2");
}

static bool choose_salesmen(const InstanceChoice *choice, int n, bool may_idle, int *m,
                            Error *error) {
    *m = choice->m != 0 ? choice->m : DEFAULT_SALESMEN;
    int most = choice->day.kind != DAY_NONE ? MAX_SALESMEN : MAX_PLANNED_SALESMEN;
    if (*m < 1 || *m > most) {
        return USER_ERROR(error, "%d salesmen are not between 1 and the limit of %d", *m, most);
    }
    return *m < n || may_idle ||
           USER_ERROR(error,
                      "%d salesmen%s are too many for %d cities: each needs one besides "
                      "the depot, so -m can be at most %d",
                      *m, choice->m == 0 ? " (the default)" : "", n, n - 1);
}

static bool answers_to(const char *own, const char *label, bool exactly) {
    return own != NULL && (exactly ? strcmp(own, label) == 0 : file_same_label(own, label));
}

static bool unknown_depot(const CityFile *file, const char *label, Error *error) {
    OWNED const char **names = NEW_ARRAY(const char *, file->places.count + 1);
    for (int p = 0; p < file->places.count; p++) {
        names[p] = file->places.items[p].name;
    }
    bool is_number = label[strspn(label, "0123456789")] == '\0';
    const char *suggestion = is_number ? NULL : words_suggest(names, label);
    return FILE_ERROR(file, 0, error, "--depot: no city has the name or id '%.200s'; %s '%.200s'%s",
                      label, suggestion != NULL ? "did you mean" : "the first is",
                      suggestion != NULL ? suggestion : names[0], suggestion != NULL ? "?" : "");
}

/* A table's depot may have a time too, but then it is 0 or the row says what it is. */
static bool begins_with_order(const CityFile *file, const InstanceChoice *choice) {
    const Place *first = &file->places.items[0];
    const char *placed = first->cells[COLUMN_PLACED];
    bool has_time = choice->day.kind == DAY_FROM_FILE && file->wishes_used[COLUMN_PLACED] &&
                    placed != NULL && strpbrk(placed, "123456789") != NULL;
    bool has_pickup = choice->pickups == PICKUPS_FILE && first->link != NO_LINK;
    bool is_logged =
        file_is_divided(file) && !first->is_shared && choice->day.kind == DAY_FROM_FILE;
    return (has_time || has_pickup || is_logged) && !first->is_pickup && !file_calls_depot(first);
}

/* Whether the first row has all that an order needs. */
static bool may_begin_with_order(const CityFile *file, const InstanceChoice *choice) {
    const Place *first = &file->places.items[0];
    const char *placed = first->cells[COLUMN_PLACED];
    return (choice->day.kind != DAY_FROM_FILE || (placed != NULL && *placed != '\0')) &&
           (choice->pickups != PICKUPS_FILE || first->link != NO_LINK) &&
           (file->salesman_count == 0 || first->salesman != NO_SALESMAN) &&
           !file_calls_depot(first);
}

/* With a fleet or a mast, or where the first row is an order, a row is the depot only if it says
 * so. */
static int usual_depot(CityFile *file, const InstanceChoice *choice) {
    bool is_order =
        begins_with_order(file, choice) || (choice->has_mast && may_begin_with_order(file, choice));
    if (file->states_depot || (file->fleet == NULL && !is_order)) {
        return file->depot;
    }
    file->states_depot = true; /* so that no note doubts the first row */
    for (int p = 0; p < file->places.count; p++) {
        const Place *place = &file->places.items[p];
        if (place->marked_as_depot && place->link == NO_LINK) {
            file_note(file, place->line, "'%.60s' is the depot, and no order", place->name);
            return p;
        }
    }
    if (file->fleet == NULL) {
        file_note(file, file->places.items[0].line,
                  "the first row is an order, so a depot is added at the most central place; "
                  "--depot NAME makes a row the depot instead");
    }
    return -1;
}

static bool choose_depot(CityFile *file, const InstanceChoice *choice, int *depot, Error *error) {
    const char *label = choice->depot;
    if (label == NULL) {
        *depot = usual_depot(file, choice);
        return file->second_depot_line == 0 ||
               FILE_ERROR(file, file->second_depot_line, error,
                          "a second depot, but the salesmen share one; choose it with --depot");
    }
    const Place *places = file->places.items;
    *depot = -1;
    for (int pass = 0; pass < 2 && *depot < 0; pass++) {
        for (int p = 0; p < file->places.count; p++) {
            if (!answers_to(places[p].name, label, pass == 0) &&
                !answers_to(places[p].id, label, pass == 0)) {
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
        const Place *place = selection->places.items[c];
        if (is_pickup(selection, place)) {
            continue;
        }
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

static bool count_salesmen(Selection *selection, const InstanceChoice *choice, Error *error) {
    const CityFile *file = selection->file;
    if (file->fleet != NULL) {
        selection->m = file->fleet->places.count;
        return true;
    }
    if (file->salesman_count > 0) {
        selection->has_owners = take_endowment(selection, choice->m, error);
        if (selection->has_owners || !file->owners_yield) {
            return selection->has_owners;
        }
    }
    InstanceChoice stated = *choice;
    stated.m = choice->m == 0 && file->stated_m < selection->n ? file->stated_m : choice->m;
    const Instance outline = {
        .each = file->each_value, .day = choice->day, .starts = choice->starts};
    return choose_salesmen(&stated, selection->n, instance_may_idle(&outline), &selection->m,
                           error);
}

/* A real day keeps its geography, and the number only seeds its draws or picks its part. */
static int shift_of(const CityFile *file, const InstanceChoice *choice) {
    return choice->day.kind == DAY_FROM_FILE || file->each_value != NULL ? 0 : choice->number;
}

static bool select_cities(Selection *selection, const InstanceChoice *choice, int shift,
                          Error *error) {
    CityFile *file = selection->file;
    int depot = 0;
    if (!choose_depot(file, choice, &depot, error)) {
        return false;
    }
    lay_out(selection, depot, choice->n);
    selection->n = choice->n != 0 ? choice->n : selection->places.count;
    if (selection->n > selection->places.count) {
        return FILE_ERROR(file, 0, error, "-n is %d, but the file has only %d cities", choice->n,
                          selection->places.count);
    }
    if (shift != 0 && file->metric >= METRIC_EXPLICIT) {
        return FILE_ERROR(file, 0, error, "--instance shifts coordinates, so %s it must be 0",
                          file->metric == METRIC_ROADS ? "on roads" : "for a distance matrix");
    }
    return check_size(selection->n, choice, error) && count_salesmen(selection, choice, error);
}

static void copy_matrix(const Selection *selection, Instance *instance) {
    const CityFile *file = selection->file;
    size_t n = (size_t)instance->n;
    OWNED int *rows = NEW_ARRAY(int, n);
    for (size_t c = 0; c < n; c++) {
        rows[c] = selection->places.items[c]->row;
    }
    instance->matrix = alloc_resize(instance->matrix, n * n, sizeof(double));
    instance->symmetric = true;
    for (size_t from = 0; from < n; from++) {
        const double *row = &file->matrix[(size_t)rows[from] * (size_t)file->matrix_size];
        for (size_t to = 0; to < n; to++) {
            double distance = instance->matrix[from * n + to] = row[rows[to]];
            if (to < from && distance != instance->matrix[to * n + from]) {
                instance->symmetric = false;
            }
        }
    }
}

static Instance *new_instance(const Selection *selection) {
    const CityFile *file = selection->file;
    const char *base_name = file->source != NULL ? file->source : basename(file->name);
    OWNED char *source =
        text_is_utf8(base_name) ? alloc_string(base_name) : text_printable(base_name);
    Instance *instance = instance_new(source, selection->n, selection->m);
    instance->metric = file->metric;
    instance->has_positions = file->has_positions;
    instance->in_degrees = file->in_degrees;
    instance->roads = file->options.network;
    instance->symmetric = instance->roads == NULL || instance->roads->symmetric;
    bool on_globe = file->metric == METRIC_GREAT_CIRCLE || file->metric == METRIC_GEO;
    snprintf(instance->unit, sizeof instance->unit, "%s",
             on_globe             ? "km"
             : file->unit != NULL ? file->unit
                                  : "");
    return instance;
}

static void copy_places(const Selection *selection, int shift, Instance *instance) {
    const Place *const *places = selection->places.items;
    for (int c = 0; c < instance->n; c++) {
        const Place *place = places[c];
        City *city = &instance->cities[c];
        free(city->name);
        city->name = alloc_string(place->name);
        city->x = place->x;
        city->y = places[(c + shift % selection->places.count) % selection->places.count]->y;
        city->z = place->z;
        city->node = instance->roads != NULL ? place->row : 0;
        city->is_pickup = is_pickup(selection, place) && (c != DEPOT || selection->has_depot);
        if (c != DEPOT && selection->has_owners && !city->is_pickup) {
            city->first_owner = selection->salesman_of_rank[place->salesman];
            char **name = &instance->salesman_names[city->first_owner];
            *name = *name != NULL ? *name : alloc_string(place->owner);
        }
    }
    if (instance->metric == METRIC_EXPLICIT) {
        copy_matrix(selection, instance);
    }
}

/* City 0 moves to the city with the least sum of distances, from a sample where they are many. */
static void find_centre(Selection *selection, Instance *instance) {
    int best = 1;
    double least = INFINITY;
    bool is_costly = instance->roads != NULL || instance->n > MAX_CITIES;
    int step = 1 + instance->n / (is_costly ? 200 : 500);
    for (int c = 1; c < instance->n; c += is_costly ? step : 1) {
        double sum = 0;
        for (int other = 1; other < instance->n; other += step) {
            sum += instance_distance(instance, c, other) + instance_distance(instance, other, c);
        }
        best = sum < least ? c : best;
        least = fmin(least, sum);
    }
    const City *middle = &instance->cities[best];
    City *centre = &instance->cities[DEPOT];
    free(centre->name);
    centre->name = alloc_string("centre");
    centre->x = middle->x;
    centre->y = middle->y;
    centre->z = middle->z;
    centre->node = middle->node;
    selection->places.items[DEPOT] = selection->places.items[best];
    if (instance->metric == METRIC_EXPLICIT) {
        copy_matrix(selection, instance);
    }
}

static bool apply_rules(CityFile *file, const Place *const *places, const InstanceChoice *choice,
                        Instance *instance, Error *error) {
    instance->number = choice->number;
    instance->distance_rule = choice->distance_rule;
    if (instance->metric == METRIC_EUCLIDEAN && choice->distance_rule == DISTANCE_TSPLIB &&
        !file->never_rounded) {
        instance->metric = METRIC_EUC_2D;
    }
    instance->ends = choice->ends;
    instance->day = choice->day;
    instance->pickups = choice->pickups;
    if (choice->day.kind != DAY_NONE) {
        instance->preparation = choice->preparation;
        instance->promise = choice->promise;
    }
    instance_copy_reading(instance, &file->options);
    instance->each_value = file->each_value != NULL ? alloc_string(file->each_value) : NULL;
    instance->starts = file->fleet != NULL ? STARTS_OWN : choice->starts;
    return live_day_fill(file, places, choice, instance, error);
}

static Instance *from_file(CityFile *file, const InstanceChoice *choice, int shift, Error *error) {
    Selection selection = {.file = file, .with_pickups = choice->pickups == PICKUPS_FILE};
    Instance *instance = NULL;
    if (select_cities(&selection, choice, shift, error)) {
        instance = new_instance(&selection);
        copy_places(&selection, shift, instance);
        if (!selection.has_depot) {
            find_centre(&selection, instance);
        }
        if (!apply_rules(file, selection.places.items, choice, instance, error)) {
            instance_free(instance);
            instance = NULL;
        }
    }
    free(selection.places.items);
    return instance;
}

/* Generated cities are laid out as a file's are. */
static Instance *from_generator(CityFile *draft, const InstanceChoice *choice, Error *error) {
    int starts = draft->fleet != NULL ? draft->fleet->places.count : 0;
    int count = choice->n != 0 ? choice->n - starts : DEFAULT_GENERATED_CITIES;
    if (!check_size(count + starts, choice, error)) {
        return NULL;
    }
    if (count < 2) {
        error_set(error, ERROR_USER, "-n counts the fleet's starts too, so it must be at least %d",
                  starts + 2);
        return NULL;
    }
    if (choice->depot != NULL && !words_to_int(choice->depot, 0, count - 1, &(int){0}, error)) {
        error_prefix(error, "--depot: generated cities are named by their numbers, and ");
        return NULL;
    }
    Instance *generated = generate_instance(choice->generator, count, 1, choice->number);
    if (choice->has_mast && choice->depot == NULL) {
        generated->cities[DEPOT].x = generated->cities[DEPOT].y =
            generator_middle(choice->generator);
    }
    draft->states_depot = true;
    for (int c = 0; c < count; c++) {
        const City *city = &generated->cities[c];
        APPEND(&draft->places, (Place){.name = city->name, .x = city->x, .y = city->y});
    }
    if (draft->options.network != NULL) {
        nodes_draw(draft, choice->number, choice->has_mast && choice->depot == NULL);
    } else {
        draft->source = generated->source;
        draft->has_positions = true;
    }
    Instance *instance = from_file(draft, choice, 0, error);
    free(draft->places.items);
    instance_free(generated);
    return instance;
}

/* What the choice needs of the file. */
static bool check_choice(const CityFile *file, const InstanceChoice *choice, Error *error) {
    if (choice->number < 0) {
        return USER_ERROR(error, "--instance must not be negative");
    }
    if (file->places.count == 0) {
        return (choice->day.kind != DAY_FROM_FILE ||
                USER_ERROR(error, "--day file needs --cities; for generated cities give a time, "
                                  "such as --day 8h")) &&
               (choice->pickups != PICKUPS_FILE ||
                USER_ERROR(
                    error,
                    "--pickups file needs --cities; for generated cities give depot or a number"));
    }
    return choice->day.kind != DAY_FROM_FILE || file->times[COLUMN_PLACED].present ||
           FILE_ERROR(file, 0, error,
                      "--day file needs a list of cities with a column 'placed'; for this file, "
                      "draw the times, as with --day 8h");
}

/* A copy with the first m rows, over again if they are too few. It owns only its list. */
static CityFile resize_fleet(const CityFile *fleet, int m) {
    CityFile resized = *fleet;
    resized.places = (Places){0};
    for (int s = 0; s < (m > 0 ? m : fleet->places.count); s++) {
        APPEND(&resized.places, fleet->places.items[s % fleet->places.count]);
    }
    return resized;
}

Instance *instance_build(const CityFile *file, const InstanceChoice *choice, Error *error) {
    /* A copy that shares all but the notes. */
    CityFile draft = file != NULL ? *file : (CityFile){.name = "generated cities"};
    draft.notes = (Buffer){0};
    CityFile fleet = draft.fleet != NULL ? resize_fleet(draft.fleet, choice->m) : (CityFile){0};
    draft.fleet = draft.fleet != NULL ? &fleet : NULL;
    bool is_generated = draft.places.count == 0;
    Instance *instance = !check_choice(&draft, choice, error) ? NULL
                         : is_generated
                             ? from_generator(&draft, choice, error)
                             : from_file(&draft, choice, shift_of(&draft, choice), error);
    if (instance != NULL && !is_generated) {
        file_note_choice(&draft, choice, instance);
    }
    if (instance != NULL && choice->notes != NULL) {
        file_pass_notes(&draft, choice->notes);
    }
    buffer_free(&draft.notes);
    free(fleet.places.items);
    return instance;
}

static bool has_column(const CityFile *file, ColumnRole role) {
    return file->log != NULL ? file->wishes_used[role] && file->log->columns.of[role] != NO_COLUMN
                             : file->times[role].present;
}

bool city_file_has_terms(const CityFile *file) {
    return has_column(file, COLUMN_PROMISED) || has_column(file, COLUMN_PROMISED_WITHIN) ||
           has_column(file, COLUMN_DEADLINE) || has_column(file, COLUMN_SIZE);
}

Duration city_file_longest_allowance(CityFile *file, InstanceChoice choice) {
    if (!has_column(file, COLUMN_DEADLINE)) {
        return 0;
    }
    choice = (InstanceChoice){.depot = choice.depot, .day = choice.day};
    choice.pickups = file->options.with_pickups ? PICKUPS_FILE : PICKUPS_NONE;
    Duration longest = 0;
    Error unused; /* it comes again if that instance is asked for */
    do {
        const CityFile *part = city_file_part(file, choice.number, &unused);
        choice.n =
            part != NULL && part->places.count >= MAX_DAY_CITIES - 1 ? MAX_DAY_CITIES - 1 : 0;
        choice.m = part != NULL && (part->salesman_count == 0 || part->owners_yield) ? 1 : 0;
        Instance *instance = part != NULL ? instance_build(part, &choice, &unused) : NULL;
        for (int c = 1; instance != NULL && c < instance->n; c++) {
            const City *city = &instance->cities[c];
            longest = instance_is_order(instance, c)
                          ? later(longest, later(1, city->deadline - city->placed))
                          : longest;
        }
        instance_free(instance);
    } while (++choice.number < city_file_count(file));
    return longest <= DURATION_MAX ? longest : 0;
}
