/* JSON files of cities: GeoJSON points, and the matrices of routing services. */
#ifndef STORE_CITIES_JSON_H
#define STORE_CITIES_JSON_H

#include <jansson.h>

#include "store/cities/file.h"

bool json_cities_recognise(const char *text);
bool json_cities_read(CityFile *file, const char *text, Error *error);

/* A new object with the answer's tables, if any, as "distances" and "durations". */
json_t *json_table_unify(json_t *answer);

#endif
