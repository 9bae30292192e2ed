#include "solvers/tuned/routing/edges.h"

#include <math.h>

#define WORK_PER_EDGE 40.0

Edges edges_new(const Network *network) {
    Edges edges = {.network = network, .first = SEARCH_ARRAY(network->search, int, network->size)};
    for (int node = 0; node < network->size; node++) {
        edges.first[node] = NO_EDGE;
    }
    return edges;
}

int edges_capacity(const Network *network, int from, int to) {
    bool at_depot = from == DEPOT || to == DEPOT;
    return at_depot && !network->directed && network_has_round_trips(network) ? 2 : 1;
}

int edges_append(Edges *edges, int from, int to) {
    const Network *network = edges->network;
    SEARCH_ASSERT(network->search, network->directed || from >= to);
    Edge edge = {.from = from, .to = to, .next = edges->first[from]};
    edge.cost = from == to ? 0 : network_cost(network, from, to);
    /* An edge longer than a whole solution is of no use, and would spoil the LP's precision. */
    if (edge.cost <= network->best) {
        edge.global.upper = edge.local.upper = edges_capacity(network, from, to);
        LIST_PUSH(network->search, &edges->live, edges->all.count);
    }
    edges->first[from] = edges->all.count;
    LIST_PUSH(network->search, &edges->all, edge);
    search_spend(network->search, WORK_PER_EDGE);
    return edges->first[from];
}

int edges_add(Edges *edges, int from, int to) {
    bool turn = !edges->network->directed && from < to;
    int tail = turn ? to : from;
    int head = turn ? from : to;
    for (int e = edges->first[tail]; e != NO_EDGE; e = edges->all.items[e].next) {
        if (edges->all.items[e].to == head) {
            return e;
        }
    }
    return edges_append(edges, tail, head);
}

void edges_fix(Edges *edges, double room) {
    int kept = 0;
    for (int i = 0; i < edges->live.count; i++) {
        Edge *edge = &edges->all.items[edges->live.items[i]];
        Range *range = &edge->global;
        while (range->upper > range->lower &&
               fabs(edge->root_reduced) * (range->upper - range->lower) > room) {
            if (edge->root_reduced > 0) {
                range->upper--;
            } else {
                range->lower++;
            }
        }
        if (range->upper > 0) {
            edges->live.items[kept++] = edges->live.items[i];
        }
    }
    search_spend(edges->network->search, 0.5 * WORK_PER_EDGE * edges->live.count);
    edges->live.count = kept;
}
