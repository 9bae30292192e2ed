#include "solvers/tuned/routing/pricing.h"

#include <math.h>

/* A reduced cost above minus this share of a solution's length is rounding error. */
#define NOISE 1e-14

enum { MOST_EDGES_PER_NODE = 60 };

/* Lists the pairs from `from` that are not in the table and whose reduced cost is below `limit`.
 * `known` is by node, and all false between calls. */
static void scan_node(const Edges *edges, const Duals *duals, int from, double limit, bool *known,
                      Links *found) {
    const Network *network = edges->network;
    const Edge *all = edges->all.items;
    for (int e = edges->first[from]; e != NO_EDGE; e = all[e].next) {
        known[all[e].to] = true;
    }
    int end = network->directed ? network->size : from;
    double longest = network->best;
    double work = (network->cost_work + 0.5) * end + 30;
    for (int to = 0; to < end; to++) {
        double cost = network_cost(network, from, to);
        if (duals_estimate(duals, from, to, cost) < limit && !known[to] && to != from &&
            cost <= longest) {
            Link link = {from, to, duals_reduced_cost(duals, from, to, cost, &work)};
            if (link.value < limit) {
                LIST_PUSH(network->search, found, link);
            }
        }
    }
    for (int e = edges->first[from]; e != NO_EDGE; e = all[e].next) {
        known[all[e].to] = false;
    }
    search_spend(network->search, work);
}

/* The position of the shortest link worth adding, or -1. Long ones would make the cuts dense. */
static int shortest_wanted(const Network *network, const Links *links, double noise) {
    int shortest = -1;
    double least = INFINITY;
    for (int i = 0; i < links->count; i++) {
        double cost = network_cost(network, links->items[i].from, links->items[i].to);
        if (links->items[i].value < -noise && cost <= least) {
            shortest = i;
            least = cost;
        }
    }
    search_spend(network->search, (network->cost_work + 1) * links->count);
    return shortest;
}

/* Their part of the bound. A few of each node join the table. */
static long double price_other_pairs(Edges *edges, const Duals *duals, double noise,
                                     IntList *wanted) {
    const Network *network = edges->network;
    SCOPED bool *known = SEARCH_ARRAY(network->search, bool, network->size);
    SCOPED Links found = {0};
    long double sum = 0;
    for (int from = 0; from < network->size; from++) {
        found.count = 0;
        scan_node(edges, duals, from, 0, known, &found);
        for (int i = 0; i < found.count; i++) {
            sum += found.items[i].value * edges_capacity(network, from, found.items[i].to);
        }
        for (int i = 0; i < network_degree(network, from); i++) {
            int at = shortest_wanted(network, &found, noise);
            if (at < 0) {
                break;
            }
            int number = edges_append(edges, from, found.items[at].to);
            edges->all.items[number].reduced = found.items[at].value;
            LIST_PUSH(network->search, wanted, number);
            found.items[at].value = 0;
        }
    }
    return sum;
}

double pricing_run(Edges *edges, const Duals *duals, IntList *wanted) {
    Search *search = edges->network->search;
    double noise = NOISE * edges->network->best;
    long double bound = duals->constant;
    double work = 0;
    wanted->count = 0;
    for (int i = 0; i < edges->live.count; i++) {
        Edge *edge = &edges->all.items[edges->live.items[i]];
        edge->reduced = duals_reduced_cost(duals, edge->from, edge->to, edge->cost, &work);
        bound += edge->reduced * (edge->reduced < 0 ? edge->local.upper : edge->local.lower);
        if (edge->column == 0 && edge->reduced < -noise && edge->local.upper > 0) {
            LIST_PUSH(search, wanted, edges->live.items[i]);
        }
    }
    search_spend(search, work);
    if (!edges->complete) {
        bound += price_other_pairs(edges, duals, noise, wanted);
    }
    return (double)bound;
}

void pricing_complete(Edges *edges, const Duals *root, double room) {
    const Network *network = edges->network;
    SCOPED bool *known = SEARCH_ARRAY(network->search, bool, network->size);
    SCOPED Links found = {0};
    int most = MOST_EDGES_PER_NODE * network->size;
    for (int from = 0; from < network->size && found.count <= most; from++) {
        scan_node(edges, root, from, room, known, &found);
    }
    edges->complete = found.count <= most;
    for (int i = 0; edges->complete && i < found.count; i++) {
        int number = edges_append(edges, found.items[i].from, found.items[i].to);
        edges->all.items[number].root_reduced = found.items[i].value;
    }
}
