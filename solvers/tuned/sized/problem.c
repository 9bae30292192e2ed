#include "solvers/tuned/sized/problem.h"

#include <math.h>

#define RELATIVE_TOLERANCE 1e-10
/* Up to this total, rounding errors are far below the step between whole numbers. */
#define LARGEST_WHOLE_TOTAL 1e7

const int *sized_best(const Sized *sized) {
    const int *solution = search_best_solution(sized->search);
    for (int i = 0, at = 0; i < sized->sites->solution_count; i++) {
        int city = solution[i] != DEPOT ? solution[i] : solution[i - 1];
        if (sized->node_of[city] != 0) {
            sized->best[at++] = sized->node_of[solution[i]];
        }
    }
    return sized->best;
}

bool sized_report(Sized *sized, const int *plan) {
    const Sites *sites = sized->sites;
    SCOPED int *solution = SEARCH_ARRAY(sized->search, int, sites->solution_count);
    for (int i = 0; i < sized->length; i++) {
        solution[i] = plan[i] == 0 ? DEPOT : sites->city[sized->site[plan[i]]];
    }
    for (int route = 0, at = sized->length; route < sites->routes; route++) {
        if (sites_quota(sites, route) == 0) {
            solution[at] = sites->city[sites_head(sites, route)];
            at += 2;
        }
    }
    bool fits = size_classes_arrange(sized->search, sites->request, solution);
    if (fits) {
        search_report(sized->search, solution, sites->solution_count);
    }
    return fits;
}

void sized_raise_bound(Sized *sized, double bound) {
    sized->bound = fmax(sized->bound, bound);
    search_bound(sized->search,
                 fmin(bound, search_best(sized->search)) - MILP_DOUBT * sized->ceiling);
}

static bool counts_in_whole_numbers(const Sized *sized) {
    return sized->whole && sized->sites->table.whole &&
           search_best(sized->search) < LARGEST_WHOLE_TOTAL;
}

double sized_target(const Sized *sized) {
    double best = search_best(sized->search);
    return best - (counts_in_whole_numbers(sized) ? 0.9 : RELATIVE_TOLERANCE * best);
}

bool sized_is_proven(const Sized *sized) {
    return sized->bound >= sized_target(sized);
}

void sized_concede(const Sized *sized) {
    double best = search_best(sized->search);
    if (!counts_in_whole_numbers(sized)) {
        search_concede(sized->search, fmin(sized->bound, best) - MILP_DOUBT * sized->ceiling);
    }
}

void sized_drop_provers(Sized *sized) {
    milp_delete(sized->edges.milp);
    milp_delete(sized->partition.milp);
    sized->edges = sized->partition = (Prover){0};
}

static void tabulate_sizes(Sized *sized) {
    const SizeClasses *sizes = &sized->sizes;
    sized->longest = sizes->size[sizes->count - 1];
    sized->routes_needed = SEARCH_ARRAY(sized->search, int, sized->nodes);
    sized->fills_routes = SEARCH_ARRAY(sized->search, bool, sized->nodes);
    sized->fills_routes[0] = true;
    for (int c = sizes->count - 1, held = 0, routes = 0; c >= 0; c--) {
        for (int salesman = 0; salesman < sizes->salesmen[c]; salesman++) {
            for (int count = held; count >= 0; count--) {
                sized->fills_routes[count + sizes->size[c]] |= sized->fills_routes[count];
            }
            routes++;
            for (int i = 0; i < sizes->size[c]; i++) {
                sized->routes_needed[++held] = routes;
            }
            search_spend(sized->search, held);
        }
    }
}

static void add_node(Sized *sized, int site, double toll) {
    sized->node_of[sized->sites->city[site]] = sized->nodes;
    sized->site[sized->nodes] = site;
    sized->toll[sized->nodes++] = toll;
}

static void number_nodes(Sized *sized) {
    const Sites *sites = sized->sites;
    double left_out = 0;
    for (int route = 0; route < sites->routes; route++) {
        int head = sites_head(sites, route);
        if (sites_quota(sites, route) == 0) {
            left_out += route_length(sites->instance, &sites->city[head], 1);
            continue;
        }
        sized->route_size[sized->routes++] = sites->request->sizes[route];
        if (sites->own_starts) {
            add_node(sized, head, sites_head_start(sites, route));
        }
    }
    sized->starts = sized->nodes - 1;
    for (int order = 0; order < sites->orders; order++) {
        add_node(sized, order, sites->instance->stay);
    }
    sized->site[0] = sites_head(sites, 0);
    sized->toll[1] += left_out;
}

Sized sized_new(const Sites *sites) {
    Search *search = sites->search;
    SEARCH_ASSERT(search, sites->orders >= 2);
    Sized sized = {search, sites, .nodes = 1, .whole = true};
    sized.reversible = instance_is_reversible(sites->instance) && sites->instance->stay == 0;
    sized.site = SEARCH_ARRAY(search, int, sites->nodes);
    sized.toll = SEARCH_ARRAY(search, double, sites->nodes);
    sized.node_of = SEARCH_ARRAY(search, int, sites->instance->n);
    sized.route_size = SEARCH_ARRAY(search, int, sites->routes);
    number_nodes(&sized);
    for (int node = 1; node < sized.nodes; node++) {
        sized.whole = sized.whole && sized.toll[node] == floor(sized.toll[node]);
    }
    sized.length = sized.nodes - 1 + sized.routes;
    sized.best = SEARCH_ARRAY(search, int, sized.length);
    sized.sizes = size_classes_new(search, sized.route_size, sized.routes);
    tabulate_sizes(&sized);
    return sized;
}
