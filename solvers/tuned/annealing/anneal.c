#include "solvers/tuned/annealing/anneal.h"

#include "solvers/tuned/annealing/moves.h"

/* How far a route may exceed the cap at a moderate cost, in temperatures. */
#define CAP_WIDTH 5.0
/* The excesses add up to this many widths at most. With more, many routes would be over the cap,
 * and the longest would count for little among them. */
#define MOST_OVER_CAP 6.0

enum { CHAINS_PER_ORDER = 3 };

/* The mean leg of the best plan. */
static double heat_unit(Annealer *annealer) {
    Routes *routes = (Routes *)annealer;
    const Sites *sites = routes->sites;
    if ((routes->aim == AIM_TOTAL ? routes->best.total : routes->best.longest) <= routes->enough) {
        return 0;
    }
    double driven = routes->best.total - sites->instance->stay * sites->orders;
    for (int route = 0; route < sites->routes; route++) {
        driven -= sites_head_start(sites, route);
    }
    routes->mean_arc = fmax(driven, 1e-9 * routes->best.total) / (sites->orders + sites->routes);
    return routes->mean_arc;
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

static void before_batch(Annealer *annealer) {
    Routes *routes = (Routes *)annealer;
    double width = CAP_WIDTH * annealer->temperature;
    if (routes->aim == AIM_LONGEST) {
        routes->tariff = (Tariff){.base = 0.03, .cap = routes->tariff.cap, .square = 0.5 / width};
        follow_longest(routes, width * fmin(routes->sites->routes, MOST_OVER_CAP));
    } else if (routes->aim == AIM_OTHERS) {
        routes->tariff =
            (Tariff){.base = 1, .cap = routes->best.longest, .linear = 2, .square = 2 / width};
    }
    if (routes->steps_to_sweep <= 0) {
        reconnect_sweep(routes);
        if (routes->sites->has_few_roads) {
            chain_sweep(routes, CHAINS_PER_ORDER * routes->sites->orders);
        }
        routes->steps_to_sweep = routes->sites->orders;
    }
}

Routes anneal_routes_new(Sites *sites) {
    static const Moves moves = {heat_unit,        before_batch,        rebuild_ruin,
                                rebuild_recreate, routes_keep_if_best, routes_report_best};
    Search *search = sites->search;
    return (Routes){.annealer = {.search = search,
                                 .moves = &moves,
                                 .orders = sites->orders,
                                 .routes = sites->routes},
                    .sites = sites,
                    .stops = SEARCH_ARRAY(search, Node, sites->nodes),
                    .milestones = SEARCH_ARRAY(search, Milestone, sites->nodes),
                    .length = SEARCH_ARRAY(search, double, sites->routes),
                    .size = SEARCH_ARRAY(search, int, sites->routes),
                    .scratch = SEARCH_ARRAY(search, int, sites->orders),
                    .step = rebuild_step_new(sites),
                    .best = {INFINITY, INFINITY},
                    .best_next = SEARCH_ARRAY(search, int, sites->nodes)};
}

Routes anneal_first_routes(Sites *sites) {
    Routes routes = anneal_routes_new(sites);
    routes_load(&routes, search_best_solution(sites->search));
    routes_keep_if_best(&routes.annealer);
    split_build(&routes);
    annealer_report(&routes.annealer);
    sites_find_near(sites);
    return routes;
}

bool anneal(Routes *routes, Aim aim, double work, double enough) {
    routes->aim = aim;
    routes->enough = enough;
    routes->tariff = (Tariff){.base = 1};
    routes->steps_to_sweep = 0;
    return annealer_cool(&routes->annealer, work);
}
