/* Rows of cells, and a list of cities as such rows, whether it came from CSV or GeoJSON. */
#ifndef STORE_CITIES_SHEET_H
#define STORE_CITIES_SHEET_H

#include "sim/base/alloc.h"
#include "sim/base/buffer.h"
#include "sim/base/ints.h"
#include "store/cities/units.h"

/* {0} has no cells. */
typedef struct {
    const char *at; /* in a CSV text */
    int line;
    int count;      /* of its cells */
    int filled;     /* how many of them are not empty */
    int first;      /* the first that is not empty */
    int width;      /* one past the last that is not empty */
    bool is_shared; /* by all parts of a log */
    Buffer text;
    Ints offsets; /* up to `width` */
} SheetRow;

/* Appends a cell, without the blanks around it. */
void sheet_add_cell(SheetRow *row, const char *text, size_t length);
/* "" for any column that the row lacks, negative ones too. */
const char *sheet_cell(const SheetRow *row, int column);
/* Whether any cell is one of these words. */
bool sheet_has_cell(const SheetRow *row, const char *const *words);
/* Keeps its memory and its line. */
void sheet_clear_row(SheetRow *row);
void sheet_free_row(SheetRow *row);

typedef struct {
    SheetRow header; /* with no cells if there is none */
    SheetRow units;  /* likewise */
    LIST_OF(SheetRow) rows;
    const Unit *title_unit;
    const char *rest;  /* of a CSV text, after `last_line` */
    const char *fault; /* why reading stopped at that line, or NULL */
    int last_line;
    int most_rows;
    char separator;
    bool is_list; /* of cities or of legs, whose columns have roles */
} Sheet;

/* Appends a copy with no room to spare, since a matrix has millions of cells. */
void sheet_add_row(Sheet *sheet, const SheetRow *row);
/* Moves the first row out. */
void sheet_lift_row(Sheet *sheet, SheetRow *row);
void sheet_drop_rows(Sheet *sheet, int first, int count);
/* Empties it, so that the others keep their numbers. It must be the first in use. */
void sheet_drop_column(Sheet *sheet, int column);
/* The column's last cell that is not empty, or "". The first may be the depot's. */
const char *sheet_sample(const Sheet *sheet, int column);
/* From its heading, or from the row of units; or NULL. */
const Unit *sheet_unit(const Sheet *sheet, int column, bool only_times);
void sheet_free(Sheet *sheet);

#endif
