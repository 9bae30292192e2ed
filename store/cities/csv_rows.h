/* The rows of a CSV text, one at a time, so that a large matrix is never held as text twice.
 * Empty rows are passed over, and cells are trimmed. */
#ifndef STORE_CITIES_CSV_ROWS_H
#define STORE_CITIES_CSV_ROWS_H

#include "sim/base/ints.h"
#include "store/cities/file.h"

/* Where reading starts: the beginning of a row. With ' ', any run of spaces separates. */
typedef struct {
    const char *at;
    int line;
    char separator;
} RowStart;

typedef struct {
    RowStart start; /* of the current row */
    RowStart next;
    int count;         /* of its cells */
    int filled;        /* how many of them are not empty */
    int first;         /* the first that is not empty */
    int width;         /* one past the last that is not empty */
    const char *fault; /* why reading stopped before the end, or NULL */

    Buffer cells;
    Ints offsets;
    bool complete;
    struct csv_parser *parser;
} Rows;

Rows rows_open(RowStart start);
/* False at the end of the text, or at a fault. */
bool rows_next(Rows *rows);
/* "" for any column that the row lacks, negative ones too. Valid until the next row. */
const char *rows_cell(const Rows *rows, int column);
void rows_close(Rows *rows);
/* Closes, and turns a fault into an error. Returns false after a fault or if `so_far` is. */
bool rows_finish(Rows *rows, const CityFile *file, bool so_far, Error *error);

#endif
