/* CSV files of cities: a list of points, a table of legs from one city to another, or a matrix.
 *
 * csv_rows.c splits the text into a sheet, csv_repairs.c clears away what is not the table, and
 * csv.c finds the separator and the kind of table. csv_list.c, csv_legs.c and csv_matrix.c each
 * read one kind. */
#ifndef STORE_CITIES_CSV_H
#define STORE_CITIES_CSV_H

#include "store/cities/header.h"

bool csv_cities_read(CityFile *file, const char *text, Error *error);

/* The rest is shared by those files. */

/* Reads up to `most` rows that are not empty. Cells are trimmed. With ' ', any run of blanks
 * separates. */
Sheet csv_load(const char *text, char separator, int most);
/* Reads on, for as long as `take` returns true, and keeps no row. */
void csv_scan(Sheet *sheet, bool (*take)(void *context, const SheetRow *row), void *context);
/* Turns its fault, if any, into an error. */
bool csv_check(const CityFile *file, const Sheet *sheet, Error *error);

/* Finds the header, and leaves in the rows only the table below it. */
bool csv_repair(CityFile *file, Sheet *sheet, Error *error);

/* The extent of a sheet's rows. */
typedef struct {
    int height;
    int left;  /* the first column in use */
    int width; /* counted from `left` */
    int slope; /* 1 if each row is one cell longer than the last, -1 if shorter */
} Block;

Block csv_measure(const Sheet *sheet, int top);
/* Whether `count` cells are 0, 1, 2, ... or 1, 2, 3, ..., along a row or `down` a column. */
bool csv_counts_up(const SheetRow *row, int column, int count, bool down);

/* `columns` holds what is known already. A log takes the sheet. */
bool csv_read_list(CityFile *file, Sheet *sheet, Columns columns, Error *error);
/* Says what the header lacks, and which `--columns` may do. Returns false. */
bool csv_refuse_header(const CityFile *file, const Sheet *sheet, const char *cause, Error *error);
/* The first row of the greatest width among those that hold numbers, or else the header. */
const SheetRow *csv_sample(const Sheet *sheet);

bool csv_read_legs(CityFile *file, const Sheet *sheet, Columns columns, Error *error);

/* Whether the rows are a square or a triangle, once names are set aside. */
bool csv_is_matrix(const Sheet *sheet);
bool csv_read_matrix(CityFile *file, const Sheet *sheet, Error *error);

#endif
