/* The places of a file on the network that its options hold. A place's `row` is its node. */
#ifndef STORE_CITIES_NODES_H
#define STORE_CITIES_NODES_H

#include "store/cities/file.h"

/* Moves the places, and the fleet's starts that have no link, to their nodes. */
bool nodes_link(CityFile *file, Error *error);
/* Gives each place a node drawn from the seed, and none twice until all are taken. The first few
 * get the same ones however many follow. */
void nodes_draw(CityFile *file, int seed, bool starts_in_middle);

#endif
