/* The distances of a table, which may carry its unit, as "1.2 km" does. All the cells are
 * surveyed, then settled, and only then read. */
#ifndef STORE_CITIES_DISTANCES_H
#define STORE_CITIES_DISTANCES_H

#include "store/cities/numbers.h"
#include "store/cities/sheet.h"
#include "store/cities/units.h"

/* {0} starts a survey. */
typedef struct {
    Survey survey;
    char mark;
    const Unit *unit; /* the heading's, or else the first that a cell has */
} Distances;

/* Whether the cell is a number, with a unit or without. */
bool distances_recognise(const char *cell);
/* That number, or 0 if there is none. */
double distances_value(const char *cell, char mark);
/* The same, where a point is taken to be decimal if it can be. */
double distances_glance(const char *cell);

void distances_survey(Distances *distances, const char *cell, int line);
/* Also sets the file's unit, from `headed` or else from the cells. */
bool distances_settle(Distances *distances, CityFile *file, char separator, const Unit *headed,
                      Error *error);
bool distances_read(const Distances *distances, const CityFile *file, const SheetRow *row,
                    int column, double *value, Error *error);

#endif
