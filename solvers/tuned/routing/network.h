/* The one problem behind route, offer and mtsp: closed routes from a depot through some nodes.
 *
 * Node 0 is the depot and node k is the request's k-th city. A solution is a multiset of edges
 * that gives the depot two ends per route and every other node two. An edge is an unordered pair,
 * or an arc where distances are asymmetric. In an offer, the city left out has a loop instead. */
#ifndef SOLVERS_TUNED_ROUTING_NETWORK_H
#define SOLVERS_TUNED_ROUTING_NETWORK_H

#include "solvers/tuned/routing/lists.h"

typedef struct {
    Search *search;
    const Instance *instance;
    Model model;
    int size; /* nodes, with the depot */
    int routes;
    bool directed;
    int *city;        /* by node */
    bool *droppable;  /* by node; NULL unless this is an offer */
    double *matrix;   /* NULL where it would be too large */
    double cost_work; /* of one network_cost */
    bool whole;       /* whether every cost is an integer; known after network_near_links */
} Network;

Network network_new(Search *search, const Instance *instance, const Request *request);
/* Makes network_cost fast, if the memory for that is modest. */
void network_cache_costs(Network *network);

static inline double network_cost(const Network *network, int from, int to) {
    return network->matrix != NULL
               ? network->matrix[from * network->size + to]
               : instance_distance(network->instance, network->city[from], network->city[to]);
}

/* How many times a solution passes through `node`: half of its degree. */
static inline int network_visits(const Network *network, int node) {
    return node == DEPOT ? network->routes : 1;
}

/* Whether a solution may go from the depot to a city and straight back. */
bool network_has_round_trips(const Network *network);

/* Links from each node to its `width` nearest, and more from the depot, valued by their cost. */
Links network_near_links(Network *network, int width);

/* A walk is a solution as a cyclic list of nodes that starts at the depot and has it once per
 * route. An offer's walk may have every city: the best one to leave out is then dropped. */
bool network_report(const Network *network, const int *walk, int count);

/* A branch whose bound is above this holds nothing better than the best reported solution. */
double network_cutoff(const Network *network);

#endif
