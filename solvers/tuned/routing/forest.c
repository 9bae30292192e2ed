#include "solvers/tuned/routing/forest.h"

#include <math.h>

#define WORK_PER_PAIR 0.85
#define WORK_PER_NODE 22.0

/* The nodes that Prim's method has yet to join, each with its cheapest edge to those joined. */
typedef struct {
    int count;
    int node[MOST_FOREST_NODES];
    int from[MOST_FOREST_NODES];
    double cost[MOST_FOREST_NODES]; /* without the node's own toll */
} Outside;

/* Offers the edges of a node that has joined. Returns the position of the next to join. */
static int offer_edges(const Forest *forest, const double *tolls, int joined, Outside *outside) {
    const double *costs = forest->network->table.cells + (ptrdiff_t)joined * forest->network->size;
    double toll = tolls[joined];
    double least = INFINITY;
    int next = 0;
    for (int i = 0; i < outside->count; i++) {
        double offered = costs[outside->node[i]] + toll;
        int cheaper = offered < outside->cost[i];
        /* Arithmetic in place of a branch, which the processor could not predict. */
        outside->from[i] += cheaper * (joined - outside->from[i]);
        outside->cost[i] = offered < outside->cost[i] ? offered : outside->cost[i];
        double cost = outside->cost[i] + tolls[outside->node[i]];
        next = cost < least ? i : next;
        least = cost < least ? cost : least;
    }
    return next;
}

/* A tree over the cities, which grows from the sources if there are any. */
static void span_cities(Forest *forest, const double *tolls) {
    const Network *network = forest->network;
    Outside outside;
    outside.count = 0;
    for (int node = network->terminals; node < network->size; node++) {
        outside.node[outside.count] = node;
        outside.from[outside.count] = DEPOT;
        outside.cost[outside.count] = INFINITY;
        outside.count += node != forest->dropped;
    }
    int next = 0;
    for (int source = FIRST_SOURCE; source < network->terminals; source++) {
        next = offer_edges(forest, tolls, source, &outside);
    }
    for (bool has_edge = network->open; outside.count > 0; has_edge = true) {
        int node = outside.node[next];
        forest->edges[forest->count] =
            (Link){outside.from[next], node, outside.cost[next] + tolls[node]};
        forest->count += has_edge;
        outside.count--;
        outside.node[next] = outside.node[outside.count];
        outside.from[next] = outside.from[outside.count];
        outside.cost[next] = outside.cost[outside.count];
        next = offer_edges(forest, tolls, node, &outside);
    }
}

static void link_depot(Forest *forest, const double *tolls) {
    const Network *network = forest->network;
    int copies = network_has_round_trips(network) ? 2 : 1;
    double costs[MOST_FOREST_NODES] = {INFINITY};
    for (int node = 1; node < network->size; node++) {
        costs[node] = network->table.cells[node] + tolls[node];
    }
    costs[forest->dropped] = INFINITY;
    for (int ends = network_degree(network, DEPOT); ends > 0; ends -= copies) {
        int nearest = DEPOT;
        for (int node = 1; node < network->size; node++) {
            nearest = costs[node] < costs[nearest] ? node : nearest;
        }
        for (int copy = 0; copy < copies; copy++) {
            forest->edges[forest->count++] = (Link){DEPOT, nearest, costs[nearest]};
        }
        costs[nearest] = INFINITY;
    }
}

double forest_grow(Forest *forest, const double *tolls) {
    const Network *network = forest->network;
    forest->count = 0;
    span_cities(forest, tolls);
    link_depot(forest, tolls);
    double bound = 0;
    for (int node = 0; node < network->size; node++) {
        bool left_out = node != DEPOT && node == forest->dropped;
        forest->excess[node] = left_out ? 0 : -network_degree(network, node);
        bound += forest->excess[node] * tolls[node];
    }
    for (int e = 0; e < forest->count; e++) {
        forest->excess[forest->edges[e].from]++;
        forest->excess[forest->edges[e].to]++;
        bound += forest->edges[e].value;
    }
    search_spend(network->search, network->size * (WORK_PER_NODE + WORK_PER_PAIR * network->size +
                                                   2 * network->routes));
    return bound;
}

/* Takes an unused edge at `node`, and returns its other end, or DEPOT if there is none. */
static int follow_edge(const Forest *forest, bool *used, int node) {
    for (int e = 0; e < forest->count; e++) {
        const Link *edge = &forest->edges[e];
        if (!used[e] && (edge->from == node || edge->to == node)) {
            used[e] = true;
            return edge->from + edge->to - node;
        }
    }
    return DEPOT;
}

int forest_walk(const Forest *forest, int *walk) {
    const Network *network = forest->network;
    bool used[COUNT_OF(forest->edges)] = {false};
    int count = 0;
    for (int route = 0; route < network->routes; route++) {
        walk[count++] = DEPOT;
        int node = network->open ? FIRST_SOURCE + (network->own_starts ? route : 0)
                                 : follow_edge(forest, used, DEPOT);
        for (; node != DEPOT; node = follow_edge(forest, used, node)) {
            walk[count++] = node;
        }
    }
    search_spend(network->search, 0.6 * count * forest->count);
    return count;
}
