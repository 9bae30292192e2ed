#include "solvers/tuned/annealing/anneal.h"

#include "solvers/tuned/annealing/rebuild.h"
#include "solvers/tuned/annealing/reconnect.h"

/* Temperatures, as shares of a mean leg. A longer run can afford to start hotter, and so can
 * one over few orders, which cools quickly. */
#define FEW_ORDERS 12.0
#define MOST_FIRST_HEAT 1.5
#define LEAST_FIRST_HEAT 0.05
#define LAST_HEAT 0.015
#define WORK_PER_ORDER_FOR_MOST_HEAT 1e6
/* How far a route may exceed the cap at a moderate cost, in temperatures. */
#define CAP_WIDTH 5.0
/* Reports get rarer as the work grows, since each may end up in the log. */
#define REPORT_GROWTH 1.1
#define REPORT_WORK_PER_NODE 1e3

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
    if (aim == AIM_LONGEST) {
        return (Tariff){.base = 0.03, .cap = routes->tariff.cap, .square = 0.5 / width};
    }
    return (Tariff){.base = 1, .cap = routes->best.longest, .linear = 2, .square = 2 / width};
}

/* Works at the present temperature until the counted work is `end`. */
static void run_stage(Routes *routes, Aim aim, double end, int *steps_to_sweep) {
    const Sites *sites = routes->sites;
    double width = CAP_WIDTH * routes->temperature;
    int steps_per_cap = 8 + sites->routes / 8;
    routes->tariff = tariff_for(routes, aim, width);
    while (search_work(sites->search) < end) {
        if (aim == AIM_LONGEST) {
            follow_longest(routes, width * sites->routes);
        }
        if (*steps_to_sweep <= 0) {
            reconnect_sweep(routes);
            *steps_to_sweep = sites->orders;
        }
        for (int i = 0; i < steps_per_cap; i++) {
            rebuild_step(routes);
        }
        *steps_to_sweep -= steps_per_cap;
    }
    routes_keep_if_best(routes);
}

/* By square roots, which unlike pow are the same on every machine. */
static double cooling_per_stage(double first_heat) {
    double cooling = LAST_HEAT / first_heat;
    for (int stages = 1; stages < STAGES; stages *= 2) {
        cooling = sqrt(cooling);
    }
    return cooling;
}

bool anneal(Routes *routes, Aim aim, double work, double enough) {
    const Sites *sites = routes->sites;
    Search *search = sites->search;
    double start = search_work(search);
    double heat = MOST_FIRST_HEAT * sqrt(work / sites->orders / WORK_PER_ORDER_FOR_MOST_HEAT);
    heat = fmax(LEAST_FIRST_HEAT, fmin(MOST_FIRST_HEAT, heat));
    heat = fmax(heat, FEW_ORDERS / sites->orders);
    double cooling = cooling_per_stage(heat);
    routes->tariff.cap = 0;
    bool improved = false;
    double reported_at = start;
    int steps_to_sweep = 0;
    for (int stage = 1; stage <= STAGES && routes->best.longest > enough; stage++) {
        routes->temperature = heat * mean_distance(routes);
        run_stage(routes, aim, start + work * stage / STAGES, &steps_to_sweep);
        if (search_work(search) >
            reported_at * REPORT_GROWTH + REPORT_WORK_PER_NODE * sites->nodes) {
            improved |= anneal_report(routes);
            reported_at = search_work(search);
        }
        heat *= cooling;
    }
    return anneal_report(routes) || improved;
}
