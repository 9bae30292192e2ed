/* A routing service's matrix. Each service's answer is first brought into the form of OSRM's. */
#include <jansson.h>
#include <string.h>

#include "store/cities/json.h"

/* The number for one leg, whether it is 540, {"value": 540} or "540s"; or else null. */
static json_t *amount_of(const json_t *leg, const char *const *keys) {
    for (; *keys != NULL; keys++) {
        json_t *value = json_object_get(leg, *keys);
        value = json_is_object(value) ? json_object_get(value, "value") : value;
        const char *text = json_string_value(value);
        double number = json_number_value(value);
        if (json_is_number(value) ||
            (text != NULL && file_read_number(text, strcspn(text, "s"), &number))) {
            return json_real(number);
        }
    }
    return json_null();
}

/* Google's Routes API leaves out a number that is 0. */
static bool omits_zero(const json_t *leg) {
    const char *condition = json_string_value(json_object_get(leg, "condition"));
    const char *duration = json_string_value(json_object_get(leg, "duration"));
    return condition != NULL ? strcmp(condition, "ROUTE_EXISTS") == 0
                             : duration != NULL && strcmp(duration, "0s") == 0 &&
                                   json_object_size(json_object_get(leg, "status")) == 0;
}

/* Leaves the key out if no leg has such a number. */
static void add_table(json_t *root, const char *key, const json_t *rows, const char *const *keys) {
    json_auto_t *table = json_array();
    bool found = false;
    for (size_t from = 0; from < json_array_size(rows); from++) {
        const json_t *legs = json_array_get(rows, from);
        legs = json_is_object(legs) ? json_object_get(legs, "elements") : legs;
        json_t *row = json_array();
        for (size_t to = 0; to < json_array_size(legs); to++) {
            json_array_append_new(row, amount_of(json_array_get(legs, to), keys));
            found = found || json_is_number(json_array_get(row, to));
            if (json_is_null(json_array_get(row, to)) && omits_zero(json_array_get(legs, to))) {
                json_array_set_new(row, to, json_real(0));
            }
        }
        json_array_append_new(table, row);
    }
    if (found) {
        json_object_set(root, key, table);
    }
}

/* Google's Routes API lists the legs in any order, and leaves out an index of 0. */
static json_t *rows_of_legs(const json_t *legs) {
    size_t n = 0;
    while ((n + 1) * (n + 1) <= json_array_size(legs)) {
        n++;
    }
    json_t *rows = json_array();
    for (size_t cell = 0; n * n == json_array_size(legs) && cell < n * n; cell++) {
        if (cell % n == 0) {
            json_array_append_new(rows, json_array());
        }
        json_array_append_new(json_array_get(rows, cell / n), json_null());
    }
    for (size_t i = 0; i < json_array_size(legs); i++) {
        json_t *leg = json_array_get(legs, i);
        double from = json_number_value(json_object_get(leg, "originIndex"));
        double to = json_number_value(json_object_get(leg, "destinationIndex"));
        if (from >= 0 && from < (double)n && to >= 0 && to < (double)n) {
            json_array_set(json_array_get(rows, (size_t)from), (size_t)to, leg);
        }
    }
    return rows;
}

json_t *json_table_unify(json_t *answer) {
    static const char *const lengths[] = {"distance", "distanceMeters", NULL};
    static const char *const times[] = {"duration", "time", NULL};
    json_t *root =
        json_is_array(answer) ? json_pack("{so}", "rows", rows_of_legs(answer)) : json_copy(answer);
    json_t *rows = json_object_get(root, "sources_to_targets"); /* Valhalla */
    if (json_is_object(rows)) {
        json_object_update(root, json_incref(rows));
        json_decref(rows);
    } else {
        rows = rows != NULL ? rows : json_object_get(root, "rows"); /* Google */
        add_table(root, "distances", rows, lengths);
        add_table(root, "durations", rows, times);
    }
    if (json_object_get(root, "times") != NULL) { /* GraphHopper */
        json_object_set(root, "durations", json_object_get(root, "times"));
    }
    return root;
}
