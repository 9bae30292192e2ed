/* Both coordinates in one cell: "POINT (10.75 59.91)", as GIS programs write it with x first, or a
 * bare pair such as "59.91, 10.75" or "(3, 4)", whose order the cell does not tell. */
#ifndef STORE_CITIES_POINT_CELL_H
#define STORE_CITIES_POINT_CELL_H

#include "store/cities/sheet.h"

typedef enum { POINT_NONE, POINT_X_FIRST, POINT_BARE } PointForm;

PointForm point_cell_read(const char *cell, double values[2]);
/* The first column that holds a point, or -1. */
int point_cell_find(const SheetRow *row);
/* How many cells hold numbers, up to 2, which is also what a point counts for. */
int point_cell_numbers(const SheetRow *row);

#endif
