/* What each city of an instance is, and the times, pickups and shifts of its day. */
#ifndef STORE_CITIES_LIVE_DAY_H
#define STORE_CITIES_LIVE_DAY_H

#include "store/cities/file.h"

/* The instance has its positions and its rules, and the file's pickups are marked. `places` has
 * each city's. */
bool live_day_fill(CityFile *file, const Place *const *places, const InstanceChoice *choice,
                   Instance *instance, Error *error);

#endif
