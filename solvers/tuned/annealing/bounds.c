#include "solvers/tuned/annealing/bounds.h"

#include "solvers/models.h"

#define WORK_PER_ARC 2.0

double nearest_total_bound(const Sites *sites) {
    double bound = sites->instance->stay * sites->orders;
    for (int order = 0; order < sites->orders; order++) {
        const int *near = sites_near(sites, order);
        double home = sites_distance(sites, order, sites_tail(sites, 0));
        double nearest = sites_distance(sites, order, near[0]);
        double second = sites->near_count > 1 ? sites_distance(sites, order, near[1]) : nearest;
        /* Where directions are alike, each arc is shared between its two ends. */
        bound +=
            (fmin(home, nearest) + fmin(home, sites->instance->symmetric ? second : nearest)) / 2;
    }
    search_spend(sites->search, 3 * (WORK_PER_ARC + sites->distance_work) * sites->orders);
    return bound;
}

/* Whether a way by another city may be shorter than the straight one. */
static bool has_short_cuts(const Instance *instance) {
    return instance->metric != METRIC_EUCLIDEAN && instance->metric != METRIC_GREAT_CIRCLE;
}

static int distinct_heads(const Sites *sites) {
    return sites->own_starts ? sites->routes : 1;
}

/* Dijkstra's method: lowers each order's way from the heads, or to the tails, by other orders. */
static void take_short_cuts(const Sites *sites, double *ways, bool outward) {
    SCOPED int *open = search_range(sites->search, sites->orders);
    int nearest = 0;
    for (int order = 0; order < sites->orders; order++) {
        nearest = ways[order] < ways[nearest] ? order : nearest;
    }
    for (int count = sites->orders - 1; count > 0; count--) {
        int via = open[nearest];
        open[nearest] = open[count];
        nearest = 0;
        for (int i = 0; i < count; i++) {
            int order = open[i];
            double way =
                ways[via] + sites->instance->stay +
                (outward ? sites_distance(sites, via, order) : sites_distance(sites, order, via));
            ways[order] = way < ways[order] ? way : ways[order];
            nearest = ways[order] < ways[open[nearest]] ? i : nearest;
        }
        search_spend(sites->search, (WORK_PER_ARC + sites->distance_work) * count);
    }
}

double farthest_work(const Sites *sites) {
    return (WORK_PER_ARC + sites->distance_work) * sites->orders *
           (2 * distinct_heads(sites) + (has_short_cuts(sites->instance) ? sites->orders : 0));
}

/* The shortest that the route can be, given each order's shortest way to a tail. */
static double shortest_route(const Sites *sites, int route, const double *homeward) {
    int head = sites_head(sites, route);
    double least = sites_distance(sites, head, sites_tail(sites, route));
    for (int order = 0; order < sites->orders; order++) {
        double way = sites_distance(sites, head, order) + sites->instance->stay + homeward[order];
        least = way < least ? way : least;
    }
    return sites_head_start(sites, route) + least;
}

/* The shortest that a route by each order can be. Also writes the part from there on. */
static double *find_trips(const Sites *sites, double *homeward) {
    double *outward = SEARCH_ARRAY(sites->search, double, sites->orders);
    double work_per_head = (WORK_PER_ARC + sites->distance_work) * distinct_heads(sites);
    for (int order = 0; order < sites->orders; order++) {
        outward[order] = INFINITY;
        for (int route = 0; route < distinct_heads(sites); route++) {
            double way = sites_head_start(sites, route) +
                         sites_distance(sites, sites_head(sites, route), order);
            outward[order] = way < outward[order] ? way : outward[order];
        }
        homeward[order] = sites_distance(sites, order, sites_tail(sites, 0));
        search_spend(sites->search, 2 * work_per_head);
    }
    if (has_short_cuts(sites->instance)) {
        take_short_cuts(sites, outward, true);
        take_short_cuts(sites, homeward, false);
    }
    for (int order = 0; order < sites->orders; order++) {
        outward[order] += sites->instance->stay + homeward[order];
    }
    return outward;
}

double farthest_bound(const Sites *sites) {
    double *homeward = SEARCH_ARRAY(sites->search, double, sites->orders);
    const double *trips = find_trips(sites, homeward);
    double bound = 0;
    for (int order = 0; order < sites->orders; order++) {
        bound = fmax(bound, trips[order]);
    }
    for (int route = 0; route < distinct_heads(sites); route++) {
        bound = fmax(bound, shortest_route(sites, route, homeward));
    }
    return bound;
}

double farthest_total_bound(const Sites *sites) {
    double *homeward = SEARCH_ARRAY(sites->search, double, sites->orders);
    double *trips = find_trips(sites, homeward);
    double *quotas = SEARCH_ARRAY(sites->search, double, sites->routes);
    double bound = 0;
    for (int route = 0; route < sites->routes; route++) {
        quotas[route] = sites_quota(sites, route);
        bound += quotas[route] == 0 ? shortest_route(sites, route, homeward) : 0;
    }
    search_sort(sites->search, trips, sites->orders);
    search_sort(sites->search, quotas, sites->routes);
    for (int i = sites->routes - 1, left = sites->orders; left > 0; left -= (int)quotas[i--]) {
        bound += trips[left - 1];
    }
    return bound;
}

Aside least_total(const Sites *sites, SearchFunction *model, double most_work) {
    Request request = *sites->request;
    request.objective = OBJECTIVE_TOTAL;
    request.hint =
        (Ints){.items = (int *)search_best_solution(sites->search), .count = sites->solution_count};
    request.sizes = model == tuned_mtsp_s ? request.sizes : NULL;
    return search_aside(sites->search, model, &request, most_work);
}
