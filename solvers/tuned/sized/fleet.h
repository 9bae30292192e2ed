/* What the methods for mtsp_s share: the problem, and the best plan and bound so far.
 *
 * Node 0 is the depot and node i the request's city i - 1. A plan is `length` nodes: its routes in
 * any order, each followed by the depot. */
#ifndef SOLVERS_TUNED_SIZED_FLEET_H
#define SOLVERS_TUNED_SIZED_FLEET_H

#include "solvers/tuned/size_classes.h"

typedef struct {
    Search *search;
    const Instance *instance;
    const Request *request;
    int nodes;
    int routes;
    int length;
    SizeClasses sizes;
    int longest;        /* the largest size */
    int *routes_needed; /* by number of cities: the fewest routes that can hold them */
    bool *fills_routes; /* by number of cities: whether some routes hold just so many */

    double *distances; /* nodes * nodes, or NULL where that would be too large to help */
    double distance_work;
    int neighbour_count;
    int *neighbours; /* for each city, the nearest others, nearest first */
    bool whole;      /* every distance is a whole number */

    int *best;
    double bound;
    /* The MILPs lower every distance to this, which is above the best total, so that a few huge
     * ones cannot swamp GLPK's tolerances. */
    double ceiling;
} Fleet;

/* Also reports a first plan, and states a first bound. */
Fleet fleet_new(Search *search, const Instance *instance, const Request *request);

double fleet_measure(const Fleet *fleet, int from, int to);

static inline double fleet_distance(const Fleet *fleet, int from, int to) {
    return fleet->distances != NULL ? fleet->distances[from * fleet->nodes + to]
                                    : fleet_measure(fleet, from, to);
}

static inline double fleet_cost(const Fleet *fleet, int from, int to) {
    double distance = fleet_distance(fleet, from, to);
    return distance < fleet->ceiling ? distance : fleet->ceiling;
}

static inline const int *fleet_neighbours(const Fleet *fleet, int city) {
    return fleet->neighbours + (ptrdiff_t)city * fleet->neighbour_count;
}

/* Keeps the plan if it is the best so far. False if its routes have the wrong sizes. */
bool fleet_report(Fleet *fleet, const int *plan);
void fleet_raise_bound(Fleet *fleet, double bound);

/* Any plan that is better than the best is shorter than this. */
double fleet_target(const Fleet *fleet);
bool fleet_is_proven(const Fleet *fleet);

#endif
