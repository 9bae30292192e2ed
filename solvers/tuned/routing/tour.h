/* All routes as one cycle, for local search.
 *
 * Its stops are the network's nodes and a further copy of the depot for each route after the
 * first. Two depots in a row would be an empty route, so that step costs INFINITY. The cycle
 * changes only by reversing paths, and a journal of the reversals lets any change be undone. */
#ifndef SOLVERS_TUNED_ROUTING_TOUR_H
#define SOLVERS_TUNED_ROUTING_TOUR_H

#include <math.h>

#include "solvers/tuned/routing/network.h"

typedef struct {
    const Network *network;
    int count;
    int *order;
    int *position; /* by stop */
    bool backward; /* whether the cycle runs down `order` */
    IntList journal;
} Tour;

/* Its order is undefined until tour_set. */
Tour tour_new(const Network *network);
/* From a walk with every node (network.h). */
void tour_set(Tour *tour, const int *walk);
void tour_get(const Tour *tour, int *walk);
double tour_length(const Tour *tour);

static inline int tour_node(const Tour *tour, int stop) {
    return stop < tour->network->size ? stop : DEPOT;
}

/* The stop that is copy number `copy` of the depot, from 0. */
static inline int tour_depot(const Tour *tour, int copy) {
    return copy == 0 ? DEPOT : tour->network->size + copy - 1;
}

static inline double tour_cost(const Tour *tour, int from, int to) {
    int a = tour_node(tour, from);
    int b = tour_node(tour, to);
    return a == b ? INFINITY : network_cost(tour->network, a, b);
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

/* Reverses the path that leads from `first` to `last` in that direction. */
void tour_reverse(Tour *tour, int first, int last, bool forward);
/* Undoes reversals until the journal has the given count again. */
void tour_undo(Tour *tour, int journal_count);

#endif
