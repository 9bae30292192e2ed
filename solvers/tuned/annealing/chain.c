/* Chains of new arcs: a node takes another's successor, that one takes a third's, and so on, until
 * one takes the successor of the first.
 *
 * An order can be put in elsewhere only if it is near both ends of an arc. On a map it often is. In
 * a matrix with few roads it seldom is, and plans differ from each other by such chains. */
#include "solvers/tuned/annealing/moves.h"

/* How much longer an unfinished chain may make the routes, in mean arcs. */
#define SLACK 3.0

enum { MOST_LINKS = 16, NEAR_NODES_TRIED = 5, NOWHERE = -1 };

/* Node from[i] is to lead to to[i], which has followed from[i + 1]. Any tail ends any route. */
typedef struct {
    Routes *routes;
    int from[MOST_LINKS];
    int to[MOST_LINKS];
    int count;
} Chain;

/* The first link that leaves the node's route at the node or after it. */
static int link_ahead(const Chain *chain, int node) {
    const Node *stops = chain->routes->stops;
    const Milestone *milestones = chain->routes->milestones;
    int first = NOWHERE;
    for (int i = 0; i < chain->count; i++) {
        int position = milestones[chain->from[i]].position;
        if (stops[chain->from[i]].route == stops[node].route &&
            position >= milestones[node].position &&
            (first == NOWHERE || position < milestones[chain->from[first]].position)) {
            first = i;
        }
    }
    return first;
}

/* Adds to `cost` what the route would cost more, and returns the links that it would use. */
static int measure(const Chain *chain, int route, double *cost) {
    const Routes *routes = chain->routes;
    const Sites *sites = routes->sites;
    double length = sites_head_start(sites, route);
    int size = -1;
    int used = 0;
    for (int node = sites_head(sites, route); node < sites_tail(sites, 0);) {
        int link = link_ahead(chain, node);
        int next = link != NOWHERE ? chain->to[link] : sites_tail(sites, routes->stops[node].route);
        int last = link != NOWHERE ? chain->from[link] : routes->stops[next].previous;
        size += routes->milestones[last].position - routes->milestones[node].position + 1;
        length += routes->milestones[last].forward - routes->milestones[node].forward +
                  sites_distance(sites, last, next);
        used += link != NOWHERE;
        node = next;
    }
    length += sites->instance->stay * size;
    bool fits =
        sites->request->sizes != NULL ? size == routes->size[route] : size > 0 || sites->own_starts;
    *cost +=
        fits ? tariff_change(&routes->tariff, routes->length[route], length - routes->length[route])
             : INFINITY;
    search_spend(sites->search, (used + 1) * (25 + 4.0 * chain->count));
    return used;
}

/* Makes the change, unless it costs too much or leaves some orders on a loop of their own. */
static bool try_closed(const Chain *chain, double tolerance) {
    Routes *routes = chain->routes;
    int changed[MOST_LINKS];
    int count = 0;
    int used = 0;
    double cost = 0;
    for (int i = 0; i < chain->count; i++) {
        int route = routes->stops[chain->from[i]].route;
        if (link_ahead(chain, sites_head(routes->sites, route)) == i) {
            changed[count++] = route;
            used += measure(chain, route, &cost);
        }
    }
    if (used < chain->count || cost >= tolerance) {
        return false;
    }
    for (int i = 0; i < chain->count; i++) {
        routes->stops[chain->from[i]].next = chain->to[i];
    }
    for (int i = 0; i < count; i++) {
        routes_measure(routes, changed[i]);
    }
    annealer_note_change(&routes->annealer);
    return true;
}

/* A near order or a tail for the chain's last node to lead to, at random among those that would add
 * less than `room`. NOWHERE if there is none. */
static int draw_successor(const Chain *chain, double room) {
    Routes *routes = chain->routes;
    const Sites *sites = routes->sites;
    int from = chain->from[chain->count - 1];
    int choices[NEAR_NODES_TRIED + 1];
    int count = 0;
    for (int i = 0; i <= NEAR_NODES_TRIED && i <= sites->near_count; i++) {
        int to = i > 0 ? sites_near(sites, from)[i - 1]
                       : sites_tail(sites, random_below(&routes->annealer.random, sites->routes));
        int robbed = routes->stops[to].previous;
        bool allowed = (i == 0 || to < sites->orders) &&
                       sites_distance(sites, from, to) - routes->stops[robbed].out < room;
        for (int j = 0; allowed && j < chain->count; j++) {
            allowed = chain->from[j] != robbed;
        }
        choices[count] = to;
        count += allowed;
    }
    search_spend(sites->search,
                 40 + NEAR_NODES_TRIED * (4 + sites->distance_work) + 2 * chain->count);
    return count > 0 ? choices[random_below(&routes->annealer.random, count)] : NOWHERE;
}

static void try_chain(Routes *routes, int first, double slack) {
    const Node *stops = routes->stops;
    double tolerance = annealer_draw_tolerance(&routes->annealer);
    double room = slack + stops[first].out;
    Chain chain = {routes, .from = {first}, .count = 1};
    while (chain.count < MOST_LINKS) {
        int to = chain.to[chain.count - 1] = draw_successor(&chain, room);
        if (to == NOWHERE) {
            return;
        }
        int from = chain.from[chain.count] = stops[to].previous;
        room -= sites_distance(routes->sites, chain.from[chain.count - 1], to) - stops[from].out;
        chain.to[chain.count++] = stops[first].next;
        if (sites_distance(routes->sites, from, stops[first].next) < room &&
            try_closed(&chain, tolerance)) {
            return;
        }
    }
}

void chain_sweep(Routes *routes, int tries) {
    const Sites *sites = routes->sites;
    for (int i = 0; i < tries; i++) {
        int first = random_below(&routes->annealer.random, sites->orders + sites->routes);
        try_chain(routes, first, SLACK * routes->mean_arc);
    }
}
