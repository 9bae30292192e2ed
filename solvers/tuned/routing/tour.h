/* All routes as one cycle, for local search.
 *
 * Its stops are the network's nodes, and further copies of a terminal that several routes share. In
 * an open network, each copy of the depot has a source as its mate, and stays beside it. The cycle
 * changes only by reversing paths, and a journal of the reversals lets any change be undone. */
#ifndef SOLVERS_TUNED_ROUTING_TOUR_H
#define SOLVERS_TUNED_ROUTING_TOUR_H

#include <math.h>

#include "solvers/tuned/routing/network.h"

typedef struct {
    const Network *network;
    int count;
    int *order;
    int *position; /* by stop, like the next two */
    int *node;
    int *mate;
    bool backward; /* whether the cycle runs down `order` */
    IntList journal;
} Tour;

/* Its order is undefined until tour_set. */
Tour tour_new(const Network *network);
/* From a walk with every node (network.h). */
void tour_set(Tour *tour, const int *walk);
void tour_get(const Tour *tour, int *walk);
double tour_length(const Tour *tour);

/* The stop that is copy number `copy` of a node, from 0. */
static inline int tour_copy(const Tour *tour, int node, int copy) {
    const Network *network = tour->network;
    return copy == 0 ? node : network->size + node * (network->routes - 1) + copy - 1;
}

static inline int tour_copies(const Tour *tour, int node) {
    const Network *network = tour->network;
    return node < (network->own_starts ? 1 : network->terminals) ? network->routes : 1;
}

/* No move gains by parting mates, or by making an empty route. */
static inline double tour_cost(const Tour *tour, int from, int to) {
    int a = tour->node[from];
    int b = tour->node[to];
    if (a < tour->network->terminals && (a == b || tour->mate[from] == to)) {
        return a == b ? INFINITY : -INFINITY;
    }
    return network_cost(tour->network, a, b);
}

/* The stop after `stop`, or the one before it. */
static inline int tour_step(const Tour *tour, int stop, bool forward) {
    int at = tour->position[stop];
    if (forward != tour->backward) {
        return tour->order[at + 1 == tour->count ? 0 : at + 1];
    }
    return tour->order[at == 0 ? tour->count - 1 : at - 1];
}

/* How many steps in that direction lead from `from` to `to`. */
static inline int tour_steps(const Tour *tour, int from, int to, bool forward) {
    int steps = tour->position[to] - tour->position[from];
    steps = forward != tour->backward ? steps : -steps;
    return steps < 0 ? steps + tour->count : steps;
}

/* Whether all routes would still run the same way round after tour_reverse. */
bool tour_may_reverse(const Tour *tour, int first, int last, bool forward);
/* Reverses the path that leads from `first` to `last` in that direction. */
void tour_reverse(Tour *tour, int first, int last, bool forward);
/* Undoes reversals until the journal has the given count again. */
void tour_undo(Tour *tour, int journal_count);

#endif
