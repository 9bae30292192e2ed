/* The tuned route, offer and mtsp models. They are one problem (network.h), solved by a heuristic
 * (heuristic.h) and then by branch and cut (tree.h). docs/solvers-routing.md has the outline. */
#include "solvers/models.h"
#include "solvers/tuned/routing/tree.h"

enum { NEAR_NODES = 5 };

/* The cities in their order, with one each for all routes but the last. */
static void report_any_solution(const Network *network) {
    int *walk = SEARCH_ARRAY(network->search, int, network->size + network->routes - 1);
    int count = 1;
    for (int node = 1; node < network->size; node++) {
        walk[count++] = node;
        if (node < network->routes) {
            walk[count++] = DEPOT;
        }
    }
    network_report(network, walk, count);
    search_release(network->search, walk);
}

static bool has_one_solution(const Network *network) {
    int cities = network->size - 1;
    bool reversible_pair = cities == 2 && !network->directed && network->droppable == NULL;
    return cities <= network->routes || reversible_pair;
}

static void solve(Search *search, const Instance *instance, const Request *request) {
    Network network = network_new(search, instance, request);
    report_any_solution(&network);
    if (has_one_solution(&network)) {
        return;
    }
    network_cache_costs(&network);
    Links near = network_near_links(&network, NEAR_NODES);
    Heuristic heuristic = heuristic_start(&network, &near, &request->hint);
    bool proven = false;
    while (!proven && search_best(search) > 0) {
        proven = tree_search(&network, &near, &heuristic);
    }
}

void tuned_route(Search *search, const Instance *instance, const Request *request) {
    solve(search, instance, request);
}

void tuned_offer(Search *search, const Instance *instance, const Request *request) {
    solve(search, instance, request);
}

void tuned_mtsp(Search *search, const Instance *instance, const Request *request) {
    solve(search, instance, request);
}
