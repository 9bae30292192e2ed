/* A solution from a ranking of edges: take each that still fits, string the resulting paths
 * together by nearest ends, and begin the missing routes where that costs least. With no edges at
 * all, this is the walk that always goes on to the nearest city. */
#ifndef SOLVERS_TUNED_ROUTING_GREEDY_H
#define SOLVERS_TUNED_ROUTING_GREEDY_H

#include "solvers/tuned/routing/network.h"

/* Fills `walk`, and returns its length. `ranked` is best first, and has only pairs that a route can
 * use. The edges of a solution give that solution, without the city that has a loop. */
int greedy_walk(const Network *network, const Links *ranked, int *walk);
/* The same for one route, from the steps of a route that lacks some cities: each goes in where it
 * costs least. */
int insertion_walk(const Network *network, const Links *steps, int *walk);

#endif
