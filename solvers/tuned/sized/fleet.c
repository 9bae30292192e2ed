#include "solvers/tuned/sized/fleet.h"

#include <math.h>

#include "solvers/milp.h"

#define RELATIVE_TOLERANCE 1e-10
/* Up to this total, rounding errors are far below the step between whole numbers. */
#define LARGEST_WHOLE_TOTAL 1e7

static int city_of(const Fleet *fleet, int node) {
    return node == 0 ? DEPOT : fleet->sites->city[fleet->site[node]];
}

/* Writes each salesman's route, or returns false if one has the wrong size. */
static bool arrange_by_starts(const Fleet *fleet, const int *plan, int *solution) {
    const Request *request = fleet->sites->request;
    SCOPED int *place = SEARCH_ARRAY(fleet->search, int, fleet->starts + 1);
    for (int salesman = 0, node = 1, at = 0; salesman < request->groups; salesman++) {
        solution[at] = request->starts.items[salesman];
        if (request->sizes[salesman] > 1) {
            place[node++] = at;
        }
        at += request->sizes[salesman] + 1;
    }
    bool fits = true;
    for (int first = 0, end = 0; fits && end < fleet->length; end++) {
        if (plan[end] == 0) {
            fits = fleet_may_begin(fleet, plan[first], end - first);
            for (int i = first; fits && i < end; i++) {
                solution[place[plan[first]] + i - first] = city_of(fleet, plan[i]);
            }
            first = end + 1;
        }
    }
    return fits;
}

static bool arrange_by_sizes(const Fleet *fleet, const int *plan, int *solution) {
    for (int i = 0; i < fleet->length; i++) {
        solution[i] = city_of(fleet, plan[i]);
    }
    return size_classes_arrange(fleet->search, fleet->sites->request, solution);
}

const int *fleet_best(const Fleet *fleet) {
    const int *solution = search_best_solution(fleet->search);
    for (int i = 0, at = 0; i < fleet->sites->solution_count; i++) {
        int city = solution[i] != DEPOT ? solution[i] : solution[i - 1];
        if (fleet->node_of[city] != 0) {
            fleet->best[at++] = fleet->node_of[solution[i]];
        }
    }
    return fleet->best;
}

bool fleet_report(Fleet *fleet, const int *plan) {
    SCOPED int *solution = SEARCH_ARRAY(fleet->search, int, fleet->sites->solution_count);
    bool fits = (fleet->starts > 0 ? arrange_by_starts : arrange_by_sizes)(fleet, plan, solution);
    if (fits) {
        search_report(fleet->search, solution, fleet->sites->solution_count);
    }
    return fits;
}

void fleet_raise_bound(Fleet *fleet, double bound) {
    fleet->bound = fmax(fleet->bound, bound);
    search_bound(fleet->search,
                 fmin(bound, search_best(fleet->search)) - MILP_DOUBT * fleet->ceiling);
}

static bool counts_in_whole_numbers(const Fleet *fleet) {
    return fleet->whole && fleet->sites->whole && search_best(fleet->search) < LARGEST_WHOLE_TOTAL;
}

double fleet_target(const Fleet *fleet) {
    double best = search_best(fleet->search);
    return best - (counts_in_whole_numbers(fleet) ? 0.9 : RELATIVE_TOLERANCE * best);
}

bool fleet_is_proven(const Fleet *fleet) {
    return fleet->bound >= fleet_target(fleet);
}

void fleet_concede(const Fleet *fleet) {
    double best = search_best(fleet->search);
    if (!counts_in_whole_numbers(fleet)) {
        search_concede(fleet->search, fmin(fleet->bound, best) - MILP_DOUBT * fleet->ceiling);
    }
}

static void tabulate_sizes(Fleet *fleet) {
    const SizeClasses *sizes = &fleet->sizes;
    fleet->longest = sizes->size[sizes->count - 1];
    fleet->routes_needed = SEARCH_ARRAY(fleet->search, int, fleet->nodes);
    fleet->fills_routes = SEARCH_ARRAY(fleet->search, bool, fleet->nodes);
    fleet->fills_routes[0] = true;
    for (int c = sizes->count - 1, held = 0, routes = 0; c >= 0; c--) {
        for (int salesman = 0; salesman < sizes->salesmen[c]; salesman++) {
            for (int count = held; count >= 0; count--) {
                fleet->fills_routes[count + sizes->size[c]] |= fleet->fills_routes[count];
            }
            routes++;
            for (int i = 0; i < sizes->size[c]; i++) {
                fleet->routes_needed[++held] = routes;
            }
            search_spend(fleet->search, held);
        }
    }
}

static void add_node(Fleet *fleet, int site, double toll) {
    fleet->node_of[fleet->sites->city[site]] = fleet->nodes;
    fleet->site[fleet->nodes] = site;
    fleet->toll[fleet->nodes++] = toll;
}

static void number_nodes(Fleet *fleet) {
    const Sites *sites = fleet->sites;
    double left_out = 0;
    for (int route = 0; route < sites->routes; route++) {
        int head = sites_head(sites, route);
        if (sites_quota(sites, route) == 0) {
            left_out += route_length(sites->instance, &sites->city[head], 1);
            continue;
        }
        fleet->route_size[fleet->routes++] = sites->request->sizes[route];
        if (sites->own_starts) {
            add_node(fleet, head, sites_head_start(sites, route));
        }
    }
    fleet->starts = fleet->nodes - 1;
    for (int order = 0; order < sites->orders; order++) {
        add_node(fleet, order, sites->instance->stay);
    }
    fleet->site[0] = sites_head(sites, 0);
    fleet->toll[1] += left_out;
}

Fleet fleet_new(const Sites *sites) {
    Search *search = sites->search;
    Fleet fleet = {search, sites, .nodes = 1, .whole = true};
    fleet.reversible = instance_is_reversible(sites->instance) && sites->instance->stay == 0;
    fleet.site = SEARCH_ARRAY(search, int, sites->nodes);
    fleet.toll = SEARCH_ARRAY(search, double, sites->nodes);
    fleet.node_of = SEARCH_ARRAY(search, int, sites->instance->n);
    fleet.route_size = SEARCH_ARRAY(search, int, sites->routes);
    number_nodes(&fleet);
    for (int node = 1; node < fleet.nodes; node++) {
        fleet.whole = fleet.whole && fleet.toll[node] == floor(fleet.toll[node]);
    }
    fleet.length = fleet.nodes - 1 + fleet.routes;
    fleet.best = SEARCH_ARRAY(search, int, fleet.length);
    fleet.sizes = size_classes_new(search, fleet.route_size, fleet.routes);
    tabulate_sizes(&fleet);
    return fleet;
}
