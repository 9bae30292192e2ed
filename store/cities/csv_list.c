/* Matches a header to the rows below it, beyond doubt or not at all. */
#include <string.h>

#include "store/cities/csv.h"
#include "store/cities/heading.h"
#include "store/cities/numbers.h"
#include "store/cities/order_log.h"
#include "store/cities/point_cell.h"
#include "store/cities/points.h"

const SheetRow *csv_sample(const Sheet *sheet) {
    const SheetRow *widest = NULL;
    FOR_EACH(row, sheet->rows) {
        if ((widest == NULL || row->width > widest->width) && point_cell_numbers(row) > 0) {
            widest = row;
        }
    }
    return widest != NULL ? widest : &sheet->header;
}

/* Any two numbers could be passed off as x and y, so only what looks like degrees is offered. */
bool csv_refuse_header(const CityFile *file, const Sheet *sheet, const char *cause, Error *error) {
    const SheetRow *header = &sheet->header;
    const SheetRow *sample = csv_sample(sheet);
    OWNED Ints numbers = {0};
    OWNED Ints fine = {0};
    for (int column = sample->first; column < sample->width; column++) {
        const char *cell = sheet_cell(sample, column);
        double value = 0;
        if (numbers_glance(cell, &value)) {
            ints_push(&numbers, column);
        }
        if (value != 0 && strcspn(cell, ".,") <= 4 && strlen(cell) > strcspn(cell, ".,") + 3) {
            ints_push(&fine, column);
        }
    }
    if (fine.count == 2 && file->part != PART_MATRIX) {
        return FILE_ERROR(
            file, header->line, error,
            "%s If column '%s' is the latitude, give --columns %s; if it is the longitude, "
            "--columns %s",
            cause, header_name(header, fine.items[0]).text,
            header_wish(file, header, COLUMN_LATITUDE, fine.items[0], fine.items[1]).text,
            header_wish(file, header, COLUMN_LONGITUDE, fine.items[0], fine.items[1]).text);
    }
    static const char *const roles[] = {
        "lat and lon, or x and y; or, if each row is a leg, from, to and distance",
        "fleet.lat and fleet.lon, fleet.x and fleet.y, or fleet.place",
        "matrix.from, matrix.to and matrix.distance"};
    OWNED char *list = header_list(header, &numbers);
    return FILE_ERROR(
        file, header->line, error, "%s With --columns ROLE=COLUMN, say which columns are %s%s%s",
        cause, roles[file->part], numbers.count > 0 ? ". Those with numbers are " : "", list);
}

static bool may_be_left_out(const Columns *columns, int column) {
    bool may = column == columns->of[COLUMN_SALESMAN];
    for (int role = COLUMN_PLACED; role < COLUMN_ROLES; role++) {
        may = may || column == columns->of[role];
    }
    return may;
}

static bool check_cell_counts(CityFile *file, const Sheet *sheet, const Columns *columns, int width,
                              Error *error) {
    int count = sheet->header.count > 0 ? sheet->header.count : width;
    bool noted = false;
    FOR_EACH(row, sheet->rows) {
        if (row->width > count && point_cell_numbers(row) > 0) {
            return FILE_ERROR(file, row->line, error, TOO_MANY_CELLS, row->width, count);
        }
        int lacking = row->count;
        while (may_be_left_out(columns, lacking)) {
            lacking++;
        }
        if (lacking >= width || point_cell_numbers(row) < 2 || noted) {
            continue;
        }
        /* Between spaces, an empty cell leaves no trace. Only a last word may safely be absent. */
        if (sheet->separator == ' ' &&
            (lacking + 1 < width || columns->of[COLUMN_NAME] != lacking) &&
            sheet->header.count > 0 && row != &sheet->rows.items[0]) {
            return FILE_ERROR(file, row->line, error,
                              "only %d cells for %d columns, and nothing shows which are missing",
                              row->count, width);
        }
        noted = true;
        file_note(file, row->line,
                  "only %d cells for %d columns; the last are taken to be the empty ones",
                  row->count, width);
    }
    return true;
}

/* Only its heading can tell the order of a bare pair of numbers. */
static bool match_point(CityFile *file, const Sheet *sheet, const SheetRow *sample,
                        Columns *columns, Error *error) {
    int column = point_cell_find(sample);
    double point[2];
    bool is_bare = point_cell_read(sheet_cell(sample, column), point) == POINT_BARE;
    Heading heading = heading_read(sheet_cell(&sheet->header, column));
    bool in_degrees = heading.word_role == COLUMN_LATITUDE ||
                      heading.word_role == COLUMN_LONGITUDE ||
                      strncmp(heading.text, "latl", 4) == 0 || strcmp(heading.text, "lonlat") == 0;
    if (is_bare && !in_degrees && strcmp(heading.text, "xy") != 0) {
        return FILE_ERROR(file, sample->line, error,
                          "nothing says which number comes first in '%.60s'; give them in that "
                          "order, as in --columns %s or --columns %s",
                          sheet_cell(sample, column),
                          header_wish(file, &(SheetRow){0}, COLUMN_LATITUDE, column, column).text,
                          header_wish(file, &(SheetRow){0}, COLUMN_X, column, column).text);
    }
    columns->pair = in_degrees ? COLUMN_LONGITUDE : COLUMN_X;
    columns->of[columns->pair] = columns->of[columns->pair + 1] = column;
    columns->y_first = heading.word_role == COLUMN_LATITUDE || strncmp(heading.text, "lat", 3) == 0;
    columns->may_be_degrees = !is_bare;
    return header_match(file, &sheet->header, sample->count, columns, error);
}

/* pandas and R put names in a first column with no heading. */
static void match_unheaded_names(const Sheet *sheet, const SheetRow *sample, Columns *columns) {
    int column = sample->first;
    const char *heading = sheet_cell(&sheet->header, column);
    if (columns->of[COLUMN_NAME] == NO_COLUMN && !columns_use(columns, column) &&
        (*heading == '\0' || strcmp(heading, "Unnamed: 0") == 0) &&
        !numbers_recognise(sheet_cell(sample, column))) {
        columns->of[COLUMN_NAME] = column;
    }
}

bool csv_read_list(CityFile *file, Sheet *sheet, Columns columns, Error *error) {
    const SheetRow *sample = csv_sample(sheet);
    int width = sheet->header.width > 0 ? sheet->header.width : sample->width;
    if (!header_match(file, &sheet->header, width > sample->width ? width : sample->width, &columns,
                      error) ||
        (columns.pair == NO_PAIR && point_cell_find(sample) >= 0 &&
         !match_point(file, sheet, sample, &columns, error))) {
        return false;
    }
    if (columns.pair == NO_PAIR && !file_may_lack_positions(file)) {
        return csv_refuse_header(file, sheet, "no coordinates are named.", error);
    }
    if (columns.pair == COLUMN_FROM) {
        return csv_read_legs(file, sheet, columns, error);
    }
    match_unheaded_names(sheet, sample, &columns);
    return check_cell_counts(file, sheet, &columns, width, error) &&
           (file_is_divided(file) && sheet->rows.count > 0
                ? order_log_divide(file, sheet, &columns, error)
                : points_read(file, sheet, &columns, error));
}
