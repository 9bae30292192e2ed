#include "solvers/tuned/annealing/routes.h"

#include "solvers/tuned/size_classes.h"

#define WORK_PER_MEASURED_NODE 3.0
/* Lengths that are kept up by sums and differences are no more exact than this. */
#define NOISE 1e-12

void routes_measure(Routes *routes, int route) {
    const Sites *sites = routes->sites;
    bool symmetric = sites->instance->symmetric;
    Milestone reached = {0};
    int tail = sites_tail(sites, route);
    for (int node = sites_head(sites, route); node != tail; node = routes->stops[node].next) {
        Node *stop = &routes->stops[node];
        stop->next = stop->next < sites_tail(sites, 0) ? stop->next : tail;
        routes->milestones[node] = reached;
        routes->stops[stop->next].previous = node;
        stop->route = route;
        stop->out = sites_distance(sites, node, stop->next);
        reached.position++;
        SEARCH_ASSERT(sites->search, reached.position <= sites->orders + 1); /* no circle */
        reached.forward += stop->out;
        reached.backward += symmetric ? stop->out : sites_distance(sites, stop->next, node);
    }
    routes->stops[tail].route = route;
    routes->size[route] = reached.position - 1;
    routes->length[route] = sites_head_start(sites, route) + reached.forward +
                            sites->instance->stay * routes->size[route];
    search_spend(sites->search, (WORK_PER_MEASURED_NODE + sites->distance_work * (2 - symmetric)) *
                                    (reached.position + 2));
}

void routes_survey(Routes *routes) {
    for (int route = 0; route < routes->sites->routes; route++) {
        routes_measure(routes, route);
    }
}

void routes_set(Routes *routes, int route, const int *orders, int count) {
    int last = sites_head(routes->sites, route);
    for (int i = 0; i < count; i++) {
        last = routes->stops[last].next = orders[i];
    }
    routes->stops[last].next = sites_tail(routes->sites, route);
    routes_measure(routes, route);
}

void routes_load(Routes *routes, const int *solution) {
    const Sites *sites = routes->sites;
    for (int route = 0, at = 0; route < sites->routes; route++, at++) {
        int count = 0;
        for (at += sites->own_starts; solution[at] != DEPOT; at++) {
            routes->scratch[count++] = sites->node_of[solution[at]];
        }
        routes_set(routes, route, routes->scratch, count);
    }
}

static Lengths lengths_of(const Routes *routes) {
    Lengths lengths = {0};
    for (int route = 0; route < routes->sites->routes; route++) {
        double length = routes->length[route];
        lengths.total += length;
        lengths.longest = length > lengths.longest ? length : lengths.longest;
    }
    search_spend(routes->sites->search, 10 + 1.5 * routes->sites->routes);
    return lengths;
}

static bool beats_best(const Routes *routes) {
    Lengths to_beat = {routes->best.total * (1 - NOISE), routes->best.longest};
    return lengths_better(routes->sites->request->objective, lengths_of(routes), to_beat);
}

void routes_forget_best(Routes *routes) {
    routes->best = (Lengths){INFINITY, INFINITY};
    routes->annealer.best_is_new = false;
}

bool routes_keep_if_best(Annealer *annealer) {
    Routes *routes = (Routes *)annealer;
    if (!beats_best(routes)) {
        return false;
    }
    /* Taking a huge distance off a length leaves only rounding errors. */
    routes_survey(routes);
    if (!beats_best(routes)) {
        return false;
    }
    for (int node = 0; node < routes->sites->orders + routes->sites->routes; node++) {
        routes->best_next[node] = routes->stops[node].next;
    }
    routes->best = lengths_of(routes);
    return true;
}

void routes_return_to_best(Routes *routes) {
    for (int node = 0; node < routes->sites->orders + routes->sites->routes; node++) {
        routes->stops[node].next = routes->best_next[node];
    }
    routes_survey(routes);
}

bool routes_report_best(Annealer *annealer) {
    const Routes *routes = (Routes *)annealer;
    const Sites *sites = routes->sites;
    SCOPED int *solution = SEARCH_ARRAY(sites->search, int, sites->solution_count);
    for (int route = 0, at = 0; route < sites->routes; route++) {
        int head = sites_head(sites, route);
        int node = sites->own_starts ? head : routes->best_next[head];
        for (; node != sites_tail(sites, route); node = routes->best_next[node]) {
            solution[at++] = sites->city[node];
        }
        solution[at++] = DEPOT;
    }
    search_spend(sites->search, WORK_PER_MEASURED_NODE * sites->nodes);
    /* Routes from the depot may have traded sizes. */
    if (sites->request->sizes != NULL && !sites->own_starts) {
        size_classes_arrange(sites->search, sites->request, solution);
    }
    return search_report(sites->search, solution, sites->solution_count);
}
