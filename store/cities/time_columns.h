/* Which columns of a table give the times of a day, and what each shows as a whole. */
#ifndef STORE_CITIES_TIME_COLUMNS_H
#define STORE_CITIES_TIME_COLUMNS_H

#include "store/cities/header.h"

/* Fills in file->times and the last of `columns`, or refuses a table without times of placing. */
bool time_columns_survey(CityFile *file, const Sheet *sheet, Columns *columns, Error *error);

#endif
