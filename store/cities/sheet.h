/* Rows of cells, and a list of cities as such rows, whether it came from CSV or GeoJSON. */
#ifndef STORE_CITIES_SHEET_H
#define STORE_CITIES_SHEET_H

#include "sim/base/buffer.h"
#include "sim/base/ints.h"

/* {0} has no cells. */
typedef struct {
    int line;
    int count;  /* of its cells */
    int filled; /* how many of them are not empty */
    int first;  /* the first that is not empty */
    int width;  /* one past the last that is not empty */
    Buffer text;
    Ints offsets; /* up to `width` */
} SheetRow;

/* Appends a cell, without the blanks around it. */
void sheet_add_cell(SheetRow *row, const char *text, size_t length);
/* "" for any column that the row lacks, negative ones too. */
const char *sheet_cell(const SheetRow *row, int column);
/* Keeps its memory and its line. */
void sheet_clear_row(SheetRow *row);
void sheet_free_row(SheetRow *row);

typedef struct {
    SheetRow header; /* with no cells if there is none */
    struct {
        SheetRow *items;
        int count;
        int capacity;
    } rows;
    char separator;
    int last_line;
} Sheet;

/* Takes over the row, and leaves it with no cells. */
void sheet_take_row(Sheet *sheet, SheetRow *row);
void sheet_free(Sheet *sheet);

#endif
