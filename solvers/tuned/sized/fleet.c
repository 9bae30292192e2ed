#include "solvers/tuned/sized/fleet.h"

#include <math.h>
#include <string.h>

#include "solvers/milp.h"

enum { MOST_IN_CACHE = 400, MOST_TABULATED = 2000, NEIGHBOURS = 24 };
#define TABLE_WORK 1.5
#define UNCACHED_TABLE_WORK 8.0
#define RELATIVE_TOLERANCE 1e-10
/* Up to this total, rounding errors are far below the step between whole numbers. */
#define LARGEST_WHOLE_TOTAL 1e7

double fleet_measure(const Fleet *fleet, int from, int to) {
    if (!fleet_allows(fleet, from, to)) {
        return from == to ? 0 : INFINITY;
    }
    return instance_leg(fleet->instance, fleet->cities[from], fleet->cities[to]) +
           (to == 1 ? fleet->left_out : 0);
}

/* Writes each salesman's route, or returns false if one has the wrong size. */
static bool arrange_by_starts(const Fleet *fleet, const int *plan, int *solution) {
    const Request *request = fleet->request;
    int *place = SEARCH_ARRAY(fleet->search, int, fleet->starts + 1);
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
                solution[place[plan[first]] + i - first] = fleet->cities[plan[i]];
            }
            first = end + 1;
        }
    }
    search_release(fleet->search, place);
    return fits;
}

static bool arrange_by_sizes(const Fleet *fleet, const int *plan, int *solution) {
    for (int i = 0; i < fleet->length; i++) {
        solution[i] = fleet->cities[plan[i]];
    }
    return size_classes_arrange(fleet->search, fleet->request, solution);
}

void fleet_adopt(Fleet *fleet, const int *solution) {
    int length = fleet->request->cities.count + fleet->request->groups;
    if (!search_report(fleet->search, solution, length)) {
        return;
    }
    memcpy(fleet->solution, solution, (size_t)length * sizeof *solution);
    for (int i = 0, at = 0; i < length; i++) {
        int city = solution[i] != DEPOT ? solution[i] : solution[i - 1];
        if (fleet->node_of[city] != 0) {
            fleet->best[at++] = fleet->node_of[solution[i]];
        }
    }
}

bool fleet_report(Fleet *fleet, const int *plan) {
    const Request *request = fleet->request;
    int *solution = SEARCH_ARRAY(fleet->search, int, request->cities.count + request->groups);
    bool fits =
        (request->starts.count > 0 ? arrange_by_starts : arrange_by_sizes)(fleet, plan, solution);
    if (fits) {
        fleet_adopt(fleet, solution);
    }
    search_release(fleet->search, solution);
    return fits;
}

void fleet_raise_bound(Fleet *fleet, double bound) {
    fleet->bound = fmax(fleet->bound, bound);
    search_bound(fleet->search,
                 fmin(bound, search_best(fleet->search)) - MILP_DOUBT * fleet->ceiling);
}

static bool counts_in_whole_numbers(const Fleet *fleet) {
    return fleet->whole && search_best(fleet->search) < LARGEST_WHOLE_TOTAL;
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

/* Fills the city's row of distances and its neighbours. Returns half of the least that it can cost
 * to enter and leave the city. */
static double survey(Fleet *fleet, int city) {
    int *nearest = fleet->neighbours + (ptrdiff_t)city * fleet->neighbour_count;
    double round_trips[NEIGHBOURS];
    double leaving = INFINITY;
    double second_leaving = INFINITY;
    double entering = INFINITY;
    for (int other = 0, found = 0; other < fleet->nodes; other++) {
        double there = fleet_measure(fleet, city, other);
        double back = fleet->reversible ? there : fleet_measure(fleet, other, city);
        if (fleet->distances != NULL) {
            fleet->distances[city * fleet->nodes + other] = there;
        }
        fleet->whole = fleet->whole && there == floor(there);
        if (other != city && there < second_leaving) {
            /* A route of one city uses the depot's edge twice. */
            second_leaving = other == 0 ? there : fmax(there, leaving);
            leaving = fmin(there, leaving);
        }
        entering = other != city && back < entering ? back : entering;
        double trip = there + (city <= fleet->starts ? 0 : back);
        bool full = found == fleet->neighbour_count;
        if (other == city || other <= fleet->starts || (full && trip >= round_trips[found - 1])) {
            continue;
        }
        int at = full ? found - 1 : found++;
        for (; at > 0 && round_trips[at - 1] > trip; at--) {
            round_trips[at] = round_trips[at - 1];
            nearest[at] = nearest[at - 1];
        }
        round_trips[at] = trip;
        nearest[at] = other;
    }
    search_spend(fleet->search, (search_distance_work(fleet->instance) + 3) * fleet->nodes +
                                    50 * fleet->neighbour_count);
    return (leaving + (fleet->reversible && city != 0 ? second_leaving : entering)) / 2;
}

/* Each route in turn goes on to the nearest city that is left. */
static void report_nearest_first(Fleet *fleet) {
    int *plan = SEARCH_ARRAY(fleet->search, int, fleet->length);
    int *left = SEARCH_ARRAY(fleet->search, int, fleet->nodes);
    int count = fleet->nodes - 1 - fleet->starts;
    for (int i = 0; i < count; i++) {
        left[i] = fleet->starts + 1 + i;
    }
    for (int route = 0, at = 0; route < fleet->routes; route++, at++) {
        int node = fleet->starts > 0 ? plan[at++] = route + 1 : 0;
        for (int size = node != 0; size < fleet->route_size[route]; size++) {
            int choice = 0;
            double least = INFINITY;
            for (int i = 0; i < count; i++) {
                double distance = fleet_measure(fleet, node, left[i]);
                choice = distance < least ? i : choice;
                least = distance < least ? distance : least;
            }
            node = plan[at++] = left[choice];
            left[choice] = left[--count];
            search_spend(fleet->search, search_distance_work(fleet->instance) * count);
        }
    }
    fleet_report(fleet, plan);
    search_release(fleet->search, plan);
    search_release(fleet->search, left);
}

static void number_nodes(Fleet *fleet) {
    const Request *request = fleet->request;
    fleet->cities = SEARCH_ARRAY(fleet->search, int, request->cities.count + 1);
    fleet->route_size = SEARCH_ARRAY(fleet->search, int, request->groups);
    for (int salesman = 0; salesman < request->groups; salesman++) {
        if (request->starts.count > 0 && request->sizes[salesman] == 1) {
            fleet->left_out += route_length(fleet->instance, &request->starts.items[salesman], 1);
            continue;
        }
        fleet->route_size[fleet->routes++] = request->sizes[salesman];
        if (request->starts.count > 0) {
            fleet->cities[++fleet->starts] = request->starts.items[salesman];
        }
    }
    fleet->nodes = 1 + fleet->starts;
    for (int i = 0; i < request->cities.count; i++) {
        if (instance_is_order(fleet->instance, request->cities.items[i])) {
            fleet->cities[fleet->nodes++] = request->cities.items[i];
        }
    }
    fleet->node_of = SEARCH_ARRAY(fleet->search, int, fleet->instance->n);
    for (int node = 1; node < fleet->nodes; node++) {
        fleet->node_of[fleet->cities[node]] = node;
    }
    fleet->length = fleet->nodes - 1 + fleet->routes;
}

Fleet fleet_new(Search *search, const Instance *instance, const Request *request) {
    Fleet fleet = {search, instance, request, .whole = true};
    fleet.reversible = instance_is_reversible(instance) && instance->stay == 0;
    number_nodes(&fleet);
    int nodes = fleet.nodes;
    int others = nodes - 2 - fleet.starts;
    fleet.sizes = size_classes_new(search, fleet.route_size, fleet.routes);
    fleet.best = SEARCH_ARRAY(search, int, fleet.length);
    fleet.solution = SEARCH_ARRAY(search, int, request->cities.count + request->groups);
    report_nearest_first(&fleet);
    if (request->hint.count > 0) {
        fleet_adopt(&fleet, request->hint.items);
    }
    if (fleet.routes == nodes - 1 || others == 0) {
        fleet_raise_bound(&fleet, search_best(search));
        return fleet;
    }
    tabulate_sizes(&fleet);
    fleet.distance_work = search_distance_work(instance);
    double table_work = nodes <= MOST_IN_CACHE ? TABLE_WORK : UNCACHED_TABLE_WORK;
    if (nodes <= MOST_TABULATED && table_work < fleet.distance_work) {
        fleet.distance_work = table_work;
        fleet.distances = SEARCH_ARRAY(search, double, nodes *nodes);
    }
    fleet.neighbour_count = others < NEIGHBOURS ? others : NEIGHBOURS;
    fleet.neighbours = SEARCH_ARRAY(search, int, nodes *fleet.neighbour_count);
    double bound = fleet.routes * survey(&fleet, 0);
    for (int city = 1; city < nodes; city++) {
        bound += survey(&fleet, city);
    }
    fleet_raise_bound(&fleet, bound);
    return fleet;
}
