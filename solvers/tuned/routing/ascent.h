/* A quick proof for small undirected networks, where setting up an LP costs more than solving it.
 *
 * Tolls rise at the nodes where the least forest (forest.h) has too many edges, until it is a
 * solution or no better than the best. An offer does this for each city that it may leave out. */
#ifndef SOLVERS_TUNED_ROUTING_ASCENT_H
#define SOLVERS_TUNED_ROUTING_ASCENT_H

#include "solvers/tuned/routing/network.h"

bool ascent_suits(const Network *network);
/* Needs a first solution and cached costs. Returns whether the best solution is now proven. */
bool ascent_prove(Network *network);

#endif
