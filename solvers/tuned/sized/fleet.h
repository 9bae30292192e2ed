/* What the proofs for mtsp_s share: the problem, and the bound so far.
 *
 * Node 0 is the depot. Any own starts come next, and then the other cities. A plan is `length`
 * nodes: its routes in any order, each followed by the depot. A salesman who has only his start
 * has no choice, and is left out. */
#ifndef SOLVERS_TUNED_SIZED_FLEET_H
#define SOLVERS_TUNED_SIZED_FLEET_H

#include "solvers/tuned/annealing/sites.h"
#include "solvers/tuned/size_classes.h"

typedef struct {
    Search *search;
    const Sites *sites;
    int nodes;
    int routes;
    int length;
    int starts;      /* nodes 1 to this: one for each route, or none */
    int *site;       /* by node: its node among the sites; the depot's is a head */
    int *node_of;    /* by city; 0 if it is left out */
    int *route_size; /* by route, which with own starts begins at node route + 1 */
    double *toll; /* by node: what a leg to it adds to the distance; node 1's bears the routes that
                     are left out */
    bool reversible;
    SizeClasses sizes;
    int longest;        /* the largest size */
    int *routes_needed; /* by number of cities: the fewest routes that can hold them */
    bool *fills_routes; /* by number of cities: whether some routes hold just so many */
    bool whole;         /* every toll is a whole number */

    int *best; /* room for fleet_best */
    double bound;
    /* The MILPs lower every distance to this, which is above the best total, so that a few huge
     * ones cannot swamp GLPK's tolerances. */
    double ceiling;
} Fleet;

/* There must be two orders or more. */
Fleet fleet_new(const Sites *sites);

static inline bool fleet_allows(const Fleet *fleet, int from, int to) {
    bool to_start = to > 0 && to <= fleet->starts;
    return from != to && (fleet->starts == 0 || to_start == (from == 0));
}

/* Whether a route of `size` may begin at the node. */
static inline bool fleet_may_begin(const Fleet *fleet, int node, int size) {
    return fleet->starts == 0 || (node <= fleet->starts && fleet->route_size[node - 1] == size);
}

/* The leg of a step that is allowed, or the ceiling if that is lower. */
static inline double fleet_cost(const Fleet *fleet, int from, int to) {
    double leg = fleet->toll[to];
    if (to == 0 || to > fleet->starts) {
        leg += sites_distance(fleet->sites, fleet->site[from],
                              to == 0 ? sites_tail(fleet->sites, 0) : fleet->site[to]);
    }
    return leg < fleet->ceiling ? leg : fleet->ceiling;
}

/* The search's best plan. */
const int *fleet_best(const Fleet *fleet);
/* Keeps the plan if it is the best so far. False if its routes have the wrong sizes. */
bool fleet_report(Fleet *fleet, const int *plan);
void fleet_raise_bound(Fleet *fleet, double bound);

/* Any plan that is better than the best is shorter than this. */
double fleet_target(const Fleet *fleet);
bool fleet_is_proven(const Fleet *fleet);
/* States how far the finished proof reaches. */
void fleet_concede(const Fleet *fleet);

#endif
