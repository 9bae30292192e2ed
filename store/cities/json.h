/* JSON files of cities: GeoJSON points, and the tables of OSRM and openrouteservice. */
#ifndef STORE_CITIES_JSON_H
#define STORE_CITIES_JSON_H

#include "store/cities/file.h"

bool json_cities_recognise(const char *text);
bool json_cities_read(CityFile *file, const char *text, Error *error);

#endif
