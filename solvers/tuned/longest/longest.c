/* The tuned mtsp and mtsp_s for the least longest route: annealing in rounds of growing length,
 * bounds between the rounds, and a proof where the case is small. docs/solvers-longest.md has the
 * outline. */
#include "solvers/models.h"
#include "solvers/tuned/annealing/anneal.h"
#include "solvers/tuned/annealing/split.h"
#include "solvers/tuned/longest/farthest.h"
#include "solvers/tuned/longest/subsets.h"

enum { ALWAYS_PROVEN = 12 };
#define QUICK_PROOF_WORK 3e5
#define BOUND_TOLERANCE 1e-10

/* The hint, or else the orders dealt out as they come. */
static void report_first_plan(const Sites *sites) {
    const Ints *hint = &sites->request->hint;
    if (hint->count > 0) {
        search_report(sites->search, hint->items, hint->count);
        return;
    }
    int *solution = SEARCH_ARRAY(sites->search, int, sites->solution_count);
    for (int route = 0, order = 0, at = 0; route < sites->routes; route++) {
        int count = sites->request->sizes != NULL
                        ? sites_quota(sites, route)
                        : (sites->orders - order) / (sites->routes - route);
        if (sites->own_starts) {
            solution[at++] = sites->city[sites_head(sites, route)];
        }
        for (; count > 0; count--) {
            solution[at++] = sites->city[order++];
        }
        solution[at++] = DEPOT;
    }
    search_report(sites->search, solution, sites->solution_count);
    search_release(sites->search, solution);
}

/* The work after which a call settles, at an effort of 1. */
static double usual_work(const Sites *sites) {
    double orders = sites->orders;
    double few = 10e3 * orders * fmin(sites->routes, 8);
    double many = fmin(fmax(7e6, 17e3 * orders), 20e6);
    return orders * fmin(few, many);
}

static Routes first_routes(Sites *sites) {
    Routes routes = routes_new(sites);
    sites_find_near(sites);
    if (sites->request->hint.count > 0) {
        routes_load(&routes, sites->request->hint.items);
        routes_keep_if_best(&routes);
    }
    split_build(&routes);
    anneal_report(&routes);
    return routes;
}

/* Returns whether the longest route is proven least. */
static bool improve(Routes *routes, double all_work) {
    Sites *sites = routes->sites;
    Search *search = sites->search;
    double round = usual_work(sites) * (1 - 1 / 3.0);
    while (round > 2e4 * sites->orders) {
        round /= 3.0;
    }
    double bound = -INFINITY;
    bool proven = false;
    int idle_rounds = 0;
    for (double left = all_work; left > 0 && idle_rounds < 2; round *= 3.0) {
        double work = left < 2 * round ? left : round;
        left -= work;
        sites_tabulate(sites, work / 4);
        if (bound < 0 && (farthest_work(sites) < work / 4 || left == 0)) {
            bound = farthest_bound(sites);
            search_bound(search, bound);
        }
        double enough = bound * (1 + BOUND_TOLERANCE);
        if (!proven) {
            anneal(routes, AIM_LONGEST, work * 0.95, enough);
        }
        bool improved = anneal(routes, AIM_OTHERS, work * (proven ? 1 : 0.05), 0);
        idle_rounds = proven && !improved ? idle_rounds + 1 : 0;
        proven = routes->best.longest <= enough;
        if (proven && all_work - left > 0.2 * usual_work(sites) && idle_rounds > 0)
            break;
    }
    return proven;
}

void tuned_longest(Search *search, const Instance *instance, const Request *request) {
    Sites sites = sites_new(search, instance, request);
    if (sites.routes == 1 && sites.orders > ALWAYS_PROVEN) {
        Request any_size = *request;
        any_size.model = MODEL_MTSP;
        any_size.sizes = NULL;
        tuned_routes(search, instance, &any_size);
        return;
    }
    report_first_plan(&sites);
    double work = request->effort * usual_work(&sites);
    double proof_work = subsets_work(&sites);
    if (sites.orders > ALWAYS_PROVEN && proof_work > work) {
        Routes routes = first_routes(&sites);
        if (!improve(&routes, work)) {
            search_settle(search);
        }
        return;
    }
    if (proof_work > QUICK_PROOF_WORK) {
        Routes routes = first_routes(&sites);
        improve(&routes, proof_work / 10);
    }
    subsets_solve(&sites);
}
