/* The column `placed`. Its cells are kept as text until an instance is built, since only then is it
 * known which rows are orders. */
#ifndef STORE_CITIES_TIMES_H
#define STORE_CITIES_TIMES_H

#include "store/cities/header.h"

/* Fills in file->times, or refuses a table without that column. */
bool times_survey(CityFile *file, const Sheet *sheet, const Columns *columns, Error *error);
/* The row's time, with its date if that has a column of its own. To be freed. */
char *times_text(const SheetRow *row, const Columns *columns);
/* Sets each order's `placed`. `places` has each city's. */
bool times_place(const CityFile *file, const Place *const *places, Instance *instance,
                 Error *error);

#endif
