/* The columns of a fleet that only their cells can tell: a place, and a shift in one cell. */
#ifndef STORE_CITIES_FLEET_COLUMNS_H
#define STORE_CITIES_FLEET_COLUMNS_H

#include "store/cities/header.h"
#include "store/cities/moment.h"

/* The sheet has rows. A column of whole shifts becomes both `on` and `off`. */
bool fleet_columns_choose(const CityFile *file, const Sheet *sheet, Columns *columns, Error *error);
/* Cuts such a column's cell, as 11:00-14:00, in two. */
bool fleet_columns_split_shift(const CityFile *file, Place *place, Error *error);
/* Where the second half of a cell such as 11:00-14:00 begins, and the length of the first. */
const char *fleet_columns_find_end(const char *cell, size_t *length, Moment ends[2]);

#endif
