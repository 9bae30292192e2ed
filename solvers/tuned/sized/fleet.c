#include "solvers/tuned/sized/fleet.h"

#include <math.h>
#include <string.h>

enum { MOST_IN_CACHE = 400, MOST_TABULATED = 2000, NEIGHBOURS = 24 };
#define TABLE_WORK 1.5
#define UNCACHED_TABLE_WORK 8.0
#define RELATIVE_TOLERANCE 1e-10
/* Up to this total, rounding errors are far below the step between whole numbers. */
#define LARGEST_WHOLE_TOTAL 1e7

static int city_of(const Fleet *fleet, int node) {
    return node == 0 ? DEPOT : fleet->request->cities.items[node - 1];
}

double fleet_measure(const Fleet *fleet, int from, int to) {
    return from == to
               ? 0
               : instance_distance(fleet->instance, city_of(fleet, from), city_of(fleet, to));
}

bool fleet_report(Fleet *fleet, const int *plan) {
    int *solution = SEARCH_ARRAY(fleet->search, int, fleet->length);
    for (int i = 0; i < fleet->length; i++) {
        solution[i] = city_of(fleet, plan[i]);
    }
    bool fits = size_classes_arrange(fleet->search, fleet->request, solution);
    if (fits && search_report(fleet->search, solution, fleet->length)) {
        memcpy(fleet->best, plan, (size_t)fleet->length * sizeof *plan);
    }
    search_release(fleet->search, solution);
    return fits;
}

void fleet_raise_bound(Fleet *fleet, double bound) {
    fleet->bound = fmax(fleet->bound, bound);
    search_bound(fleet->search, bound);
}

double fleet_target(const Fleet *fleet) {
    double best = search_best(fleet->search);
    return best - (fleet->whole && best < LARGEST_WHOLE_TOTAL ? 0.9 : RELATIVE_TOLERANCE * best);
}

bool fleet_is_proven(const Fleet *fleet) {
    return fleet->bound >= fleet_target(fleet);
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
        double back = fleet->instance->symmetric ? there : fleet_measure(fleet, other, city);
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
        bool full = found == fleet->neighbour_count;
        if (other == city || other == 0 || (full && there + back >= round_trips[found - 1])) {
            continue;
        }
        int at = full ? found - 1 : found++;
        for (; at > 0 && round_trips[at - 1] > there + back; at--) {
            round_trips[at] = round_trips[at - 1];
            nearest[at] = nearest[at - 1];
        }
        round_trips[at] = there + back;
        nearest[at] = other;
    }
    search_spend(fleet->search, (search_distance_work(fleet->instance) + 3) * fleet->nodes +
                                    50 * fleet->neighbour_count);
    return (leaving + (fleet->instance->symmetric && city != 0 ? second_leaving : entering)) / 2;
}

/* Each route in turn goes on to the nearest city that is left. */
static void report_nearest_first(Fleet *fleet) {
    int *plan = SEARCH_ARRAY(fleet->search, int, fleet->length);
    int *left = SEARCH_ARRAY(fleet->search, int, fleet->nodes);
    int count = fleet->nodes - 1;
    for (int i = 0; i < count; i++) {
        left[i] = i + 1;
    }
    for (int route = 0, at = 0; route < fleet->routes; route++, at++) {
        for (int node = 0, size = 0; size < fleet->request->sizes[route]; size++) {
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

Fleet fleet_new(Search *search, const Instance *instance, const Request *request) {
    int nodes = request->cities.count + 1;
    Fleet fleet = {search, instance, request, nodes, request->groups, .whole = true};
    fleet.length = request->cities.count + request->groups;
    fleet.sizes = size_classes_new(search, request);
    fleet.best = SEARCH_ARRAY(search, int, fleet.length);
    report_nearest_first(&fleet);
    if (fleet.routes == nodes - 1) {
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
    fleet.neighbour_count = nodes - 2 < NEIGHBOURS ? nodes - 2 : NEIGHBOURS;
    fleet.neighbours = SEARCH_ARRAY(search, int, nodes *fleet.neighbour_count);
    double bound = fleet.routes * survey(&fleet, 0);
    for (int city = 1; city < nodes; city++) {
        bound += survey(&fleet, city);
    }
    fleet_raise_bound(&fleet, bound);
    return fleet;
}
