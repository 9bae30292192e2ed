#include "store/cities/point_cell.h"

#include <string.h>
#include <strings.h>

#include "store/cities/distances.h"

static bool take(const char **at, const char *word) {
    bool found = strncasecmp(*at, word, strlen(word)) == 0;
    *at += found ? strlen(word) : 0;
    return found;
}

static bool take_number(const char **at, double *value) {
    size_t length = strspn(*at, "+-.0123456789eE");
    *at += length;
    return file_read_number(*at - length, length, value);
}

PointForm point_cell_read(const char *cell, double values[2]) {
    const char *at = cell;
    if (take(&at, "SRID=")) {
        at += strspn(at, "0123456789;");
    }
    /* R writes a point of its package sf as c(x, y). */
    bool x_first = take(&at, "POINT") || take(&at, "MULTIPOINT") || take(&at, "c(");
    at += strspn(at, x_first ? " ZMzm(" : " ([");
    if (!take_number(&at, &values[0])) {
        return POINT_NONE;
    }
    size_t gap = strspn(at, " ,");
    at += gap;
    if (gap == 0 || !take_number(&at, &values[1])) {
        return POINT_NONE;
    }
    /* A height, and a measure, are ignored. */
    at += x_first ? strspn(at, " +-.0123456789eE") : 0;
    if (at[strspn(at, " )]")] != '\0') {
        return POINT_NONE;
    }
    return x_first ? POINT_X_FIRST : numbers_recognise(cell) ? POINT_NONE : POINT_BARE;
}

int point_cell_find(const SheetRow *row) {
    double point[2];
    for (int column = row->first; column < row->width; column++) {
        if (point_cell_read(sheet_cell(row, column), point) != POINT_NONE) {
            return column;
        }
    }
    return -1;
}

int point_cell_numbers(const SheetRow *row) {
    int count = 0;
    double point[2];
    for (int column = row->first; column < row->width && count < 2; column++) {
        const char *cell = sheet_cell(row, column);
        count += distances_recognise(cell) ? 1 : point_cell_read(cell, point) != POINT_NONE ? 2 : 0;
    }
    return count < 2 ? count : 2;
}
