/* The rows of a CSV text, one at a time, so that a large matrix is never held as text twice.
 * Empty rows are passed over, and cells are trimmed. */
#ifndef STORE_CITIES_CSV_ROWS_H
#define STORE_CITIES_CSV_ROWS_H

#include "store/cities/file.h"
#include "store/cities/sheet.h"

/* Where reading starts: the beginning of a row. With ' ', any run of blanks separates. */
typedef struct {
    const char *at;
    int line;
    char separator;
} RowStart;

typedef struct {
    RowStart start; /* of the current row */
    RowStart next;
    SheetRow row;
    const char *fault; /* why reading stopped before the end, or NULL */

    bool complete;
    struct csv_parser *parser;
} Rows;

Rows rows_open(RowStart start);
/* Opens, and moves to the first row. That has no cells if `start.at` is NULL. */
Rows rows_first(RowStart start);
/* False at the end of the text, or at a fault. */
bool rows_next(Rows *rows);
void rows_close(Rows *rows);
/* Closes, and turns a fault into an error. Returns false after a fault or if `so_far` is. */
bool rows_finish(Rows *rows, const CityFile *file, bool so_far, Error *error);

#endif
