/* From rows that each hold one city to the file's places. */
#ifndef STORE_CITIES_POINTS_H
#define STORE_CITIES_POINTS_H

#include "store/cities/header.h"

/* `columns` has a pair of coordinates, unless the file may lack them. */
bool points_read(CityFile *file, const Sheet *sheet, Columns *columns, Error *error);

/* Turns the places' owners into ranks. In salesmen.c. */
bool salesmen_rank(CityFile *file, Error *error);

#endif
