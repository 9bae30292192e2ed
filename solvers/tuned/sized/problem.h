/* What the proofs for mtsp_s share: the problem, and the bound so far.
 *
 * Node 0 is the depot. Any own starts come next, and then the other cities. A plan is `length`
 * nodes: its routes in any order, each followed by the depot. A salesman who has only his start
 * has no choice, and is left out. */
#ifndef SOLVERS_TUNED_SIZED_PROBLEM_H
#define SOLVERS_TUNED_SIZED_PROBLEM_H

#include "solvers/milp.h"
#include "solvers/tuned/annealing/sites.h"
#include "solvers/tuned/size_classes.h"

#define NEGLIGIBLE 1e-6
#define PRICE_TOLERANCE 2e-9

/* A proof under way. Both are NULL until it begins, and `state` lies in the MILP's memory. */
typedef struct {
    Milp *milp;
    void *state;
} Prover;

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

    int *best; /* room for sized_best */
    double bound;
    /* The MILPs lower every distance to this, which is above the best total, so that a few huge
     * ones cannot swamp GLPK's tolerances. */
    double ceiling;
    Prover edges, partition;
} Sized;

/* There must be two orders or more. */
Sized sized_new(const Sites *sites);

static inline bool sized_allows(const Sized *sized, int from, int to) {
    bool to_start = to > 0 && to <= sized->starts;
    return from != to && (sized->starts == 0 || to_start == (from == 0));
}

/* Whether a route of `size` may begin at the node. */
static inline bool sized_may_begin(const Sized *sized, int node, int size) {
    return sized->starts == 0 || (node <= sized->starts && sized->route_size[node - 1] == size);
}

/* The leg of a step that is allowed, or the ceiling if that is lower. */
static inline double sized_cost(const Sized *sized, int from, int to) {
    double leg = sized->toll[to];
    if (to == 0 || to > sized->starts) {
        leg += sites_distance(sized->sites, sized->site[from],
                              to == 0 ? sites_tail(sized->sites, 0) : sized->site[to]);
    }
    return leg < sized->ceiling ? leg : sized->ceiling;
}

/* The search's best plan. */
const int *sized_best(const Sized *sized);
/* Keeps the plan if it is the best so far. False if its routes have the wrong sizes. */
bool sized_report(Sized *sized, const int *plan);
void sized_raise_bound(Sized *sized, double bound);

/* Any plan that is better than the best is shorter than this. */
double sized_target(const Sized *sized);
bool sized_is_proven(const Sized *sized);
/* States how far the finished proof reaches. */
void sized_concede(const Sized *sized);

/* Each works on its proof for about `effort`, from where it was. The first keeps its root's cuts.
 * The second returns false if the routes are too many for memory, so that only a better plan can
 * take it further. */
void sized_edges_advance(Sized *sized, double effort);
bool sized_partition_advance(Sized *sized, double effort);
/* Deletes their MILPs, so that they begin afresh. */
void sized_drop_provers(Sized *sized);

#endif
