/* Moves that cut two arcs and join the pieces another way: 2-opt within a route, and exchanges of
 * tails between routes. They change what is too large for a ruin to reach. */
#include "solvers/tuned/annealing/moves.h"

enum { MOST_PIECES = 3, NEAR_NODES_TRIED = 5 };

/* The orders that follow node `after` on its route, as far as `last`: none if the two are equal. */
typedef struct {
    int after;
    int last;
    bool reversed;
} Piece;

/* What a route might become. */
typedef struct {
    int route;
    Piece pieces[MOST_PIECES];
    int size;
    double length;
} Draft;

typedef struct {
    Routes *routes;
    const Sites *sites;
    double tolerance;
    int drafts_measured;
} Sweep;

static Piece up_to(const Sweep *sweep, int node, bool reversed) {
    return (Piece){sites_head(sweep->sites, sweep->routes->stops[node].route), node, reversed};
}

static Piece beyond(const Sweep *sweep, int node, bool reversed) {
    const Node *stops = sweep->routes->stops;
    return (Piece){node, stops[sites_tail(sweep->sites, stops[node].route)].previous, reversed};
}

/* Returns what the draft would cost more than its route does. */
static double measure(Sweep *sweep, Draft *draft) {
    const Sites *sites = sweep->sites;
    const Routes *routes = sweep->routes;
    int at = sites_head(sites, draft->route);
    draft->length = sites_head_start(sites, draft->route);
    for (const Piece *piece = draft->pieces; piece < draft->pieces + MOST_PIECES; piece++) {
        if (piece->after != piece->last) {
            int first = routes->stops[piece->after].next;
            const Milestone *from = &routes->milestones[first];
            const Milestone *to = &routes->milestones[piece->last];
            draft->size += to->position - from->position + 1;
            draft->length +=
                piece->reversed
                    ? sites_distance(sites, at, piece->last) + (to->backward - from->backward)
                    : sites_distance(sites, at, first) + (to->forward - from->forward);
            at = piece->reversed ? first : piece->last;
        }
    }
    draft->length += sites_distance(sites, at, sites_tail(sites, draft->route)) +
                     sites->instance->stay * draft->size;
    sweep->drafts_measured++;
    double length = routes->length[draft->route];
    return tariff_change(&routes->tariff, length, draft->length - length);
}

static bool sizes_allowed(const Sweep *sweep, const Draft *one, const Draft *other) {
    const int *size = sweep->routes->size;
    bool own_starts = sweep->sites->own_starts;
    if (sweep->sites->request->sizes != NULL) {
        return one->size == size[one->route] || (!own_starts && one->size == size[other->route]);
    }
    return own_starts || (one->size > 0 && other->size > 0);
}

static int *list_orders(const Routes *routes, const Draft *draft, int *orders) {
    for (const Piece *piece = draft->pieces; piece < draft->pieces + MOST_PIECES; piece++) {
        int count =
            routes->milestones[piece->last].position - routes->milestones[piece->after].position;
        for (int i = 0, node = piece->after; i < count; i++) {
            node = routes->stops[node].next;
            orders[piece->reversed ? count - 1 - i : i] = node;
        }
        orders += count;
    }
    return orders;
}

static void try_drafts(Sweep *sweep, Draft *drafts, int count) {
    Routes *routes = sweep->routes;
    double cost = 0;
    for (int i = 0; i < count; i++) {
        cost += measure(sweep, &drafts[i]);
    }
    if (cost >= sweep->tolerance || !sizes_allowed(sweep, &drafts[0], &drafts[count - 1])) {
        return;
    }
    int *orders = routes->scratch;
    for (int i = 0; i < count; i++) {
        orders = list_orders(routes, &drafts[i], orders);
    }
    search_spend(sweep->sites->search, 4.0 * (double)(orders - routes->scratch));
    orders = routes->scratch;
    for (int i = 0; i < count; orders += drafts[i++].size) {
        routes_set(routes, drafts[i].route, orders, drafts[i].size);
    }
    annealer_note_change(&routes->annealer);
}

/* Whether two new arcs of length `joins`, in place of those out of u and v, add little enough. */
static bool is_promising(const Sweep *sweep, int u, int v, double joins) {
    const Routes *routes = sweep->routes;
    const Node *stops = routes->stops;
    double imbalance = fabs(routes->length[stops[u].route] - routes->length[stops[v].route]);
    return joins - stops[u].out - stops[v].out < sweep->tolerance + imbalance;
}

/* Joins u to v, and what follows u to what follows v. */
static void try_turning(Sweep *sweep, int u, int v) {
    const Routes *routes = sweep->routes;
    const Node *stops = routes->stops;
    if (stops[u].route == stops[v].route &&
        routes->milestones[u].position > routes->milestones[v].position) {
        int later = u;
        u = v;
        v = later;
    }
    double joins = sites_distance(sweep->sites, u, v) +
                   sites_distance(sweep->sites, stops[u].next, stops[v].next);
    if (stops[u].next == v || !is_promising(sweep, u, v, joins)) {
        return;
    }
    if (stops[u].route == stops[v].route) {
        Draft draft = {.route = stops[u].route,
                       .pieces = {up_to(sweep, u, false), {u, v, true}, beyond(sweep, v, false)}};
        try_drafts(sweep, &draft, 1);
        return;
    }
    Draft drafts[] = {
        {.route = stops[u].route, .pieces = {up_to(sweep, u, false), up_to(sweep, v, true)}},
        {.route = stops[v].route, .pieces = {beyond(sweep, u, true), beyond(sweep, v, false)}}};
    try_drafts(sweep, drafts, 2);
}

/* Exchanges what follows u with what follows v. */
static void try_tails(Sweep *sweep, int u, int v) {
    const Node *stops = sweep->routes->stops;
    if (stops[u].route == stops[v].route ||
        !is_promising(sweep, u, v,
                      sites_distance(sweep->sites, u, stops[v].next) +
                          sites_distance(sweep->sites, v, stops[u].next))) {
        return;
    }
    Draft drafts[] = {
        {.route = stops[u].route, .pieces = {up_to(sweep, u, false), beyond(sweep, v, false)}},
        {.route = stops[v].route, .pieces = {up_to(sweep, v, false), beyond(sweep, u, false)}}};
    try_drafts(sweep, drafts, 2);
}

void reconnect_sweep(Routes *routes) {
    const Sites *sites = routes->sites;
    const Node *stops = routes->stops;
    int width = NEAR_NODES_TRIED < sites->near_count ? NEAR_NODES_TRIED : sites->near_count;
    routes_survey(routes);
    for (int order = 0; order < sites->orders; order++) {
        Sweep sweep = {routes, sites, .tolerance = annealer_draw_tolerance(&routes->annealer)};
        for (int i = 0; i < width; i++) {
            int near = sites_near(sites, order)[i];
            try_turning(&sweep, order, near);
            try_tails(&sweep, near, stops[order].previous);
            if (near < sites->orders) {
                try_turning(&sweep, stops[order].previous, stops[near].previous);
                try_tails(&sweep, order, stops[near].previous);
            }
        }
        search_spend(sites->search, (25 + 5 * sites->distance_work) * width +
                                        (15 + 3 * sites->distance_work) * sweep.drafts_measured);
    }
}
