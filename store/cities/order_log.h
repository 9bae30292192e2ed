/* A table of which `--hours` and `--each` make one or more instances.
 *
 * Only the columns that divide it are read at first. Each part is read when it is asked for, just
 * as a file with those rows would be. A row with no time, or no value, may be the depot or a
 * pickup, so it is in every part. */
#ifndef STORE_CITIES_ORDER_LOG_H
#define STORE_CITIES_ORDER_LOG_H

#include "store/cities/header.h"

/* Makes the file's `log`, to which the sheet moves. */
bool order_log_divide(CityFile *file, Sheet *sheet, const Columns *columns, Error *error);
/* One part as a file of its own, whose links are still to be followed. */
CityFile *order_log_read(const CityFile *file, int number, Error *error);

#endif
