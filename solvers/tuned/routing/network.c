#include "solvers/tuned/routing/network.h"

#include <math.h>

#include "sim/base/order.h"
#include "solvers/tuned/nearest.h"

/* Solutions closer than this, as a share of their length, count as equally good. */
#define RELATIVE_GAP 1e-11
/* By this share, a sum of costs depends on the order of its terms. */
#define ROUNDING_ERROR 1e-14
#define WORK_PER_CACHED_COST 1.5
#define WORK_PER_NODE 6.0

enum { DEPOT_LINKS_PER_ROUTE = 3, NO_NODE = -1 };

static void list_nodes(Network *network, const Request *request) {
    const Instance *instance = network->instance;
    network->city = SEARCH_ARRAY(network->search, int, network->terminals + request->cities.count);
    for (int k = 0; k < request->starts.count; k++) {
        network->city[FIRST_SOURCE + k] = request->starts.items[k];
        network->constant += instance_leg(instance, DEPOT, request->starts.items[k]);
    }
    network->size = network->terminals;
    for (int i = 0; i < request->cities.count; i++) {
        if (instance_is_order(instance, request->cities.items[i])) {
            network->city[network->size++] = request->cities.items[i];
        }
    }
    int cities = network->size - network->terminals;
    network->stops = cities + network->routes * (network->open ? 2 : 1);
    network->constant += instance->stay * (cities - (request->model == MODEL_OFFER));
    search_spend(network->search, WORK_PER_NODE * network->size);
}

/* The node of a city that is no terminal, or NO_NODE. */
static int node_of(const Network *network, int city) {
    const int *found =
        bsearch(&city, network->city + network->terminals,
                (size_t)(network->size - network->terminals), sizeof city, order_ints);
    return found != NULL ? (int)(found - network->city) : NO_NODE;
}

static void mark_droppable(Network *network, const Ints *barred) {
    network->droppable = SEARCH_ARRAY(network->search, bool, network->size);
    for (int node = network->terminals; node < network->size; node++) {
        network->droppable[node] = true;
    }
    for (int i = 0; i < barred->count; i++) {
        int node = node_of(network, barred->items[i]);
        network->droppable[node != NO_NODE ? node : DEPOT] = false;
    }
}

Network network_new(Search *search, const Instance *instance, const Request *request) {
    Network network = {.search = search, .instance = instance};
    network.model = request->model == MODEL_MTSP_S ? MODEL_MTSP : request->model;
    network.routes = network.model == MODEL_MTSP ? request->groups : 1;
    network.own_starts = request->starts.count > 0;
    network.open = network.own_starts || instance->ends == ENDS_ANYWHERE;
    network.terminals = 1 + (network.own_starts ? network.routes : network.open);
    network.directed = !instance->symmetric;
    network.cost_work = search_distance_work(instance);
    network.table.whole = instance->metric != METRIC_EUCLIDEAN &&
                          instance->metric != METRIC_GREAT_CIRCLE &&
                          instance->metric < METRIC_EXPLICIT;
    network.best = INFINITY;
    list_nodes(&network, request);
    if (request->model == MODEL_OFFER) {
        mark_droppable(&network, &request->barred);
    }
    return network;
}

static bool is_source(const Network *network, int node) {
    return node != DEPOT && node < network->terminals;
}

double network_measure(const void *model, int from, int to) {
    const Network *network = model;
    const int *city = network->city;
    if (!network->open || (from >= network->terminals && to >= network->terminals)) {
        return instance_distance(network->instance, city[from], city[to]);
    }
    bool turn = !network->directed && (from == DEPOT || is_source(network, to));
    int tail = turn ? to : from;
    int head = turn ? from : to;
    if (tail == DEPOT || is_source(network, head) || city[tail] == city[head]) {
        return INFINITY;
    }
    return head == DEPOT ? instance_leg(network->instance, city[tail], DEPOT)
                         : instance_distance(network->instance, city[tail], city[head]);
}

void network_cache_costs(Network *network) {
    if (network->size <= MOST_TABULATED && network->table.cells == NULL) {
        network->table =
            table_new(network->search, network->size, !network->directed,
                      network->cost_work + WORK_PER_CACHED_COST, network_measure, network);
        network->cost_work = WORK_PER_CACHED_COST;
    }
}

int network_equation_sum(const Network *network, int equation) {
    bool out = equation < network->size;
    int node = out ? equation : equation - network->size;
    int degree = network_degree(network, node);
    if (!network->directed) {
        return degree;
    }
    if (network->open && node < network->terminals) {
        return out == (node != DEPOT) ? degree : 0;
    }
    return degree / 2;
}

bool network_has_round_trips(const Network *network) {
    return !network->open &&
           (network->routes > 1 || network->size - (network->droppable != NULL) <= 2);
}

/* An arc that can be used only the other way round is turned. */
static void add_link(const Network *network, Links *links, int from, int to) {
    Link link = {from, to, network_cost(network, from, to)};
    if (link.value == INFINITY) {
        link = (Link){to, from, network_cost(network, to, from)};
    }
    if (link.value < INFINITY) {
        LIST_PUSH(network->search, links, link);
    }
    search_spend(network->search, network->cost_work + WORK_PER_NODE);
}

/* A pair that are near each other both ways get one link, unless it has a direction. */
static void link_cities(const Network *network, int width, Links *links) {
    int first = network->own_starts ? FIRST_SOURCE : network->terminals;
    int count = network->size - first;
    width = width < count ? width : count - 1;
    SCOPED Search *search = search_region(network->search);
    int *lists = SEARCH_ARRAY(search, int, count *width);
    nearest_lists(nearest_new(search, network->instance, network->city + first, count), width,
                  lists);
    for (int from = 0; from < count; from++) {
        for (int k = 0; k < width; k++) {
            int to = lists[from * width + k];
            if (network->directed || from < to ||
                ints_find(&(Ints){lists + (ptrdiff_t)to * width, width, 0}, from) < 0) {
                add_link(network, links, first + from, first + to);
            }
        }
    }
}

/* Its `most` cheapest links with cities, in one direction. */
static void link_terminal(const Network *network, int terminal, bool out, int most, Links *links) {
    SCOPED Links all = {.items = SEARCH_ARRAY(network->search, Link, network->size)};
    for (int node = network->terminals; node < network->size; node++) {
        Link link = {out ? terminal : node, out ? node : terminal, 0};
        link.value = network_cost(network, link.from, link.to);
        all.items[all.count++] = link;
    }
    search_spend(network->search, (network->cost_work + 1) * network->size);
    links_keep_least(network->search, &all, most);
    for (int i = 0; i < all.count; i++) {
        LIST_PUSH(network->search, links, all.items[i]);
    }
}

Links network_near_links(const Network *network, int width) {
    Links links = {0};
    int at_depot = width + DEPOT_LINKS_PER_ROUTE * (network->routes - 1);
    bool ends_anywhere = network->instance->ends == ENDS_ANYWHERE;
    link_cities(network, width, &links);
    link_terminal(network, DEPOT, false, ends_anywhere ? network->size : at_depot, &links);
    if (network->own_starts) {
        for (int start = FIRST_SOURCE; start < network->terminals; start++) {
            add_link(network, &links, start, DEPOT);
        }
    } else if (network->open || network->directed) {
        link_terminal(network, network->terminals - 1, true, at_depot, &links);
    }
    links_sort(network->search, &links);
    return links;
}

/* Where the route with that first city begins, or NO_NODE. */
static int origin_of(const Network *network, int route, int city) {
    if (!network->own_starts) {
        return network->terminals - 1;
    }
    bool is_his = route < network->routes && network->city[FIRST_SOURCE + route] == city;
    return is_his ? FIRST_SOURCE + route : NO_NODE;
}

Links network_links_of(const Network *network, const Ints *routes) {
    Links links = {.capacity = routes->count + network->routes + 1};
    links.items = SEARCH_ARRAY(network->search, Link, links.capacity);
    for (int i = 0, route = 0; i < routes->count; i++, route++) {
        int last = origin_of(network, route, routes->items[i]);
        for (; i < routes->count && routes->items[i] != DEPOT; i++) {
            int node = node_of(network, routes->items[i]);
            if (node != NO_NODE && node != last && last != NO_NODE) {
                LIST_PUSH(network->search, &links, (Link){last, node, 0});
            }
            last = node != NO_NODE ? node : last;
        }
        if (last != NO_NODE && network->city[last] != DEPOT) {
            LIST_PUSH(network->search, &links, (Link){last, DEPOT, 0});
        }
    }
    search_spend(network->search, 3 * WORK_PER_NODE * routes->count);
    return links;
}

/* The position of the droppable city whose absence shortens the walk most. */
static int best_drop(const Network *network, const int *walk, int count) {
    int best = 0;
    double best_saving = -INFINITY;
    for (int at = 1; at < count; at++) {
        int before = walk[at - 1];
        int after = at + 1 < count ? walk[at + 1] : DEPOT;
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

/* Appends the cities of the route that begins at walk[at], and returns their new count. */
static int write_route(const Network *network, const int *walk, int count, int at, int dropped,
                       int *solution, int length) {
    for (at++; at < count && walk[at] != DEPOT; at++) {
        if (at != dropped && network->city[walk[at]] != DEPOT) {
            solution[length++] = network->city[walk[at]];
        }
    }
    if (network->model == MODEL_MTSP) {
        solution[length++] = DEPOT;
    }
    return length;
}

static void hand_over(const Network *network, const int *walk, int count, int dropped) {
    SCOPED int *solution = SEARCH_ARRAY(network->search, int, count + network->routes);
    int *begins = solution + count;
    for (int at = 0, route = 0; at < count; at++) {
        if (walk[at] == DEPOT) {
            begins[network->own_starts ? walk[at + 1] - FIRST_SOURCE : route++] = at;
        }
    }
    int length = 0;
    for (int route = 0; route < network->routes; route++) {
        length = write_route(network, walk, count, begins[route], dropped, solution, length);
    }
    search_report(network->search, solution, length);
}

bool network_report(Network *network, const int *walk, int count) {
    SEARCH_ASSERT(network->search, walk[0] == DEPOT && count <= network->stops);
    bool must_drop = network->droppable != NULL && count == network->stops;
    int dropped = must_drop ? best_drop(network, walk, count) : 0;
    double cost = 0;
    for (int at = 1, last = DEPOT; at <= count; at++) {
        int node = at < count ? walk[at] : DEPOT;
        if (at != dropped) {
            cost += is_source(network, node) ? 0 : network_cost(network, last, node);
            last = node;
        }
    }
    search_spend(network->search, (network->cost_work + 1) * count * (must_drop ? 4 : 1));
    if (cost >= network->best && network->best < INFINITY) {
        return false;
    }
    network->best = cost;
    network->dropped = walk[dropped];
    hand_over(network, walk, count, dropped);
    return true;
}

double network_cutoff(const Network *network) {
    double best = network->best;
    double noise = RELATIVE_GAP * best;
    return network->table.whole ? fmin(best - noise, best - 1 + fmax(noise, 1e-6)) : best - noise;
}

void network_raise_bound(Network *network, double bound) {
    if (bound > network->bound) {
        network->bound = bound;
        search_bound(network->search, (network->constant + bound) * (1 - ROUNDING_ERROR));
    }
}

void network_conclude(Network *network, double lowest) {
    double error = ROUNDING_ERROR * network->best;
    double bound = network->table.whole ? ceil(lowest - error) : lowest - error;
    bool exact = bound >= network->best - (network->table.whole ? 0 : 2 * error);
    network->bound = exact ? network->best : fmax(network->bound, bound);
    if (!exact) {
        search_concede(network->search, network->constant + network->bound);
    }
}
