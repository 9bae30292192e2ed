/* CSV files of cities: a list of points, with a header or without, or a square matrix.
 *
 * csv.c finds the separator and the kind of table. csv_header.c knows the columns' names, and
 * csv_points.c, csv_salesmen.c and csv_matrix.c read the rows. */
#ifndef STORE_CITIES_CSV_H
#define STORE_CITIES_CSV_H

#include "store/cities/csv_rows.h"

bool csv_cities_read(CityFile *file, const char *text, Error *error);

/* The rest is shared by those files. */

typedef enum {
    COLUMN_X,
    COLUMN_Y,
    COLUMN_LONGITUDE,
    COLUMN_LATITUDE,
    COLUMN_SALESMAN,
    COLUMN_NAME,
    COLUMN_ID,
    COLUMN_ROLES,
} ColumnRole;

enum { NO_COLUMN = -1 };

typedef struct {
    int of[COLUMN_ROLES];
    int count; /* no row may have more cells */
    int width; /* nor, without a note, fewer than these */
} Columns;

/* The extent of the rows from the first that holds numbers. */
typedef struct {
    RowStart start;
    RowStart above; /* the row before, if it has several cells; else `at` is NULL */
    int height;
    int left;                /* the first column in use */
    int width;               /* counted from `left` */
    bool leads_with_numbers; /* the first column holds nothing else */
    bool counts_up;          /* and they are 0, 1, 2, ... or 1, 2, 3, ... */
} Block;

Columns csv_no_columns(void);
/* Whether the row names x and y, or latitude and longitude. */
bool csv_is_header(const Rows *row);
bool csv_read_header(CityFile *file, const Rows *row, Columns *columns, Error *error);
/* Says what the row lacks to be a header. */
void csv_explain_header(const CityFile *file, const Rows *row, const Block *below, Error *error);

bool csv_read_points(CityFile *file, RowStart start, const Columns *columns, Error *error);
/* Turns the places' owners into ranks. */
bool csv_rank_salesmen(CityFile *file, Error *error);

/* Whether the block is square, once a row and a column of names are set aside. */
bool csv_is_square(const Block *block);
bool csv_read_matrix(CityFile *file, const Block *block, Error *error);

#endif
