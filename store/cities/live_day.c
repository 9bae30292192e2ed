#include "store/cities/live_day.h"

#include <math.h>
#include <string.h>

#include "sim/base/words.h"
#include "store/cities/numbers.h"
#include "store/cities/times.h"

/* Gives the cities that are no pickups to the salesmen in turn, unless the file names owners. */
static void deal(Instance *instance) {
    for (int c = 1, dealt = 0; c < instance->n; c++) {
        City *city = &instance->cities[c];
        bool is_dealt = instance->salesman_names[0] == NULL;
        city->first_owner = city->is_pickup ? -1
                            : is_dealt      ? dealt++ % instance->m
                                            : city->first_owner;
    }
    instance_set_starts(instance, instance->starts);
}

/* Under --pickups file, a row with neither a pickup nor a time is one at which nobody orders. */
static void mark_pickups(CityFile *file, const Place *const *places, Instance *instance) {
    Suspects idle = {0};
    bool by_rows = instance->pickups == PICKUPS_FILE && instance->day.kind == DAY_FROM_FILE;
    instance->cities[DEPOT].is_pickup |= instance->pickups == PICKUPS_DEPOT;
    for (int c = 1, left = instance->pickups; c < instance->n; c++) {
        if (!instance_is_order(instance, c)) {
            continue;
        }
        bool is_idle =
            by_rows && places[c]->link == NO_LINK && places[c]->cells[COLUMN_PLACED] == NULL;
        instance->cities[c].is_pickup = is_idle || left-- > 0;
        if (is_idle) {
            file_suspect(&idle, places[c]);
        }
    }
    file_note_suspects(file, &idle, 1,
                       "no time and no pickup, so taken to be a pickup, not an order");
}

static bool check_owners(const Instance *instance, Error *error) {
    bool owns[MAX_SALESMEN] = {false};
    int owners = 0;
    int orders = 0;
    for (int c = 1; c < instance->n; c++) {
        int owner = instance->cities[c].first_owner;
        orders += instance_is_order(instance, c);
        if (owner >= 0 && !owns[owner]) {
            owns[owner] = true;
            owners++;
        }
    }
    if (orders == 0) {
        return USER_ERROR(error,
                          "no order is left among the %d cities, which count the depot, the starts "
                          "and the pickups",
                          instance->n);
    }
    return owners == instance->m || instance_may_idle(instance) ||
           USER_ERROR(error,
                      "%d salesmen are too many: each needs a city that is neither the depot nor a "
                      "pickup, so -m can be at most %d",
                      instance->m, owners);
}

static void link_orders(CityFile *file, const Place *const *places, Instance *instance) {
    OWNED int *city_of = NEW_ARRAY(int, file->places.count); /* 1 more, so that 0 is none */
    for (int c = 0; c < instance->n; c++) {
        if (instance->cities[c].is_pickup) {
            city_of[places[c] - file->places.items] = c + 1;
        }
    }
    Suspects direct = {0};
    for (int c = 1; c < instance->n; c++) {
        const Place *place = places[c];
        if (instance_is_order(instance, c) && place->link != NO_LINK) {
            instance->cities[c].pickup = city_of[place->link] - 1;
        } else if (instance_is_order(instance, c)) {
            file_suspect(&direct, place);
        }
    }
    file_note_suspects(file, &direct, 1, "no pickup, so nothing is fetched before the visit");
}

static bool read_speed(CityFile *fleet, const Place *place, const Instance *instance, double *speed,
                       Error *error) {
    const TimeColumn *column = &fleet->times[COLUMN_SPEED];
    double stated = 0;
    const char *number = unit_split_speed(place->cells[COLUMN_SPEED], &(Amount){""}, &stated);
    if (!numbers_read(number, column->mark, speed) || *speed < 1e-6 || *speed > 1e12) {
        return FILE_ERROR(fleet, place->line, error, "the speed '%.60s' is not a number above 0",
                          place->cells[COLUMN_SPEED]);
    }
    stated = stated > 0 ? stated : unit_of_speed(column->heading);
    if (stated == 0 && strpbrk(column->heading, "([") != NULL) {
        return FILE_ERROR(fleet, place->line, error,
                          "the brackets of '%s' hold no unit of speed, such as km/h, mph or m/s",
                          column->heading);
    }
    if (!instance_convert_speed(instance, stated, speed, error)) {
        return FILE_BLAME(fleet, place->line, error);
    }
    if (stated == 0 && strcmp(instance->unit, "km") != 0) {
        file_note(fleet, 0, "the speeds are read as %s an hour",
                  *instance->unit != '\0' ? instance->unit : "units of distance");
    }
    return true;
}

static bool has_value(const char *cell) {
    static const char *const none[] = {"-",    "none",      "na",  "n/a", "nan",
                                       "null", "unlimited", "inf", NULL};
    return cell != NULL && words_find(none, cell) < 0;
}

static bool read_wages(CityFile *fleet, Instance *instance, Error *error) {
    for (int s = 0; s < instance->m; s++) {
        const Place *place = &fleet->places.items[s];
        const char *cell = place->cells[COLUMN_WAGE];
        double *wage = &instance->shifts[s].wage;
        if (has_value(cell) && (!numbers_read(cell, fleet->times[COLUMN_WAGE].mark, wage) ||
                                *wage < 1e-6 || *wage > 1e12)) {
            return FILE_ERROR(fleet, place->line, error,
                              "the wage '%.60s' is not a bare number above 0", cell);
        }
    }
    return true;
}

static bool read_vehicles(CityFile *fleet, bool has_sizes, Instance *instance, Error *error) {
    const char *heading = fleet->times[COLUMN_CAPACITY].heading;
    if (!has_sizes && strpbrk(heading, "([") != NULL && strcasestr(heading, "order") == NULL) {
        file_note(fleet, 0, "'%s' is read as a number of orders, which have no size", heading);
    }
    instance->shifts = NEW_ARRAY(Shift, instance->m);
    for (int s = 0; s < instance->m; s++) {
        const Place *place = &fleet->places.items[s];
        const char *cell = place->cells[COLUMN_CAPACITY];
        double capacity = 0;
        if (has_value(cell) &&
            (!numbers_read(cell, fleet->times[COLUMN_CAPACITY].mark, &capacity) ||
             capacity != floor(capacity) || capacity < 1)) {
            return FILE_ERROR(fleet, place->line, error,
                              "the capacity '%.60s' is not a whole number of orders from 1 up",
                              cell);
        }
        instance->shifts[s] =
            (Shift){.off = NEVER, .capacity = (int)fmin(capacity, has_sizes ? 1e9 : MAX_CITIES)};
        instance->salesman_names[s] = fleet->has_labels ? alloc_string(place->name) : NULL;
        if (has_value(place->cells[COLUMN_SPEED]) &&
            !read_speed(fleet, place, instance, &instance->shifts[s].speed, error)) {
            return false;
        }
    }
    return true;
}

static Duration with_tail(const CityFile *file, Duration time) {
    return time + file->pickup_tail < DURATION_MAX ? time + file->pickup_tail : DURATION_MAX;
}

static bool finish_shifts(const CityFile *file, Instance *instance, Error *error) {
    for (int s = 0; s < instance->m; s++) {
        Shift *shift = &instance->shifts[s];
        const Place *place = &file->fleet->places.items[s];
        /* In a part of a log, a shift may begin before the clock starts, or even end before. */
        if (shift->on < 0 || (shift->off <= 0 && file_is_divided(file))) {
            shift->on = later(shift->on, 0);
            shift->off = later(shift->off, 1);
        }
        if (shift->off <= shift->on) {
            return FILE_ERROR(file->fleet, place->line, error,
                              "the shift of '%.60s' ends %s it begins%s", place->name,
                              shift->off < shift->on ? "before" : "when",
                              strchr(place->cells[COLUMN_OFF], ':') != NULL
                                  ? "; write 3:00 as 15:00 after noon, or as 27:00 after midnight"
                                  : "");
        }
        shift->off = shift->off == NEVER ? NEVER : with_tail(file, shift->off);
    }
    return true;
}

static bool can_be_served(const Instance *instance, const City *order, Duration patience) {
    for (int s = 0; instance->shifts != NULL && s < instance->m; s++) {
        const Shift *shift = &instance->shifts[s];
        if (shift->off > order->placed && shift->off >= order->ready &&
            (patience == 0 || shift->on <= order->placed + patience)) {
            return true;
        }
    }
    return instance->shifts == NULL;
}

static void finish_orders(CityFile *file, const Place *const *places, Duration patience,
                          Instance *instance) {
    Suspects early = {0};
    Suspects unserved = {0};
    for (int c = 1; c < instance->n; c++) {
        City *city = &instance->cities[c];
        if (!instance_is_order(instance, c)) {
            continue;
        }
        if (city->pickup != NO_PICKUP && city->ready < city->placed) {
            file_suspect(&early, places[c]);
        }
        city->ready =
            city->pickup == NO_PICKUP
                ? 0
                : with_tail(file, city->ready > city->placed ? city->ready : city->placed);
        if (!can_be_served(instance, city, patience)) {
            file_suspect(&unserved, places[c]);
        }
    }
    file_note_suspects(file, &early, 1,
                       "ready before being placed, so taken to be ready when placed");
    file_note_suspects(file, &unserved, 1, "no shift can serve this, so it will be missed");
}

static bool read_sizes(const CityFile *file, const Place *const *places, int capacity,
                       Instance *instance, Error *error) {
    int most = 0;
    for (int s = 0; s < instance->m; s++) {
        int own = instance->shifts != NULL ? instance->shifts[s].capacity : 0;
        own = own > 0 ? own : capacity > 0 ? capacity : MAX_ORDER_SIZE;
        most = own > most ? own : most;
    }
    for (int c = 1; instance->day.kind != DAY_NONE && c < instance->n; c++) {
        const char *cell = instance_is_order(instance, c) ? places[c]->cells[COLUMN_SIZE] : NULL;
        double size = 1;
        if (cell != NULL && (!numbers_read(cell, file->times[COLUMN_SIZE].mark, &size) ||
                             size != floor(size) || size < 1 || size > MAX_ORDER_SIZE)) {
            return FILE_ERROR(file, places[c]->line, error,
                              "the size '%.60s' is not a whole number from 1 to %d; --select can "
                              "scale and round sizes",
                              cell, MAX_ORDER_SIZE);
        }
        if (size > most) {
            return FILE_ERROR(file, places[c]->line, error,
                              "no salesman can carry the size %.0f, since the greatest capacity is "
                              "%d; --select can leave such orders out",
                              size, most);
        }
        instance->cities[c].size = (int)size;
    }
    return true;
}

static bool check_shared(const CityFile *file, const Place *const *places, const Instance *instance,
                         Error *error) {
    for (int c = 1; instance->day.kind != DAY_NONE && c < instance->n; c++) {
        if (places[c]->is_shared && instance_is_order(instance, c)) {
            return FILE_ERROR(file, places[c]->line, error,
                              "this order lacks the time or the value by which --hours and --each "
                              "go; --select can leave it out");
        }
    }
    return true;
}

/* The fleet is copied for the same reason as the file: its notes depend on the choice. */
static bool read_day(CityFile *file, const Place *const *places, const InstanceChoice *choice,
                     Instance *instance, Error *error) {
    bool has_fleet = file->fleet != NULL;
    CityFile fleet = has_fleet ? *file->fleet : (CityFile){0};
    fleet.notes = (Buffer){0};
    if (instance->pickups == PICKUPS_FILE) {
        link_orders(file, places, instance);
    }
    bool valid =
        check_shared(file, places, instance, error) &&
        (!has_fleet || read_vehicles(&fleet, file->times[COLUMN_SIZE].present, instance, error)) &&
        (!has_fleet || !choice->has_wage || read_wages(&fleet, instance, error)) &&
        read_sizes(file, places, choice->capacity, instance, error) &&
        times_place(file, &fleet, places, instance, error) &&
        (!has_fleet || finish_shifts(file, instance, error));
    if (valid) {
        finish_orders(file, places, choice->patience, instance);
    }
    file_pass_notes(&fleet, &file->notes);
    buffer_free(&fleet.notes);
    return valid;
}

static void copy_extras(const Place *const *places, Instance *instance) {
    for (int c = 1; instance->day.kind != DAY_NONE && c < instance->n; c++) {
        City *city = &instance->cities[c];
        bool is_own =
            instance_is_order(instance, c) || (city->is_start && instance->shifts != NULL);
        city->extra = is_own && places[c]->extra != NULL ? alloc_string(places[c]->extra) : NULL;
    }
}

bool live_day_fill(CityFile *file, const Place *const *places, const InstanceChoice *choice,
                   Instance *instance, Error *error) {
    deal(instance);
    if (instance->pickups != PICKUPS_NONE || file->fleet != NULL) {
        mark_pickups(file, places, instance);
        deal(instance);
        if (!check_owners(instance, error)) {
            return false;
        }
    }
    if (instance->pickups != PICKUPS_FILE) {
        instance_draw_pickups(instance);
    }
    if (choice->day.kind == DAY_DRAWN) {
        instance_draw_day(instance, choice->day.span);
    }
    bool valid = read_day(file, places, choice, instance, error);
    copy_extras(places, instance);
    return valid;
}
