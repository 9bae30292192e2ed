/* From the cells that hold times to the times of a day. */
#ifndef STORE_CITIES_TIMES_H
#define STORE_CITIES_TIMES_H

#include "store/cities/file.h"

/* Sets each order's `placed`. `places` has each city's. */
bool times_place(CityFile *file, const Place *const *places, Instance *instance, Error *error);

#endif
