/* What the methods for mtsp_s share: the problem, and the best plan and bound so far.
 *
 * Node 0 is the depot. Any own starts come next, and then the other cities. A plan is `length`
 * nodes: its routes in any order, each followed by the depot. A salesman who has only his start
 * has no choice, and is left out. */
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
    int starts;      /* nodes 1 to this: one for each route, or none */
    int *cities;     /* by node */
    int *node_of;    /* by city; 0 if it is left out */
    int *route_size; /* by route, which with own starts begins at node route + 1 */
    double left_out; /* the length of the routes that are left out; node 1's leg bears it */
    bool reversible;
    SizeClasses sizes;
    int longest;        /* the largest size */
    int *routes_needed; /* by number of cities: the fewest routes that can hold them */
    bool *fills_routes; /* by number of cities: whether some routes hold just so many */

    double *distances; /* nodes * nodes, or NULL where that would be too large to help */
    double distance_work;
    int neighbour_count;
    int *neighbours; /* for each node, the nearest others that are no starts, nearest first */
    bool whole;      /* every distance is a whole number */

    int *best;
    int *solution; /* the same plan, in the form that solver.h gives */
    double bound;
    /* The MILPs lower every distance to this, which is above the best total, so that a few huge
     * ones cannot swamp GLPK's tolerances. */
    double ceiling;
} Fleet;

/* Also reports a first plan, and states a first bound. */
Fleet fleet_new(Search *search, const Instance *instance, const Request *request);

static inline bool fleet_allows(const Fleet *fleet, int from, int to) {
    bool to_start = to > 0 && to <= fleet->starts;
    return from != to && (fleet->starts == 0 || to_start == (from == 0));
}

/* Whether a route of `size` may begin at the node. */
static inline bool fleet_may_begin(const Fleet *fleet, int node, int size) {
    return fleet->starts == 0 || (node <= fleet->starts && fleet->route_size[node - 1] == size);
}

/* The leg, or INFINITY for a step to another node that is not allowed. */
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
/* The same for a feasible plan in the form that solver.h gives. */
void fleet_adopt(Fleet *fleet, const int *solution);
void fleet_raise_bound(Fleet *fleet, double bound);

/* Any plan that is better than the best is shorter than this. */
double fleet_target(const Fleet *fleet);
bool fleet_is_proven(const Fleet *fleet);
/* States how far the finished proof reaches. */
void fleet_concede(const Fleet *fleet);

#endif
