/* The one problem behind route, offer and mtsp: routes through some nodes, of least total cost.
 *
 * Node 0 is the depot, where routes end. In a closed network they also begin there. In an open one
 * they begin at sources, which are the next nodes: the salesmen's own starts, or one more node for
 * the depot if only the ends are free. The depot and the sources are the terminals. The request's
 * other cities follow in their order.
 *
 * A solution is a multiset of edges that gives each terminal an end for each route that begins or
 * ends there, and every other node two. An edge is an unordered pair, or an arc where distances are
 * asymmetric. In an offer, the city left out has a loop instead. A pair that no route can use costs
 * INFINITY. Head starts and stays are the same in every solution, so costs leave them out.
 *
 * A walk is a solution as a cyclic list of nodes. Each route is the depot, its source if the
 * network is open, and its cities. */
#ifndef SOLVERS_TUNED_ROUTING_NETWORK_H
#define SOLVERS_TUNED_ROUTING_NETWORK_H

#include "solvers/lists.h"
#include "solvers/tuned/table.h"

enum { FIRST_SOURCE = 1 };

typedef struct {
    Search *search;
    const Instance *instance;
    Model model;
    int size;      /* nodes */
    int terminals; /* they come first */
    int routes;
    int stops; /* in a walk with every node */
    bool open;
    bool own_starts;
    bool directed;
    int *city;        /* by node */
    bool *droppable;  /* by node; NULL unless this is an offer */
    Table table;      /* empty until network_cache_costs, and where it would be too large */
    double cost_work; /* of one network_cost */
    double constant;  /* what a solution's objective has besides its costs */

    double best;  /* the cost of the best solution so far */
    int dropped;  /* the node that it leaves out, or DEPOT */
    double bound; /* no solution costs less */
} Network;

/* Knows nothing of sizes: an mtsp_s request is taken as mtsp. */
Network network_new(Search *search, const Instance *instance, const Request *request);
/* Makes network_cost fast, if the memory for that is modest. */
void network_cache_costs(Network *network);

double network_measure(const void *model, int from, int to);
static inline double network_cost(const Network *network, int from, int to) {
    return network->table.cells != NULL ? network->table.cells[from * network->size + to]
                                        : network_measure(network, from, to);
}

/* How many ends of edges a solution has at `node`. */
static inline int network_degree(const Network *network, int node) {
    if (node >= network->terminals) {
        return 2;
    }
    return node != DEPOT && network->own_starts ? 1 : network->routes * (network->open ? 1 : 2);
}

/* Each node has an equation for its degree, or one out and one in if the network is directed. */
static inline int network_equations(const Network *network) {
    return network->directed ? 2 * network->size : network->size;
}
static inline int network_equation(const Network *network, int node, bool out) {
    return node + (network->directed && !out ? network->size : 0);
}
/* What the edges of that equation sum to. */
int network_equation_sum(const Network *network, int equation);

/* Whether a solution may go from the depot to a city and straight back. */
bool network_has_round_trips(const Network *network);

/* Links from each node to its `width` nearest, and more at the depot, by ascending cost. */
Links network_near_links(const Network *network, int width);
/* The steps of some routes in solver.h's form, past any cities that the network lacks. */
Links network_links_of(const Network *network, const Ints *routes);

/* Offers a walk, and returns whether it is the best so far. An offer's walk may have every city:
 * the best one to leave out is then dropped. */
bool network_report(Network *network, const int *walk, int count);

/* A branch whose bound is above this holds nothing better than the best solution. */
double network_cutoff(const Network *network);
void network_raise_bound(Network *network, double bound);
/* Ends a proof, in which `lowest` was the lowest bound of any branch that was given up. */
void network_conclude(Network *network, double lowest);

#endif
