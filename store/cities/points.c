#include "store/cities/points.h"

#include <math.h>

#include "sim/base/alloc.h"
#include "sim/base/words.h"
#include "store/cities/extras.h"
#include "store/cities/fleet_columns.h"
#include "store/cities/heading.h"
#include "store/cities/numbers.h"
#include "store/cities/order_ids.h"
#include "store/cities/point_cell.h"
#include "store/cities/time_columns.h"

typedef struct {
    CityFile *file;
    const Sheet *sheet;
    const Columns *columns;
    char mark;
    int depot_flag; /* a column that is headed `depot` */
} Reading;

static const char *axis_cell(const Reading *reading, const SheetRow *row, int axis) {
    const Columns *columns = reading->columns;
    return columns->pair != NO_PAIR ? sheet_cell(row, columns->of[columns->pair + axis]) : "";
}

static bool read_coordinate(const Reading *reading, const SheetRow *row, int axis, double *value,
                            Error *error) {
    static const char *const names[2][2] = {{"x", "y"}, {"the longitude", "the latitude"}};
    const Columns *columns = reading->columns;
    bool in_one_cell = columns->of[columns->pair] == columns->of[columns->pair + 1];
    const char *name = in_one_cell ? "the point" : names[columns->pair == COLUMN_LONGITUDE][axis];
    const char *cell = axis_cell(reading, row, axis);
    if (*cell == '\0') {
        return FILE_ERROR(reading->file, row->line, error, "%s is missing", name);
    }
    if (!in_one_cell) {
        return numbers_read(cell, reading->mark, value) ||
               FILE_ERROR(reading->file, row->line, error,
                          "%s is '%.60s', which is not a finite number", name, cell);
    }
    double both[2] = {0, 0};
    PointForm form = point_cell_read(cell, both);
    *value = both[form == POINT_BARE && columns->y_first ? !axis : axis];
    return form != POINT_NONE ||
           FILE_ERROR(reading->file, row->line, error,
                      "'%.60s' is not one point, such as POINT (10.75 59.91) or 59.91, 10.75",
                      cell);
}

static char *copy_or_null(const char *cell) {
    return *cell != '\0' ? alloc_string(cell) : NULL;
}

static bool read_point(const Reading *reading, const SheetRow *row, Error *error) {
    static const char *const depot[] = {"depot", NULL};
    static const char *const yes[] = {"1", "true", "yes", "y", "x", NULL};
    CityFile *file = reading->file;
    double position[2] = {NAN, NAN};
    bool is_blank = *axis_cell(reading, row, 0) == '\0' && *axis_cell(reading, row, 1) == '\0';
    for (int axis = 0; axis < 2 && !(is_blank && file_may_lack_positions(file)); axis++) {
        if (!read_coordinate(reading, row, axis, &position[axis], error) ||
            !file_check_coordinate(file, row->line, position[axis], error)) {
            return false;
        }
    }
    const int *of = reading->columns->of;
    const char *name = sheet_cell(row, of[COLUMN_NAME]);
    name = *name == '\0' && file->part == PART_FLEET ? sheet_cell(row, of[COLUMN_SALESMAN]) : name;
    const char *id = sheet_cell(row, of[COLUMN_ID]);
    name = *name == '\0' && *id == '\0' ? sheet_cell(row, of[COLUMN_DROPOFF]) : name;
    Place *place = file_add_place(file, row->line, *name ? name : id, file->places.count, error);
    if (place == NULL) {
        return false;
    }
    place->lacks_position = isnan(position[0]);
    place->x = place->lacks_position ? 0 : position[0];
    place->y = place->lacks_position ? 0 : position[1];
    file->has_positions = file->has_positions && !place->lacks_position;
    place->is_shared = row->is_shared;
    place->id = copy_or_null(id);
    place->owner = copy_or_null(sheet_cell(row, of[COLUMN_SALESMAN]));
    place->marked_as_depot =
        sheet_has_cell(row, depot) || words_find(yes, sheet_cell(row, reading->depot_flag)) >= 0;
    for (int role = COLUMN_PLACED; role < COLUMN_ROLES; role++) {
        place->cells[role] =
            file->wishes_used[role] ? copy_or_null(sheet_cell(row, of[role])) : NULL;
    }
    return of[COLUMN_ON] != of[COLUMN_OFF] || fleet_columns_split_shift(file, place, error);
}

static bool settle_mark(Reading *reading, Error *error) {
    Survey survey = {.of_degrees = reading->file->metric == METRIC_GREAT_CIRCLE};
    FOR_EACH(row, reading->sheet->rows) {
        for (int axis = 0; axis < 2; axis++) {
            numbers_survey(&survey, axis_cell(reading, row, axis), row->line);
            numbers_survey(&survey, sheet_cell(row, reading->columns->of[COLUMN_PICKUP_X + axis]),
                           row->line);
        }
    }
    return numbers_settle(&survey, reading->file, reading->sheet->separator, &reading->mark, error);
}

static void note_degrees(CityFile *file, const Sheet *sheet, const Columns *columns) {
    bool as_they_are = file_looks_like_degrees(file, false);
    if (!as_they_are && !file_looks_like_degrees(file, true)) {
        return;
    }
    file_note(file, file->places.items[0].line,
              "x and y look like degrees, but are read on the plane; for kilometres give "
              "%s--columns %s if x is the latitude",
              as_they_are ? "--coordinates degrees if x is the longitude, or " : "",
              header_wish(file, &sheet->header, COLUMN_LATITUDE, columns->of[COLUMN_X],
                          columns->of[COLUMN_Y])
                  .text);
}

static bool check_units(const Reading *reading, Error *error) {
    static const int roles[] = {COLUMN_X, COLUMN_Y, COLUMN_PICKUP_X, COLUMN_PICKUP_Y};
    const Unit *first = NULL;
    for (int i = 0; i < COUNT_OF(roles); i++) {
        int column = reading->columns->of[roles[i]];
        const Unit *unit = sheet_unit(reading->sheet, column, false);
        first = first != NULL ? first : unit;
        if (unit != NULL && unit != first) {
            return FILE_ERROR(reading->file, reading->sheet->header.line, error,
                              "column %d is in %s, but other coordinates are in %s; convert them "
                              "to one unit",
                              column + 1, unit->names[0], first->names[0]);
        }
    }
    return true;
}

static bool settle_surface(const Reading *reading, Error *error) {
    CityFile *file = reading->file;
    const Sheet *sheet = reading->sheet;
    bool open = file->metric == METRIC_EUCLIDEAN && !file->options.coordinates_given;
    if (open && reading->columns->may_be_degrees) {
        bool degrees = file_looks_like_degrees(file, false);
        file->metric = degrees ? METRIC_GREAT_CIRCLE : METRIC_EUCLIDEAN;
        file_note(file, file->places.items[0].line,
                  "the points are read %s; if they are not, give --coordinates %s",
                  degrees ? "as longitude and latitude" : "on the plane",
                  coordinates_names[!degrees]);
        open = false;
    }
    if (file->metric == METRIC_GREAT_CIRCLE) {
        return file_take_degrees(file, error);
    }
    const Unit *unit = sheet_unit(sheet, reading->columns->of[COLUMN_X], false);
    bool shared = unit == sheet_unit(sheet, reading->columns->of[COLUMN_Y], false);
    file->unit = unit != NULL && shared && !unit->is_time ? unit->names[0] : NULL;
    if (open && file->unit == NULL && !file_may_lack_positions(file)) {
        note_degrees(file, sheet, reading->columns);
    }
    return check_units(reading, error);
}

bool points_read(CityFile *file, const Sheet *sheet, Columns *columns, Error *error) {
    bool on_globe =
        columns->pair == COLUMN_LONGITUDE || file->options.coordinates == COORDINATES_DEGREES;
    file->metric = on_globe ? METRIC_GREAT_CIRCLE : METRIC_EUCLIDEAN;
    file->has_positions = true;
    Reading reading = {file, sheet, columns, '.', NO_COLUMN};
    for (int column = 0; column < sheet->header.width; column++) {
        const char *cell = sheet_cell(&sheet->header, column);
        bool flags = heading_equals(cell, "depot") || heading_equals(cell, "is_depot");
        reading.depot_flag = flags ? column : reading.depot_flag;
    }
    bool valid = settle_mark(&reading, error) && time_columns_survey(file, sheet, columns, error);
    file->times[COLUMN_PICKUP_X].mark = reading.mark;
    header_note_ignored(file, &sheet->header, columns);
    for (int i = 0; valid && i < sheet->rows.count; i++) {
        valid = read_point(&reading, &sheet->rows.items[i], error);
    }
    if (valid) {
        extras_keep(file, sheet, columns);
    }
    return valid && file_check_count(file, sheet->last_line, file->places.count, error) &&
           settle_surface(&reading, error) && order_ids_check(file, sheet, columns, error) &&
           (columns->of[COLUMN_SALESMAN] == NO_COLUMN || file->part == PART_FLEET ||
            file->options.fleet != NULL || salesmen_rank(file, error));
}
