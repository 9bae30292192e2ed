#include "store/cities/json.h"

#include <math.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/decimal.h"
#include "sim/base/words.h"
#include "store/cities/heading.h"
#include "store/cities/points.h"

#define BLANKS " \t\n"

enum { MOST_PROPERTIES = 200 };

/* jansson keeps no lines, so they are found by searching the text in step with it. */
typedef struct {
    const char *at;
    int line;
} Cursor;

static int line_of_next(Cursor *cursor, const char *text) {
    const char *found = strstr(cursor->at, text);
    for (; found != NULL && cursor->at <= found; cursor->at++) {
        cursor->line += *cursor->at == '\n';
    }
    return cursor->line;
}

bool json_cities_recognise(const char *text) {
    text += strspn(text, BLANKS);
    if (*text != '{' && *text != '[') {
        return false;
    }
    char next = text[1 + strspn(text + 1, BLANKS)];
    return next != '\0' && strchr("\"{[}]", next) != NULL;
}

static const char *text_at(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text != NULL ? text : "";
}

static void add_text(SheetRow *row, const char *text) {
    sheet_add_cell(row, text, strlen(text));
}

static void add_value(SheetRow *row, const json_t *value) {
    add_text(row, json_is_number(value)   ? decimal_exact(json_number_value(value)).text
                  : json_is_string(value) ? json_string_value(value)
                  : json_is_true(value)   ? "true"
                                          : "");
}

/* Its coordinates, or NULL for any other geometry. Some programs wrap each point in a list. */
static const json_t *point_of(const json_t *feature) {
    const json_t *geometry = json_object_get(feature, "geometry");
    const json_t *coordinates = json_object_get(geometry, "coordinates");
    if (strcmp(text_at(geometry, "type"), "MultiPoint") == 0 && json_array_size(coordinates) == 1) {
        return json_array_get(coordinates, 0);
    }
    return strcmp(text_at(geometry, "type"), "Point") == 0 ? coordinates : NULL;
}

/* The points' properties become columns, after two for the coordinates. */
static json_t *property_names(const json_t *features) {
    json_t *names = json_object();
    for (size_t i = 0; i < json_array_size(features); i++) {
        const json_t *feature = json_array_get(features, i);
        if (point_of(feature) != NULL && json_object_size(names) < MOST_PROPERTIES) {
            json_object_update(names, json_object_get(feature, "properties"));
        }
    }
    return names;
}

/* A feature's own id counts as a property, unless it has one of that name. */
static void move_ids(const json_t *features) {
    for (size_t i = 0; i < json_array_size(features); i++) {
        json_t *feature = json_array_get(features, i);
        json_t *own = json_pack("{sO*}", "id", json_object_get(feature, "id"));
        json_t *properties = json_object_get(feature, "properties");
        const char *key = NULL;
        const json_t *value = NULL;
        json_object_foreach(properties, key, value) {
            if (heading_equals(key, "id")) {
                json_object_clear(own);
            }
        }
        json_object_update(own, properties);
        json_object_set_new(feature, "properties", own);
    }
}

static void fill_sheet(CityFile *file, const json_t *features, Cursor cursor, Sheet *sheet) {
    move_ids(features);
    json_auto_t *names = property_names(features);
    const char *name = NULL;
    const json_t *value = NULL;
    add_text(&sheet->header, "");
    add_text(&sheet->header, "");
    json_object_foreach(names, name, value) {
        add_text(&sheet->header, name);
    }
    for (size_t i = 0; i < json_array_size(features); i++) {
        const json_t *feature = json_array_get(features, i);
        SheetRow row = {.line = sheet->last_line = line_of_next(&cursor, "\"geometry\"")};
        if (point_of(feature) == NULL) {
            file_note(file, row.line, "feature %zu is not a point, and is ignored", i + 1);
            continue;
        }
        add_value(&row, json_array_get(point_of(feature), 0));
        add_value(&row, json_array_get(point_of(feature), 1));
        json_object_foreach(names, name, value) {
            add_value(&row, json_object_get(json_object_get(feature, "properties"), name));
        }
        sheet_add_row(sheet, &row);
        sheet_free_row(&row);
    }
}

static bool read_features(CityFile *file, const json_t *root, Cursor cursor, Error *error) {
    /* Files from before RFC 7946 may name a projection. */
    const char *crs = text_at(json_object_get(json_object_get(root, "crs"), "properties"), "name");
    bool projected = *crs != '\0' && !strstr(crs, "CRS84") && !strstr(crs, "4326") &&
                     !strstr(crs, "4258") && !strstr(crs, "4269");
    bool chosen = file->options.coordinates_given;
    Columns columns = columns_none();
    columns.pair = chosen || projected ? COLUMN_X : COLUMN_LONGITUDE;
    columns.of[columns.pair] = 0;
    columns.of[columns.pair + 1] = 1;
    Sheet sheet = {.separator = ',', .header.line = 1};
    fill_sheet(file, json_object_get(root, "features"), cursor, &sheet);
    bool valid = header_match(file, &sheet.header, sheet.header.count, &columns, error) &&
                 (columns.pair != COLUMN_FROM ||
                  FILE_ERROR(file, 0, error, "--columns: points have no from and to")) &&
                 points_read(file, &sheet, &columns, error);
    sheet_free(&sheet);
    return valid;
}

static bool read_table_row(CityFile *file, const json_t *row, int from, Error *error) {
    int n = file->places.count;
    int line = file->places.items[from].line;
    if (json_array_size(row) != (size_t)n) {
        return FILE_ERROR(file, line, error,
                          "the table has %d rows, but %zu cells in row %d; ask for the same places "
                          "as sources and as destinations",
                          n, json_array_size(row), from + 1);
    }
    double longest = 0;
    for (int to = 0; to < n; to++) {
        const json_t *cell = json_array_get(row, (size_t)to);
        if (to != from && !json_is_number(cell)) {
            return FILE_ERROR(
                file, line, error,
                "the table has no number from place %d to place %d; where there is no "
                "road, give a large one",
                from, to);
        }
        *file_distance(file, from, to) = to != from ? json_number_value(cell) : 0;
        if (*file_distance(file, from, to) < 0) {
            return FILE_ERROR(file, line, error,
                              "the cell from place %d to place %d is negative, %g; where there is "
                              "no road, give a large number",
                              from, to, json_number_value(cell));
        }
        if (!file_check_distance(file, line, *file_distance(file, from, to), error)) {
            return false;
        }
        longest = fmax(longest, *file_distance(file, from, to));
    }
    /* Not every service names its places, but the diagonal shows whether they are the same. */
    double own = json_number_value(json_array_get(row, (size_t)from));
    return own <= longest / 20 ||
           FILE_ERROR(file, line, error,
                      "source %d is %g away from destination %d; ask for the same places, in the "
                      "same order, as sources and as destinations",
                      from, own, from);
}

static bool read_waypoints(CityFile *file, const json_t *root, Error *error) {
    const json_t *sources = json_object_get(root, "sources");
    const json_t *destinations = json_object_get(root, "destinations");
    file->has_positions = true;
    for (int p = 0; p < file->places.count; p++) {
        const json_t *at = json_object_get(json_array_get(sources, (size_t)p), "location");
        const json_t *to = json_object_get(json_array_get(destinations, (size_t)p), "location");
        Place *place = &file->places.items[p];
        if (at != NULL && to != NULL && !json_equal(at, to)) {
            return FILE_ERROR(file, place->line, error,
                              "source %d is not destination %d; ask for the same places as both", p,
                              p);
        }
        file->has_positions = file->has_positions && json_array_size(at) >= 2;
        place->x = json_number_value(json_array_get(at, 0));
        place->y = json_number_value(json_array_get(at, 1));
        if (!file_check_coordinate(file, place->line, place->x, error) ||
            !file_check_coordinate(file, place->line, place->y, error)) {
            return false;
        }
    }
    file->in_degrees = file->has_positions;
    return true;
}

/* Valhalla's default is kilometres, and the others' metres. */
static const char *unit_of_distances(const json_t *root) {
    const char *const stated[] = {
        text_at(json_object_get(json_object_get(root, "metadata"), "query"), "units"),
        text_at(root, "distance_units"), text_at(root, "units"),
        json_object_get(root, "sources_to_targets") != NULL ? "km" : "m"};
    const Unit *unit = NULL;
    for (int i = 0; unit == NULL; i++) {
        unit = unit_named(stated[i], strlen(stated[i]), false);
    }
    return unit->names[0];
}

static void note_estimates(CityFile *file, const json_t *root, Cursor cursor) {
    const json_t *cells = json_object_get(root, "fallback_speed_cells");
    const json_t *first = json_array_get(cells, 0);
    if (first != NULL) {
        file_note(
            file, line_of_next(&cursor, "fallback_speed_cells"),
            "fallback_speed_cells: the server found no road for %zu of the cells, such as from "
            "place %g to place %g, and estimated them from the straight line",
            json_array_size(cells), json_number_value(json_array_get(first, 0)),
            json_number_value(json_array_get(first, 1)));
    }
}

static bool read_table(CityFile *file, const json_t *root, Cursor cursor, Error *error) {
    static const char *const times[] = {"durations", "duration", "times", "time", NULL};
    const char *wished = file->wishes.heading[COLUMN_DISTANCE];
    bool has_distances = json_object_get(root, "distances") != NULL;
    bool timed = *wished != '\0' ? words_find(times, wished) >= 0 : !has_distances;
    const char *key = timed ? "durations" : *wished != '\0' ? wished : "distances";
    const json_t *table = json_object_get(root, key);
    const json_t *names = json_object_get(root, "origin_addresses");
    note_estimates(file, root, cursor);
    int line = line_of_next(&cursor, key);
    if (!json_is_array(table)) {
        return FILE_ERROR(file, line, error, "the file has no table of '%s'", key);
    }
    if (*wished == '\0' && has_distances && json_object_get(root, "durations") != NULL) {
        file_note(file, line, "the distances are read; for the times, give --columns %s",
                  file_cure(file, "distance=durations").text);
    }
    file->wishes_used[COLUMN_DISTANCE] = true;
    file->unit = timed ? "s" : unit_of_distances(root);
    file->metric = METRIC_EXPLICIT;
    bool valid = file_check_count(file, line, (long long)json_array_size(table), error);
    line_of_next(&cursor, "[");
    for (size_t p = 0; valid && p < json_array_size(table); p++) {
        const char *name = json_string_value(json_array_get(names, p));
        valid = file_add_place(file, line_of_next(&cursor, "["), name != NULL ? name : "",
                               (long long)p, error) != NULL;
    }
    if (valid) {
        file_start_matrix(file, file->places.count);
    }
    for (int from = 0; valid && from < file->places.count; from++) {
        valid = read_table_row(file, json_array_get(table, (size_t)from), from, error);
    }
    return valid && read_waypoints(file, root, error);
}

bool json_cities_read(CityFile *file, const char *text, Error *error) {
    json_error_t fault;
    json_auto_t *root = json_loads(text, JSON_DECODE_INT_AS_REAL, &fault);
    if (root == NULL) {
        return FILE_ERROR(file, fault.line, error, "not valid JSON: %s", fault.text);
    }
    Cursor cursor = {text, 1};
    if (json_is_array(json_object_get(root, "features"))) {
        return read_features(file, root, cursor, error);
    }
    json_auto_t *table = json_table_unify(root);
    if (json_object_get(table, "distances") != NULL ||
        json_object_get(table, "durations") != NULL) {
        return read_table(file, table, cursor, error);
    }
    return FILE_ERROR(
        file, 1, error,
        "this JSON is not one of those that are read: a GeoJSON FeatureCollection of "
        "points, or a matrix from OSRM, openrouteservice, GraphHopper, Valhalla or Google");
}
