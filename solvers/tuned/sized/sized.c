/* The tuned mtsp_s: annealing for plans and two MILPs for proofs, in rounds of growing effort. */
#include "solvers/models.h"
#include "solvers/tuned/annealing/anneal.h"
#include "solvers/tuned/annealing/bounds.h"
#include "solvers/tuned/sized/edges.h"
#include "solvers/tuned/sized/partition.h"

#define FIRST_EFFORT_PER_CITY 20e3
#define EFFORT_GROWTH 2.5
/* A proof gets this many times the annealing's effort, while there is hope of one. */
#define PROOF_SHARE 4.0
#define HOPEFUL_GAP 0.015
#define EFFORT_PER_ARC 3e3
/* The bound that ignores the sizes is worth its work where the MILPs come late or never. */
#define EFFORT_PER_CITY_FOR_LP 1e5
#define WIDEST_RANGE 4.0
/* The MILPs' memory grows with the square of the nodes, and pricing's with the longest route. */
#define MOST_PRICED_ARCS 1e7
enum { ALWAYS_HOPEFUL = 100 };
enum { MOST_EDGE_NODES = 400, MOST_PRICED_NODES = 1500, LONGEST_PRICED = 128, LONG_ROUTE = 8 };

typedef struct {
    Fleet *fleet;
    SizedEdges *edges;
    SizedPartition *partition;
} Provers;

static void delete_provers(Provers *provers) {
    if (provers->edges != NULL) {
        sized_edges_delete(provers->edges);
    }
    if (provers->partition != NULL) {
        sized_partition_delete(provers->partition);
    }
    *provers = (Provers){.fleet = provers->fleet};
}

/* False if set partitioning can do no more. */
static bool try_partition(Provers *provers, double effort) {
    Fleet *fleet = provers->fleet;
    if (fleet->nodes > MOST_PRICED_NODES || fleet->longest > LONGEST_PRICED ||
        (double)fleet->nodes * fleet->nodes * fleet->longest > MOST_PRICED_ARCS) {
        return false;
    }
    if (provers->partition == NULL) {
        provers->partition = sized_partition_new(fleet);
    }
    return sized_partition_advance(provers->partition, effort);
}

static void try_edges(Provers *provers, double effort) {
    Fleet *fleet = provers->fleet;
    if (fleet->nodes > MOST_EDGE_NODES || fleet_is_proven(fleet)) {
        return;
    }
    if (provers->edges == NULL) {
        provers->edges = sized_edges_new(fleet);
    }
    sized_edges_advance(provers->edges, effort);
}

static void prove(Provers *provers, double effort) {
    Fleet *fleet = provers->fleet;
    bool long_routes = fleet->nodes - 1 >= LONG_ROUTE * fleet->routes;
    if (long_routes) {
        try_edges(provers, effort);
    }
    if (!fleet_is_proven(fleet) && !try_partition(provers, effort) && !long_routes) {
        try_edges(provers, effort);
    }
}

/* Once the best plan is far below the ceiling, GLPK's tolerances were too coarse for it. */
static void fit_ceiling(Provers *provers) {
    Fleet *fleet = provers->fleet;
    double best = search_best(fleet->search);
    if (fleet->ceiling == 0 || fleet->ceiling > WIDEST_RANGE * best) {
        delete_provers(provers);
        fleet->bound = fleet->ceiling == 0 ? fleet->bound : 0;
        fleet->ceiling = 1.25 * best;
    }
}

/* Whether this round is the first with that much effort. */
static bool first_affords(const Fleet *fleet, double effort, double needed) {
    needed = fmax(needed, FIRST_EFFORT_PER_CITY * fleet->nodes);
    return effort >= needed && effort < EFFORT_GROWTH * needed;
}

static void raise_simple_bounds(Provers *provers, double effort) {
    Fleet *fleet = provers->fleet;
    const Sites *sites = fleet->sites;
    if (first_affords(fleet, effort, farthest_work(sites))) {
        fleet_raise_bound(fleet, farthest_total_bound(sites));
    }
    if (fleet->nodes > ALWAYS_HOPEFUL &&
        first_affords(fleet, effort, EFFORT_PER_CITY_FOR_LP * fleet->nodes)) {
        delete_provers(provers);
        fleet_raise_bound(fleet, least_total(sites, tuned_routes, effort / 2).bound);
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
    Fleet fleet = fleet_new(&sites);
    fleet_raise_bound(&fleet, nearest_total_bound(&sites));
    Provers provers = {.fleet = &fleet};
    double effort = FIRST_EFFORT_PER_CITY * fleet.nodes;
    while (!fleet_is_proven(&fleet)) {
        sites_tabulate(&sites, effort);
        raise_simple_bounds(&provers, effort);
        routes_load(&routes, search_best_solution(search));
        routes_keep_if_best(&routes);
        anneal(&routes, AIM_TOTAL, effort, fleet.bound);
        fit_ceiling(&provers);
        bool hopeful =
            fleet.nodes <= ALWAYS_HOPEFUL || fleet.bound > (1 - HOPEFUL_GAP) * search_best(search);
        double proof_effort = (hopeful ? PROOF_SHARE : 1) * effort;
        if (!fleet_is_proven(&fleet) && proof_effort > EFFORT_PER_ARC * fleet.nodes * fleet.nodes) {
            prove(&provers, proof_effort);
            fit_ceiling(&provers);
        }
        effort *= EFFORT_GROWTH;
    }
    delete_provers(&provers);
    fleet_concede(&fleet);
}
