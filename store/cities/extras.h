/* Cells without a role as numbers or texts, for users' programs and queries. */
#ifndef STORE_CITIES_EXTRAS_H
#define STORE_CITIES_EXTRAS_H

#include "store/cities/header.h"

/* A column's decimal mark, or 0 if its cells leave that in doubt. */
char extras_find_mark(const Sheet *sheet, int column);
/* False for a cell that is better kept as text, as all are without a mark. */
bool extras_read_number(const char *cell, char mark, double *number);
/* Gives the place of each of the sheet's rows its `extra`. */
void extras_keep(CityFile *file, const Sheet *sheet, const Columns *columns);

#endif
