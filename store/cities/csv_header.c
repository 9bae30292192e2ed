/* Finds columns by their headings, whatever the case, punctuation and bracketed units. */
#include <ctype.h>
#include <string.h>

#include "sim/base/words.h"
#include "store/cities/csv.h"

enum { MOST_HEADINGS = 16, MOST_LISTED = 8 };

/* Of several headings for the name or the id, the earlier one here wins. */
static const char *const headings[COLUMN_ROLES][MOST_HEADINGS] = {
    [COLUMN_X] = {"x", "xcoord", "xcoordinate", "coordx", "xpos", "posx", "easting"},
    [COLUMN_Y] = {"y", "ycoord", "ycoordinate", "coordy", "ypos", "posy", "northing"},
    [COLUMN_LONGITUDE] = {"longitude", "lon", "lng", "long", "longitudedeg", "londeg"},
    [COLUMN_LATITUDE] = {"latitude", "lat", "latitudedeg", "latdeg"},
    [COLUMN_SALESMAN] = {"salesman", "salesmen", "salesperson", "salesmanid", "salesmanname"},
    [COLUMN_NAME] = {"name", "cityname", "stopname", "customername", "label", "stop", "customer",
                     "place", "location", "site", "address", "city", "town"},
    [COLUMN_ID] = {"id", "cityid", "stopid", "customerid", "nodeid", "node", "no", "custno",
                   "number", "index"},
};

typedef struct {
    char text[32];
} Heading;

static Heading heading_of(const char *cell) {
    Heading heading = {""};
    size_t length = 0;
    for (; *cell != '\0' && length + 1 < sizeof heading.text; cell++) {
        bool wide_bracket = strncmp(cell, "\xef\xbc\x88", 3) == 0;
        if (length > 0 && (*cell == '(' || *cell == '[' || wide_bracket)) {
            break;
        }
        if (strncmp(cell, "\xc2\xa0", 2) == 0 || strncmp(cell, "\xc2\xb0", 2) == 0) {
            cell++; /* a no-break space or a degree sign */
        } else if (isalnum((unsigned char)*cell) || (unsigned char)*cell >= 0x80) {
            heading.text[length++] = *cell;
        }
    }
    return heading;
}

static int rank_in(ColumnRole role, const char *cell) {
    return words_find(headings[role], heading_of(cell).text);
}

static int find_column(const Rows *row, ColumnRole role) {
    int best = NO_COLUMN;
    int best_rank = MOST_HEADINGS;
    for (int column = row->first; column < row->width; column++) {
        int rank = rank_in(role, rows_cell(row, column));
        if (rank >= 0 && rank < best_rank) {
            best = column;
            best_rank = rank;
        }
    }
    return best;
}

static bool has_pair(const Rows *row, ColumnRole first) {
    return find_column(row, first) != NO_COLUMN && find_column(row, first + 1) != NO_COLUMN;
}

Columns csv_no_columns(void) {
    Columns columns = {0};
    for (int role = 0; role < COLUMN_ROLES; role++) {
        columns.of[role] = NO_COLUMN;
    }
    return columns;
}

bool csv_is_header(const Rows *row) {
    return has_pair(row, COLUMN_X) || has_pair(row, COLUMN_LONGITUDE);
}

static bool check_unique(const CityFile *file, const Rows *row, ColumnRole role, int chosen,
                         Error *error) {
    for (int column = row->first; chosen != NO_COLUMN && column < row->width; column++) {
        int rank = rank_in(role, rows_cell(row, column));
        bool rival = role < COLUMN_NAME ? rank >= 0 : rank == rank_in(role, rows_cell(row, chosen));
        if (column != chosen && rival) {
            return FILE_ERROR(file, row->start.line, error,
                              "columns %d and %d both give the %s; rename one", chosen + 1,
                              column + 1, headings[role][0]);
        }
    }
    return true;
}

static bool is_used(const Columns *columns, int column) {
    for (int role = 0; role < COLUMN_ROLES; role++) {
        if (columns->of[role] == column) {
            return true;
        }
    }
    return false;
}

/* The heading of `role` that `cell` may be a misspelling of, or NULL. */
static const char *meant_as(ColumnRole role, const char *cell) {
    const char *const main_heading[] = {headings[role][0], NULL};
    return rank_in(role, cell) < 0 ? words_suggest(main_heading, heading_of(cell).text) : NULL;
}

static void note_ignored(CityFile *file, const Rows *row, const Columns *columns) {
    Buffer list = {0};
    int count = 0;
    bool near_salesman = false;
    for (int column = row->first; column < row->width; column++) {
        const char *cell = rows_cell(row, column);
        if (*cell == '\0' || is_used(columns, column)) {
            continue;
        }
        near_salesman = near_salesman || meant_as(COLUMN_SALESMAN, cell) != NULL;
        if (++count <= MOST_LISTED) {
            buffer_printf(&list, "%s'%.60s'", count > 1 ? ", " : "", cell);
        }
    }
    if (count > 0) {
        bool suggest = near_salesman && columns->of[COLUMN_SALESMAN] == NO_COLUMN;
        file_note(file, row->start.line, "ignored column%s: %s%s%s", count > 1 ? "s" : "",
                  buffer_text(&list), count > MOST_LISTED ? " and more" : "",
                  suggest ? "; did you mean 'salesman'?" : "");
    }
    buffer_free(&list);
}

bool csv_read_header(CityFile *file, const Rows *row, Columns *columns, Error *error) {
    bool on_globe = has_pair(row, COLUMN_LONGITUDE);
    if (on_globe && has_pair(row, COLUMN_X)) {
        return FILE_ERROR(file, row->start.line, error,
                          "both x and y and latitude and longitude; rename the pair not to use");
    }
    *columns = csv_no_columns();
    columns->count = row->count;
    columns->width = row->width;
    for (ColumnRole role = 0; role < COLUMN_ROLES; role++) {
        bool other_pair = role < COLUMN_SALESMAN && (role >= COLUMN_LONGITUDE) != on_globe;
        columns->of[role] = other_pair ? NO_COLUMN : find_column(row, role);
        if (!check_unique(file, row, role, columns->of[role], error)) {
            return false;
        }
    }
    note_ignored(file, row, columns);
    return true;
}

void csv_explain_header(const CityFile *file, const Rows *row, const Block *below, Error *error) {
    for (int column = row->first; column < row->width; column++) {
        for (ColumnRole role = COLUMN_LONGITUDE; role <= COLUMN_LATITUDE; role++) {
            const char *meant = meant_as(role, rows_cell(row, column));
            if (meant != NULL) {
                file_error(file, row->start.line, error,
                           "unknown column '%.60s'; did you mean '%s'?", rows_cell(row, column),
                           meant);
                return;
            }
        }
    }
    for (ColumnRole role = COLUMN_X; role <= COLUMN_LATITUDE; role++) {
        if (find_column(row, role) != NO_COLUMN) {
            file_error(file, row->start.line, error,
                       "the header has a column for %s but none for %s", headings[role][0],
                       headings[role ^ 1][0]);
            return;
        }
    }
    file_error(file, row->start.line, error,
               "the header names neither x and y nor latitude and longitude, and the %d by %d "
               "cells below it are not a square matrix",
               below->height, below->width);
}
