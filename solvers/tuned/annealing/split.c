/* A first sensible plan: one path from a random order that always goes on to the nearest one left,
 * cut into routes of about equal lengths, or of the fixed sizes. */
#include "solvers/tuned/annealing/moves.h"
#include "solvers/tuned/nearest.h"

enum { BISECTIONS = 8 };

static int *nearest_first_path(Search *search, const Sites *sites, int first) {
    int *path = SEARCH_ARRAY(search, int, sites->orders);
    Nearest *left = nearest_new(search, sites->instance, sites->city, sites->orders);
    path[0] = first;
    for (int at = 1; at < sites->orders; at++) {
        nearest_remove(left, path[at - 1]);
        nearest_find(left, sites->city[path[at - 1]], 1, &path[at]);
    }
    return path;
}

/* Moves the route that can be at `order` soonest to the front of the `count` unused ones. */
static void choose_route(const Sites *sites, int *unused, int count, int order) {
    double soonest = INFINITY;
    for (int i = 0; i < count; i++) {
        int route = unused[i];
        double arrival =
            sites_head_start(sites, route) + sites_distance(sites, sites_head(sites, route), order);
        if (arrival < soonest) {
            soonest = arrival;
            unused[i] = unused[0];
            unused[0] = route;
        }
    }
    search_spend(sites->search, (3 + sites->distance_work) * count);
}

/* How many of the `most` first orders of `path` the route can take within the cap. */
static int orders_within(const Sites *sites, int route, const int *path, int most, double cap) {
    int count = 0;
    double length = sites_head_start(sites, route);
    for (int last = sites_head(sites, route); count < most; last = path[count++]) {
        length += sites_distance(sites, last, path[count]) + sites->instance->stay;
        if ((count > 0 || sites->own_starts) &&
            length + sites_distance(sites, path[count], sites_tail(sites, route)) > cap) {
            break;
        }
    }
    search_spend(sites->search, 2 * sites->distance_work * count);
    return count;
}

/* Returns the length of the last route, which takes all that the others leave. */
static double cut(Routes *routes, const int *path, int *unused, double cap) {
    const Sites *sites = routes->sites;
    for (int i = 0, at = 0; i < sites->routes; i++) {
        int left = sites->orders - at;
        int routes_after = sites->routes - 1 - i;
        if (sites->own_starts && left > 0) {
            choose_route(sites, unused + i, routes_after + 1, path[at]);
        }
        int count = left;
        if (sites->request->sizes != NULL) {
            count = sites_quota(sites, unused[i]);
        } else if (routes_after > 0) {
            int most = sites->own_starts ? left : left - routes_after;
            count = orders_within(sites, unused[i], path + at, most, cap);
        }
        routes_set(routes, unused[i], path + at, count);
        at += count;
    }
    annealer_keep_if_best(&routes->annealer);
    return routes->length[unused[sites->routes - 1]];
}

void split_build(Routes *routes) {
    const Sites *sites = routes->sites;
    SCOPED Search *search = search_region(sites->search);
    int *path =
        nearest_first_path(search, sites, random_below(&routes->annealer.random, sites->orders));
    int *unused = search_range(search, sites->routes);
    double high = cut(routes, path, unused, 0);
    double low = high / sites->routes / 2;
    for (int i = 0; i < BISECTIONS && sites->request->sizes == NULL; i++) {
        double cap = sqrt(low * high);
        *(cut(routes, path, unused, cap) > cap ? &low : &high) = cap;
    }
}
