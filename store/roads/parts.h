/* What the readers of store/roads.h share. A CityFile serves them only for errors and notes. */
#ifndef STORE_ROADS_PARTS_H
#define STORE_ROADS_PARTS_H

#include "store/cities/file.h"
#include "store/roads.h"

/* Each adds nodes and arcs to a new network, and leaves it unfinished. */
bool table_read_roads(CityFile *file, const char *text, const char *columns, Roads *roads,
                      Error *error);
/* This one may crash on a damaged file. */
bool osm_read_roads(CityFile *file, RoadProfile profile, Roads *roads, Error *error);

#endif
