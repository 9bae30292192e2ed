/* Whether the id in an order's row names that order, and not a site or several rows. */
#ifndef STORE_CITIES_ORDER_IDS_H
#define STORE_CITIES_ORDER_IDS_H

#include "store/cities/header.h"

/* Refuses a day's order that stands on several rows. Where ids would be looked up in a matrix, it
 * fills in file->spares, since the sites may be among those. */
bool order_ids_check(CityFile *file, const Sheet *sheet, const Columns *columns, Error *error);

#endif
