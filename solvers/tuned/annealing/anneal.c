#include "solvers/tuned/annealing/anneal.h"

#include "solvers/tuned/annealing/rebuild.h"
#include "solvers/tuned/annealing/reconnect.h"

enum { STAGES = 64 };

bool anneal_report(Routes *routes) {
    if (!routes->best_is_new) {
        return false;
    }
    const Sites *sites = routes->sites;
    int *solution = SEARCH_ARRAY(sites->search, int, sites->solution_count);
    routes_write_best(routes, solution);
    bool kept = search_report(sites->search, solution, sites->solution_count);
    search_release(sites->search, solution);
    routes->best_is_new = false;
    return kept;
}

/* Of the best plan. It is the unit of temperatures. */
static double mean_distance(const Routes *routes) {
    const Sites *sites = routes->sites;
    double driven = routes->best.total - sites->instance->stay * sites->orders;
    for (int route = 0; route < sites->routes; route++) {
        driven -= sites_head_start(sites, route);
    }
    return fmax(driven, 1e-9 * routes->best.total) / (sites->orders + sites->routes);
}

/* Moves the cap to where the routes' excesses add up to `excess`, by a step of Newton's method. */
static void follow_longest(Routes *routes, double excess) {
    double longest = 0;
    double sum = 0;
    int over = 0;
    for (int route = 0; route < routes->sites->routes; route++) {
        double length = routes->length[route];
        longest = length > longest ? length : longest;
        sum += length > routes->tariff.cap ? length : 0;
        over += length > routes->tariff.cap;
    }
    routes->tariff.cap = over > 0 ? (sum - excess) / over : longest - excess;
    search_spend(routes->sites->search, 10 + 2.0 * routes->sites->routes);
}

static Tariff tariff_for(const Routes *routes, Aim aim, double width) {
    switch (aim) {
    case AIM_LONGEST:
        return (Tariff){.base = 0.1, .cap = routes->tariff.cap, .square = 0.5 / width};
    case AIM_OTHERS:
        return (Tariff){
            .base = 1, .cap = routes->best.longest, .linear = 2.0, .square = 2.0 / width};
    default:
        return (Tariff){.base = 1, .cap = routes->best.total};
    }
}

bool anneal(Routes *routes, Aim aim, double work, double enough) {
    const Sites *sites = routes->sites;
    Search *search = sites->search;
    double start = search_work(search);
    double heat = 0.5 * sqrt(work / sites->orders / 1e6);
    heat = fmax(0.05, fmin(0.5, heat));
    double cooling = 0.02 / heat;
    for (int stages = 1; stages < STAGES; stages *= 2) {
        cooling = sqrt(cooling);
    }
    routes_return_to_best(routes);
    routes->tariff.cap = 0;
    bool improved = false;
    double reported_at = start;
    int steps_per_cap = 8 + sites->routes / 8;
    int steps_to_sweep = 0;
    for (int stage = 1; stage <= STAGES && routes->best.longest > enough; stage++) {
        double unit = mean_distance(routes);
        routes->temperature = heat * unit;
        double width = 5.0 * routes->temperature + 0.0 * unit;
        routes->tariff = tariff_for(routes, aim, width);
        while (search_work(search) < start + work * stage / STAGES) {
            if (aim == AIM_LONGEST) {
                follow_longest(routes, width * sites->routes);
            }
            if (steps_to_sweep <= 0) {
                reconnect_sweep(routes);
                steps_to_sweep = (int)(sites->orders * 1.0);
            }
            for (int i = 0; i < steps_per_cap; i++) {
                rebuild_step(routes);
            }
            steps_to_sweep -= steps_per_cap;
        }
        routes_keep_if_best(routes);
        if (search_work(search) > reported_at * 1.1 + 1e3 * sites->nodes) {
            improved |= anneal_report(routes);
            reported_at = search_work(search);
        }
        heat *= cooling;
    }
    return anneal_report(routes) || improved;
}
