/* Reads rows that each hold one city. */
#include <math.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/words.h"
#include "store/cities/csv.h"
#include "store/cities/csv_numbers.h"

typedef struct {
    CityFile *file;
    const Columns *columns;
    ColumnRole across; /* COLUMN_X or COLUMN_LONGITUDE; the next role is the other axis */
    char mark;
    bool noted_short_row;
} Reading;

static const char *axis_cell(const Reading *reading, const Rows *row, int axis) {
    return rows_cell(row, reading->columns->of[(int)reading->across + axis]);
}

static bool is_unit(const char *cell) {
    static const char *const units[] = {
        "-",  "m",     "km",  "mi",      "metres",          "meters",   "miles", "mm",
        "cm", "units", "deg", "degrees", "decimal degrees", "\xc2\xb0", NULL,
    };
    char bare[24] = "";
    cell += strspn(cell, "([");
    size_t length = strcspn(cell, ")]");
    memcpy(bare, cell, length < sizeof bare ? length : 0);
    return words_find(units, bare) >= 0;
}

/* A comment, or units under the header. */
static bool is_remark(const Reading *reading, const Rows *row) {
    const char *across = axis_cell(reading, row, 0);
    const char *up = axis_cell(reading, row, 1);
    if (rows_cell(row, 0)[0] == '#' && row->count < reading->columns->width) {
        return !numbers_recognise(across) && !numbers_recognise(up);
    }
    return reading->file->places.count == 0 && is_unit(across) && is_unit(up);
}

/* A shop may be called Total, so the sums must agree too. */
static bool is_totals(const Reading *reading, const Rows *row, const double position[2]) {
    static const char *const labels[] = {"total", "totals", "total:", "grand total", "sum", NULL};
    int column = row->first;
    while (column < row->width && words_find(labels, rows_cell(row, column)) < 0) {
        column++;
    }
    const Places *places = &reading->file->places;
    if (column == row->width || places->count < 2) {
        return false;
    }
    double miss[2] = {position[0], position[1]};
    for (int p = 0; p < places->count; p++) {
        miss[0] -= places->items[p].x;
        miss[1] -= places->items[p].y;
    }
    return hypot(miss[0], miss[1]) <= 1e-3 * hypot(position[0], position[1]);
}

static bool read_position(const Reading *reading, const Rows *row, double position[2],
                          Error *error) {
    static const char *const names[] = {"x", "y", "the longitude", "the latitude"};
    const CityFile *file = reading->file;
    int line = row->start.line;
    for (int axis = 0; axis < 2; axis++) {
        const char *name = names[(int)reading->across + axis];
        const char *cell = axis_cell(reading, row, axis);
        if (*cell == '\0') {
            return FILE_ERROR(file, line, error, "%s is missing", name);
        }
        if (!numbers_read(cell, reading->mark, &position[axis])) {
            return FILE_ERROR(file, line, error, "%s is '%.60s', which is not a finite number",
                              name, cell);
        }
        if (!file_check_coordinate(file, line, position[axis], error)) {
            return false;
        }
    }
    return true;
}

static bool check_degrees(const CityFile *file, const Place *place, Error *error) {
    if (fabs(place->y) > 90) {
        return FILE_ERROR(file, place->line, error, "the latitude %.10g is not between -90 and 90",
                          place->y);
    }
    return (place->x >= -180 && place->x <= 360) ||
           FILE_ERROR(file, place->line, error, "the longitude %.10g is not between -180 and 360",
                      place->x);
}

static bool check_cell_count(Reading *reading, const Rows *row, Error *error) {
    const Columns *columns = reading->columns;
    if (row->width > columns->count) {
        return FILE_ERROR(reading->file, row->start.line, error,
                          "%d cells, but the table has %d columns; quote any cell that holds the "
                          "separator",
                          row->width, columns->count);
    }
    bool lacks_only_salesman =
        row->count + 1 == columns->width && row->count == columns->of[COLUMN_SALESMAN];
    if (row->count < columns->width && !lacks_only_salesman && !reading->noted_short_row) {
        reading->noted_short_row = true;
        file_note(reading->file, row->start.line,
                  "only %d cells for %d columns; the last are taken to be the empty ones",
                  row->count, columns->width);
    }
    return true;
}

static bool read_point(Reading *reading, const Rows *row, Error *error) {
    CityFile *file = reading->file;
    if (is_remark(reading, row)) {
        file_note(file, row->start.line, "this row is not a city, and is ignored");
        return true;
    }
    double position[2];
    if (!check_cell_count(reading, row, error) || !read_position(reading, row, position, error)) {
        return false;
    }
    if (is_totals(reading, row, position)) {
        file_note(file, row->start.line, "this row of totals is ignored");
        return true;
    }
    const char *name = rows_cell(row, reading->columns->of[COLUMN_NAME]);
    const char *id = rows_cell(row, reading->columns->of[COLUMN_ID]);
    const char *owner = rows_cell(row, reading->columns->of[COLUMN_SALESMAN]);
    Place *place =
        file_add_place(file, row->start.line, *name ? name : id, file->places.count, error);
    if (place == NULL) {
        return false;
    }
    place->x = position[0];
    place->y = position[1];
    place->id = *id != '\0' ? alloc_string(id) : NULL;
    place->owner = *owner != '\0' ? alloc_string(owner) : NULL;
    return file->metric != METRIC_GREAT_CIRCLE || check_degrees(file, place, error);
}

static bool settle_mark(Reading *reading, RowStart start, Error *error) {
    Survey survey = {0};
    Rows rows = rows_open(start);
    for (int count = 0; count <= MAX_FILE_CITIES && rows_next(&rows); count++) {
        /* A row with too many cells is refused later, and for that. */
        for (int axis = 0; axis < 2 && rows.width <= reading->columns->count; axis++) {
            numbers_survey(&survey, axis_cell(reading, &rows, axis), rows.start.line);
        }
    }
    return rows_finish(&rows, reading->file, true, error) &&
           numbers_settle(&survey, reading->file, start.separator, &reading->mark, error);
}

bool csv_read_points(CityFile *file, RowStart start, const Columns *columns, Error *error) {
    bool on_globe = columns->of[COLUMN_LONGITUDE] != NO_COLUMN;
    file->metric = on_globe ? METRIC_GREAT_CIRCLE : METRIC_EUCLIDEAN;
    file->has_positions = true;
    Reading reading = {file, columns, on_globe ? COLUMN_LONGITUDE : COLUMN_X, '.', false};
    bool valid = settle_mark(&reading, start, error);
    Rows rows = rows_open(start);
    while (valid && rows_next(&rows)) {
        valid = read_point(&reading, &rows, error);
    }
    return rows_finish(&rows, file, valid, error) &&
           file_check_count(file, rows.next.line - 1, file->places.count, error) &&
           (columns->of[COLUMN_SALESMAN] == NO_COLUMN || csv_rank_salesmen(file, error));
}
