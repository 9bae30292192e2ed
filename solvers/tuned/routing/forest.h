/* The least forest of an undirected network, after Held and Karp: a solution with the degrees of
 * the cities and sources left free, and a toll on each edge end in their place.
 *
 * Without the depot, a solution is a forest with a tree from each source, or a single tree for
 * one closed route. The depot adds its own cheapest edges. Whatever the tolls, the least
 * such forest is a bound, and if its degrees are right it is an optimal solution. */
#ifndef SOLVERS_TUNED_ROUTING_FOREST_H
#define SOLVERS_TUNED_ROUTING_FOREST_H

#include "solvers/tuned/routing/network.h"

enum { MOST_FOREST_NODES = 64 };

typedef struct {
    const Network *network; /* with cached costs */
    int dropped;            /* the node that an offer leaves out, or DEPOT */

    /* The result of forest_grow. */
    Link edges[3 * MOST_FOREST_NODES];
    int count;
    int excess[MOST_FOREST_NODES]; /* by node: its degree, less what a solution gives it */
} Forest;

/* Returns the bound. `tolls` is by node. */
double forest_grow(Forest *forest, const double *tolls);
/* Writes a forest without excess as a walk, and returns its length in stops. */
int forest_walk(const Forest *forest, int *walk);

#endif
