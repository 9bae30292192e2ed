#include "solvers/tuned/annealing/split.h"

enum { BISECTIONS = 8 };

static void swap_orders(int *path, int *position, int i, int j) {
    int order = path[i];
    path[i] = path[j];
    path[j] = order;
    position[path[i]] = i;
    position[path[j]] = j;
}

/* The position, from `first` on, of the order nearest to `node`. */
static int nearest_left(const Sites *sites, const int *path, const int *position, int first,
                        int node) {
    for (int i = 0; node < sites->orders && i < sites->near_count; i++) {
        int near = sites_near(sites, node)[i];
        if (near < sites->orders && position[near] >= first) {
            search_spend(sites->search, 20 + 2 * i);
            return position[near];
        }
    }
    int nearest = first;
    double least = INFINITY;
    for (int at = first; at < sites->orders; at++) {
        double distance = sites_distance(sites, node, path[at]);
        nearest = distance < least ? at : nearest;
        least = distance < least ? distance : least;
    }
    search_spend(sites->search, (1 + sites->distance_work) * (sites->orders - first));
    return nearest;
}

static int *nearest_first_path(const Sites *sites, int first) {
    int *path = SEARCH_ARRAY(sites->search, int, sites->orders);
    int *position = SEARCH_ARRAY(sites->search, int, sites->orders);
    for (int order = 0; order < sites->orders; order++) {
        path[order] = position[order] = order;
    }
    for (int at = 0; at < sites->orders; at++) {
        int last = at == 0 ? first : path[at - 1];
        swap_orders(path, position, at, nearest_left(sites, path, position, at, last));
    }
    search_release(sites->search, position);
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
    routes_keep_if_best(routes);
    return routes->length[unused[sites->routes - 1]];
}

void split_build(Routes *routes) {
    const Sites *sites = routes->sites;
    int *path = nearest_first_path(sites, random_below(&routes->random, sites->orders));
    int *unused = SEARCH_ARRAY(sites->search, int, sites->routes);
    for (int route = 0; route < sites->routes; route++) {
        unused[route] = route;
    }
    double high = cut(routes, path, unused, 0);
    double low = high / sites->routes / 2;
    for (int i = 0; i < BISECTIONS && sites->request->sizes == NULL; i++) {
        double cap = sqrt(low * high);
        *(cut(routes, path, unused, cap) > cap ? &low : &high) = cap;
    }
    search_release(sites->search, path);
    search_release(sites->search, unused);
}
