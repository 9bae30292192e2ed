/* The tuned route, offer and mtsp models. They are one problem (network.h), solved by a heuristic
 * (heuristic.h) and then by branch and cut (tree.h). docs/solvers.md has the outline. */
#include "solvers/models.h"
#include "solvers/tuned/routing/ascent.h"
#include "solvers/tuned/routing/greedy.h"
#include "solvers/tuned/routing/tree.h"

enum { NEAR_NODES = 5 };

static bool has_one_solution(const Network *network) {
    int visited = network->size - network->terminals - (network->droppable != NULL);
    if (visited == 0 || network->droppable != NULL) {
        return visited == 0;
    }
    if (network->own_starts) {
        return visited == 1 && network->routes == 1;
    }
    return visited == network->routes || (visited == 2 && !network->open && !network->directed);
}

/* Follows the hint as far as it goes, and then always the way to the nearest city. A single route
 * takes in what its hint lacks by insertion, which often gives the optimum. */
static int *report_first_walk(Network *network, const Ints *hint) {
    int *walk = SEARCH_ARRAY(network->search, int, network->stops);
    SCOPED Links hinted = network_links_of(network, hint);
    bool extends = network->routes == 1 && hinted.count > network->size / 2;
    int count =
        extends ? insertion_walk(network, &hinted, walk) : greedy_walk(network, &hinted, walk);
    network_report(network, walk, count);
    return walk;
}

void tuned_routes(Search *search, const Instance *instance, const Request *request) {
    if (request->cities.count == 0) {
        search_report(search, NULL, 0);
        return;
    }
    Network network = network_new(search, instance, request);
    bool small = ascent_suits(&network);
    if (small) {
        network_cache_costs(&network);
    }
    int *walk = report_first_walk(&network, &request->hint);
    if (has_one_solution(&network) || network.best == 0) {
        return;
    }
    /* The hint of a single route is nearly always good enough to go without local search. */
    bool at_once = small && network.routes == 1 && request->hint.count > 0;
    if (at_once && ascent_prove(&network)) {
        return;
    }
    Links near = network_near_links(&network, NEAR_NODES);
    Heuristic heuristic = heuristic_new(&network, walk);
    heuristic_start(&heuristic, &near);
    network_cache_costs(&network);
    bool proven = small && !at_once && ascent_prove(&network);
    while (!proven && network.best > 0) {
        proven = tree_search(&network, &near, &heuristic);
    }
}
