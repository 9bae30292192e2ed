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
    Sized *sized;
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
    *provers = (Provers){.sized = provers->sized};
}

/* False if set partitioning can do no more. */
static bool try_partition(Provers *provers, double effort) {
    Sized *sized = provers->sized;
    if (sized->nodes > MOST_PRICED_NODES || sized->longest > LONGEST_PRICED ||
        (double)sized->nodes * sized->nodes * sized->longest > MOST_PRICED_ARCS) {
        return false;
    }
    if (provers->partition == NULL) {
        provers->partition = sized_partition_new(sized);
    }
    return sized_partition_advance(provers->partition, effort);
}

static void try_edges(Provers *provers, double effort) {
    Sized *sized = provers->sized;
    if (sized->nodes > MOST_EDGE_NODES || sized_is_proven(sized)) {
        return;
    }
    if (provers->edges == NULL) {
        provers->edges = sized_edges_new(sized);
    }
    sized_edges_advance(provers->edges, effort);
}

static void prove(Provers *provers, double effort) {
    Sized *sized = provers->sized;
    bool long_routes = sized->nodes - 1 >= LONG_ROUTE * sized->routes;
    if (long_routes) {
        try_edges(provers, effort);
    }
    if (!sized_is_proven(sized) && !try_partition(provers, effort) && !long_routes) {
        try_edges(provers, effort);
    }
}

/* Once the best plan is far below the ceiling, GLPK's tolerances were too coarse for it. */
static void fit_ceiling(Provers *provers) {
    Sized *sized = provers->sized;
    double best = search_best(sized->search);
    if (sized->ceiling == 0 || sized->ceiling > WIDEST_RANGE * best) {
        delete_provers(provers);
        sized->bound = sized->ceiling == 0 ? sized->bound : 0;
        sized->ceiling = 1.25 * best;
    }
}

/* Whether this round is the first with that much effort. */
static bool first_affords(const Sized *sized, double effort, double needed) {
    needed = fmax(needed, FIRST_EFFORT_PER_CITY * sized->nodes);
    return effort >= needed && effort < EFFORT_GROWTH * needed;
}

static void raise_simple_bounds(Provers *provers, double effort) {
    Sized *sized = provers->sized;
    const Sites *sites = sized->sites;
    if (first_affords(sized, effort, farthest_work(sites))) {
        sized_raise_bound(sized, farthest_total_bound(sites));
    }
    if (sized->nodes > ALWAYS_HOPEFUL &&
        first_affords(sized, effort, EFFORT_PER_CITY_FOR_LP * sized->nodes)) {
        delete_provers(provers);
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
    Provers provers = {.sized = &sized};
    double effort = FIRST_EFFORT_PER_CITY * sized.nodes;
    while (!sized_is_proven(&sized)) {
        sites_tabulate(&sites, effort);
        raise_simple_bounds(&provers, effort);
        routes_load(&routes, search_best_solution(search));
        routes_keep_if_best(&routes);
        anneal(&routes, AIM_TOTAL, effort, sized.bound);
        fit_ceiling(&provers);
        bool hopeful =
            sized.nodes <= ALWAYS_HOPEFUL || sized.bound > (1 - HOPEFUL_GAP) * search_best(search);
        double proof_effort = (hopeful ? PROOF_SHARE : 1) * effort;
        if (!sized_is_proven(&sized) && proof_effort > EFFORT_PER_ARC * sized.nodes * sized.nodes) {
            prove(&provers, proof_effort);
            fit_ceiling(&provers);
        }
        effort *= EFFORT_GROWTH;
    }
    delete_provers(&provers);
    sized_concede(&sized);
}
