/* The columns that have no role, kept for users' programs. */
#ifndef STORE_CITIES_EXTRAS_H
#define STORE_CITIES_EXTRAS_H

#include "store/cities/header.h"

/* Gives the place of each of the sheet's rows its `extra`. `mark` is the decimal mark of a column
 * that does not show its own. */
void extras_keep(CityFile *file, const Sheet *sheet, const Columns *columns, char mark);

#endif
