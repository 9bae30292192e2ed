/* The tuned mtsp and mtsp_s for the least longest route: annealing in rounds of growing length,
 * bounds between the rounds, and a proof where the case is small. docs/solvers.md has the
 * outline. */
#include "solvers/models.h"
#include "solvers/tuned/annealing/anneal.h"
#include "solvers/tuned/annealing/bounds.h"
#include "solvers/tuned/annealing/moves.h"
#include "solvers/tuned/longest/subsets.h"

/* A proof that takes less than this is not worth a search before it. */
#define QUICK_PROOF_WORK 3e5
#define BOUND_TOLERANCE 1e-10
#define LEAST_TRIAL_WORK_PER_ORDER 1e5
/* Shares of a round: for shortening the other routes, and at most for a table or a bound. */
#define OTHERS_SHARE 0.05
#define AID_SHARE 0.25
/* The share of the usual work that is spent even where the bound is met at once. */
#define LEAST_SHARE 0.2
/* GLPK's bound takes about this for each order, and gets at most that share of the usual work. */
#define LP_WORK_PER_ORDER 5e4
#define LP_SHARE 0.05
/* The least total's work at most, in multiples of the annealing's. */
#define FEW_ROADS_SHARE 4.0
#define RESCUE_SHARE 100.0
#define FAR_ABOVE_BOUND 4.0

enum { ALWAYS_PROVEN = 12, MOST_TRIALS = 16, MOST_IDLE_ROUNDS = 2 };

/* No longest route is shorter than an equal share of the least total. */
static double equal_share_bound(const Sites *sites, double most_work) {
    double total = least_total(sites, tuned_routes, most_work).bound;
    return total * (1 - BOUND_TOLERANCE / 10) / sites->routes;
}

typedef struct {
    double value;
    bool has_farthest;
    bool has_equal_share;
} Bound;

/* Each bound waits for a round that it would not hold up for long. */
static void raise_bound(Bound *bound, const Routes *routes, double affordable, bool last_round) {
    const Sites *sites = routes->sites;
    if (!bound->has_farthest && (farthest_work(sites) < affordable || last_round)) {
        bound->has_farthest = true;
        bound->value = fmax(bound->value, farthest_bound(sites));
    }
    double allowed = LP_SHARE * annealer_usual_work(sites->orders, sites->routes);
    bool is_met = routes->best.longest <= bound->value * (1 + BOUND_TOLERANCE);
    if (!bound->has_equal_share && !is_met && allowed < affordable &&
        allowed > LP_WORK_PER_ORDER * sites->orders) {
        bound->has_equal_share = true;
        bound->value = fmax(bound->value, equal_share_bound(sites, allowed));
    }
    search_bound(sites->search, bound->value);
}

/* Annealing seldom changes which regions share a route. So a round that can afford it makes a rival
 * to the best plan: the best of some short runs from new starts, annealed further. */
static void shorten_longest(Routes *routes, Routes *rival, double work, double enough) {
    double trial_work =
        fmax(LEAST_TRIAL_WORK_PER_ORDER * routes->sites->orders, work / 2 / MOST_TRIALS);
    int trials = (int)(work / 2 / trial_work);
    if (trials >= 2) {
        routes_forget_best(rival);
        for (int trial = 0; trial < trials && rival->best.longest > enough; trial++) {
            split_build(rival);
            anneal(rival, AIM_LONGEST, trial_work, enough);
        }
        work = (work - trials * trial_work) / 2;
        routes_return_to_best(rival);
        anneal(rival, AIM_LONGEST, work, enough);
        if (lengths_better(OBJECTIVE_LONGEST, rival->best, routes->best)) {
            Routes beaten = *routes;
            *routes = *rival;
            *rival = beaten;
        }
    }
    routes_return_to_best(routes);
    anneal(routes, AIM_LONGEST, work, enough);
}

/* Where roads are few, the proofs of the least total find plans that annealing misses. A plan far
 * above the bound likely takes a road that does not exist, and is worth more work to avoid. */
static void try_least_total(Routes *routes, double work, double bound) {
    const Sites *sites = routes->sites;
    bool is_far = routes->best.longest > FAR_ABOVE_BOUND * bound;
    if (!sites->has_few_roads && !(is_far && sites->instance->metric == METRIC_EXPLICIT)) {
        return;
    }
    SearchFunction *model = sites->request->sizes != NULL ? tuned_mtsp_s : tuned_routes;
    const int *solution =
        least_total(sites, model, (is_far ? RESCUE_SHARE : FEW_ROADS_SHARE) * work).solution;
    if (solution != NULL && search_report(sites->search, solution, sites->solution_count)) {
        routes_load(routes, solution);
        routes_keep_if_best(&routes->annealer);
        anneal(routes, AIM_LONGEST, AID_SHARE * work, bound);
    }
}

/* Returns whether the longest route is proven least. */
static bool improve(Routes *routes, double all_work) {
    Sites *sites = routes->sites;
    Routes rival = anneal_routes_new(sites);
    Bound bound = {.value = -INFINITY};
    bool proven = false;
    int idle_rounds = 0;
    for (Coolings coolings = coolings_new(&routes->annealer, all_work); coolings.left > 0;) {
        double work = coolings_take(&coolings);
        sites_tabulate(sites, AID_SHARE * work);
        raise_bound(&bound, routes, AID_SHARE * work, coolings.left == 0);
        double enough = bound.value * (1 + BOUND_TOLERANCE);
        if (!proven) {
            shorten_longest(routes, &rival, work * (1 - OTHERS_SHARE), enough);
        }
        routes_return_to_best(routes);
        bool improved = anneal(routes, AIM_OTHERS, work * (proven ? 1 : OTHERS_SHARE), 0);
        idle_rounds = proven && !improved ? idle_rounds + 1 : 0;
        proven = routes->best.longest <= enough;
        bool has_tried_enough = all_work - coolings.left > LEAST_SHARE * coolings.usual;
        if (idle_rounds >= (has_tried_enough ? 1 : MOST_IDLE_ROUNDS)) {
            break;
        }
    }
    if (!proven) {
        try_least_total(routes, all_work, bound.value);
    }
    return routes->best.longest <= bound.value * (1 + BOUND_TOLERANCE);
}

void tuned_longest(Search *search, const Instance *instance, const Request *request) {
    Sites sites = sites_new(search, instance, request);
    if (sites.routes == 1 && sites.orders > ALWAYS_PROVEN) {
        tuned_routes(search, instance, request);
        return;
    }
    sites_report_first_plan(&sites);
    double work = request->effort * annealer_usual_work(sites.orders, sites.routes);
    double proof_work = subsets_work(&sites);
    if (sites.orders > ALWAYS_PROVEN && proof_work > work) {
        Routes routes = anneal_first_routes(&sites);
        if (!improve(&routes, work)) {
            search_settle(search);
        }
        return;
    }
    if (proof_work > QUICK_PROOF_WORK) {
        Routes routes = anneal_first_routes(&sites);
        improve(&routes, proof_work / 10);
    }
    subsets_solve(&sites);
}
