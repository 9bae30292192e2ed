/* CSV files of cities: a list of points, a table of legs from one city to another, or a matrix.
 *
 * csv.c finds the separator and the kind of table, and csv_block.c the extent of its numbers.
 * csv_list.c, csv_legs.c and csv_matrix.c each read one kind. */
#ifndef STORE_CITIES_CSV_H
#define STORE_CITIES_CSV_H

#include "store/cities/csv_rows.h"
#include "store/cities/header.h"

bool csv_cities_read(CityFile *file, const char *text, Error *error);

/* The rest is shared by those files. */

/* The table must begin within this many rows that are not empty. */
enum { ROWS_SEARCHED = 100 };

/* The extent of the rows from the first that holds numbers. */
typedef struct {
    RowStart start;
    RowStart above; /* the row before, if it has several cells; else `at` is NULL */
    int height;
    int left;                /* the first column in use */
    int width;               /* counted from `left` */
    int slope;               /* 1 if each row is one cell longer than the last, -1 if shorter */
    bool leads_with_numbers; /* the first column holds nothing else */
    bool counts_up;          /* and they are 0, 1, 2, ... or 1, 2, 3, ... */
} Block;

/* Counts no further than 2, which is also what a cell that holds a point counts for. */
int csv_numbers_in(const SheetRow *row);
/* Whether these cells are 0, 1, 2, ... or 1, 2, 3, ... */
bool csv_counts_up(const SheetRow *row, int left, int count);
/* A first line that counts the cities is checked and passed over. */
bool csv_find_block(CityFile *file, RowStart start, Block *block, Error *error);

/* `header.at` is NULL for none. `columns` holds what is known already. */
bool csv_read_list(CityFile *file, RowStart header, RowStart body, Columns columns, Error *error);
/* Says what the header lacks, and which `--columns` may do. Returns false. */
bool csv_refuse_header(const CityFile *file, const SheetRow *header, const SheetRow *sample,
                       const char *cause, Error *error);

bool csv_read_legs(CityFile *file, const SheetRow *header, RowStart body, Columns columns,
                   Error *error);

/* Whether the block is a square or a triangle, once names and totals are set aside. */
bool csv_is_matrix(const Block *block);
bool csv_read_matrix(CityFile *file, const Block *block, Error *error);

#endif
