/* From the cells that hold times to the times of a day. */
#ifndef STORE_CITIES_TIMES_H
#define STORE_CITIES_TIMES_H

#include "store/cities/file.h"

/* Sets the times that the files give for the orders and the shifts, all on one clock. `places` has
 * each city's. Without a time of its own, an order is ready after its preparation. */
bool times_place(CityFile *file, CityFile *fleet, const Place *const *places, Instance *instance,
                 Error *error);

#endif
