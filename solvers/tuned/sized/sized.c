/* The tuned mtsp_s: annealing for plans and two MILPs for proofs, in rounds of growing effort. */
#include "solvers/models.h"
#include "solvers/tuned/annealing/anneal.h"
#include "solvers/tuned/annealing/bounds.h"
#include "solvers/tuned/sized/problem.h"

#define FIRST_EFFORT_PER_CITY 20e3
#define EFFORT_GROWTH 2.5
/* A proof gets this many times the annealing's effort, while there is hope of one. */
#define PROOF_SHARE 4.0
#define HOPEFUL_GAP 0.015
#define EFFORT_PER_ARC 3e3
/* The bound that ignores the sizes is worth its work where the MILPs come late or never. */
#define EFFORT_PER_CITY_FOR_LP 1e5
#define WIDEST_RANGE 4.0
enum { ALWAYS_HOPEFUL = 100, LONG_ROUTE = 8 };

static void prove(Sized *sized, double effort) {
    bool long_routes = sized->nodes - 1 >= LONG_ROUTE * sized->routes;
    if (long_routes) {
        sized_edges_advance(sized, effort);
    }
    if (!sized_is_proven(sized) && !sized_partition_advance(sized, effort) && !long_routes) {
        sized_edges_advance(sized, effort);
    }
}

/* Once the best plan is far below the ceiling, GLPK's tolerances were too coarse for it. */
static void fit_ceiling(Sized *sized) {
    double best = search_best(sized->search);
    if (sized->ceiling == 0 || sized->ceiling > WIDEST_RANGE * best) {
        sized_drop_provers(sized);
        sized->bound = sized->ceiling == 0 ? sized->bound : 0;
        sized->ceiling = 1.25 * best;
    }
}

/* Whether this round is the first with that much effort. */
static bool first_affords(const Sized *sized, double effort, double needed) {
    needed = fmax(needed, FIRST_EFFORT_PER_CITY * sized->nodes);
    return effort >= needed && effort < EFFORT_GROWTH * needed;
}

static void raise_simple_bounds(Sized *sized, double effort) {
    const Sites *sites = sized->sites;
    if (first_affords(sized, effort, farthest_work(sites))) {
        sized_raise_bound(sized, farthest_total_bound(sites));
    }
    if (sized->nodes > ALWAYS_HOPEFUL &&
        first_affords(sized, effort, EFFORT_PER_CITY_FOR_LP * sized->nodes)) {
        sized_drop_provers(sized);
        sized_raise_bound(sized, least_total(sites, tuned_routes, effort / 2).bound);
    }
}

void tuned_mtsp_s(Search *search, const Instance *instance, const Request *request) {
    if (request->groups == 1 && instance->starts == STARTS_DEPOT && instance->ends == ENDS_DEPOT) {
        tuned_routes(search, instance, request);
        return;
    }
    Sites sites = sites_new(search, instance, request);
    sites_report_first_plan(&sites);
    if (sites.orders <= 1 || (!sites.own_starts && sites.orders == sites.routes)) {
        return;
    }
    Routes routes = anneal_first_routes(&sites);
    Sized sized = sized_new(&sites);
    sized_raise_bound(&sized, nearest_total_bound(&sites));
    double effort = FIRST_EFFORT_PER_CITY * sized.nodes;
    while (!sized_is_proven(&sized)) {
        sites_tabulate(&sites, effort);
        raise_simple_bounds(&sized, effort);
        routes_load(&routes, search_best_solution(search));
        routes_keep_if_best(&routes.annealer);
        anneal(&routes, AIM_TOTAL, effort, sized.bound);
        fit_ceiling(&sized);
        bool hopeful =
            sized.nodes <= ALWAYS_HOPEFUL || sized.bound > (1 - HOPEFUL_GAP) * search_best(search);
        double proof_effort = (hopeful ? PROOF_SHARE : 1) * effort;
        if (!sized_is_proven(&sized) && proof_effort > EFFORT_PER_ARC * sized.nodes * sized.nodes) {
            prove(&sized, proof_effort);
            fit_ceiling(&sized);
        }
        effort *= EFFORT_GROWTH;
    }
    sized_drop_provers(&sized);
    sized_concede(&sized);
}
