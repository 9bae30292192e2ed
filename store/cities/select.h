/* `--select`: a user's query on his table, in an SQLite database that holds nothing else. */
#ifndef STORE_CITIES_SELECT_H
#define STORE_CITIES_SELECT_H

#include "store/cities/header.h"

/* The query's result takes the place of the sheet, and messages count its rows from then on. */
bool select_apply(CityFile *file, Sheet *sheet, Error *error);

#endif
