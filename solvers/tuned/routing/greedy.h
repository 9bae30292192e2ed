/* A first solution from a ranking of edges: take each that still fits, string the resulting paths
 * together by nearest ends, and insert what depots are missing where they cost least. */
#ifndef SOLVERS_TUNED_ROUTING_GREEDY_H
#define SOLVERS_TUNED_ROUTING_GREEDY_H

#include "solvers/tuned/routing/network.h"

/* Fills `walk` with every node. `ranked` is best first, and has no loops. */
void greedy_walk(const Network *network, const Links *ranked, int *walk);

#endif
