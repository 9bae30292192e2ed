#include "solvers/tuned/routing/network.h"

#include <math.h>

/* Solutions closer than this, as a share of their length, count as equally good. */
#define RELATIVE_GAP 1e-11
#define WORK_PER_CACHED_COST 1.5
#define WORK_PER_NEAR_LINK 80.0

enum { MOST_CACHED_NODES = 2000, DEPOT_LINKS_PER_ROUTE = 3 };

Network network_new(Search *search, const Instance *instance, const Request *request) {
    Network network = {.search = search, .instance = instance, .model = request->model};
    network.size = request->cities.count + 1;
    network.routes = request->model == MODEL_MTSP ? request->groups : 1;
    network.directed = !instance->symmetric;
    network.cost_work = search_distance_work(instance);
    network.city = SEARCH_ARRAY(search, int, network.size);
    for (int node = 1; node < network.size; node++) {
        network.city[node] = request->cities.items[node - 1];
    }
    if (request->model == MODEL_OFFER) {
        network.droppable = SEARCH_ARRAY(search, bool, network.size);
        for (int node = 1; node < network.size; node++) {
            network.droppable[node] = ints_find(&request->barred, network.city[node]) < 0;
            search_spend(search, 0.5 * request->barred.count);
        }
    }
    return network;
}

void network_cache_costs(Network *network) {
    int size = network->size;
    if (size > MOST_CACHED_NODES) {
        return;
    }
    double *matrix = SEARCH_ARRAY(network->search, double, size *size);
    for (int from = 0; from < size; from++) {
        int end = network->directed ? size : from;
        for (int to = 0; to < end; to++) {
            matrix[from * size + to] = to == from ? 0 : network_cost(network, from, to);
            if (!network->directed) {
                matrix[to * size + from] = matrix[from * size + to];
            }
        }
        search_spend(network->search, (network->cost_work + WORK_PER_CACHED_COST) * end);
    }
    network->matrix = matrix;
    network->cost_work = WORK_PER_CACHED_COST;
}

bool network_has_round_trips(const Network *network) {
    return network->routes > 1 || network->size - (network->droppable != NULL) <= 2;
}

/* Ties go to the nodes that follow `from`, so that duplicates do not all choose the same few. */
static void add_nearest(Network *network, int from, int width, Links *links) {
    int first = links->count;
    double farthest = INFINITY;
    for (int step = 1; step < network->size; step++) {
        int to = from + step - (from + step < network->size ? 0 : network->size);
        Link link = {from, to, network_cost(network, from, to)};
        network->whole = network->whole && link.value == floor(link.value);
        if (link.value >= farthest) {
            continue;
        }
        links->count += links->count - first < width;
        int at = links->count - 1;
        for (; at > first && links->items[at - 1].value > link.value; at--) {
            links->items[at] = links->items[at - 1];
        }
        links->items[at] = link;
        if (links->count - first == width) {
            farthest = links->items[links->count - 1].value;
        }
    }
    search_spend(network->search, (network->cost_work + 1) * network->size +
                                      WORK_PER_NEAR_LINK * (links->count - first));
}

Links network_near_links(Network *network, int width) {
    int more_at_depot = DEPOT_LINKS_PER_ROUTE * (network->routes - 1);
    Links links = {.capacity = width * network->size + more_at_depot};
    links.items = SEARCH_ARRAY(network->search, Link, links.capacity);
    network->whole = true;
    add_nearest(network, DEPOT, width + more_at_depot, &links);
    for (int from = 1; from < network->size; from++) {
        add_nearest(network, from, width, &links);
    }
    return links;
}

/* The position of the droppable city whose absence shortens the walk most. */
static int best_drop(const Network *network, const int *walk, int count) {
    int best = 0;
    double best_saving = -INFINITY;
    for (int at = 1; at < count; at++) {
        int before = walk[at - 1];
        int after = walk[(at + 1) % count];
        double saving = network_cost(network, before, walk[at]) +
                        network_cost(network, walk[at], after) -
                        network_cost(network, before, after);
        if (network->droppable[walk[at]] && (best == 0 || saving > best_saving)) {
            best = at;
            best_saving = saving;
        }
    }
    return best;
}

bool network_report(const Network *network, const int *walk, int count) {
    bool must_drop = network->droppable != NULL && count == network->size;
    int dropped = must_drop ? best_drop(network, walk, count) : 0;
    int *solution = SEARCH_ARRAY(network->search, int, count);
    int length = 0;
    for (int at = 1; at < count; at++) {
        if (at != dropped) {
            solution[length++] = network->city[walk[at]];
        }
    }
    if (network->model == MODEL_MTSP) {
        solution[length++] = DEPOT;
    }
    bool kept = search_report(network->search, solution, length);
    search_release(network->search, solution);
    return kept;
}

double network_cutoff(const Network *network) {
    double best = search_best(network->search);
    double noise = RELATIVE_GAP * best;
    return network->whole ? fmin(best - noise, best - 1 + fmax(noise, 1e-6)) : best - noise;
}
