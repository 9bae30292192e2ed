#include "solvers/tuned/annealing/sites.h"

#include "solvers/tuned/nearest.h"

enum { NEAR_COUNT = 24, MOST_IN_CACHE = 350, MOST_TABULATED_SITES = 2500 };
#define WORK_PER_NODE 10.0
#define TABLE_WORK 1.5
#define UNCACHED_TABLE_WORK 4.0
#define POINTS_WORK 3.0
/* On a map, the last of the near nodes is seldom this many times as far as the first. */
#define FAR_OFF 25.0

static void number_nodes(Sites *sites) {
    const Request *request = sites->request;
    for (int i = 0, order = 0; i < request->cities.count; i++) {
        if (instance_is_order(sites->instance, request->cities.items[i])) {
            sites->city[order++] = request->cities.items[i];
        }
    }
    for (int route = 0; route < request->starts.count; route++) {
        sites->city[sites_head(sites, route)] = request->starts.items[route];
    }
    for (int node = 0; node < request->cities.count; node++) {
        sites->node_of[sites->city[node]] = node;
    }
}

Sites sites_new(Search *search, const Instance *instance, const Request *request) {
    Sites sites = {.search = search, .instance = instance, .request = request};
    sites.orders = request->cities.count - request->starts.count;
    sites.routes = request->groups;
    sites.nodes = sites.orders + 2 * sites.routes;
    sites.solution_count = request->cities.count + request->groups;
    sites.own_starts = request->starts.count > 0;
    sites.first_free_node = instance->ends == ENDS_ANYWHERE ? sites_tail(&sites, 0) : sites.nodes;
    sites.city = SEARCH_ARRAY(search, int, sites.nodes);
    sites.node_of = SEARCH_ARRAY(search, int, instance->n);
    number_nodes(&sites);
    sites.distance_work = search_distance_work(instance);
    if (instance->metric == METRIC_EUCLIDEAN) {
        sites.distance_work = POINTS_WORK;
        sites.points = SEARCH_ARRAY(search, Point, sites.nodes);
        for (int node = 0; node < sites.nodes; node++) {
            const City *city = &instance->cities[sites.city[node]];
            sites.points[node] = (Point){city->x, city->y};
        }
    }
    search_spend(search, WORK_PER_NODE * sites.nodes + 0.1 * instance->n);
    return sites;
}

void sites_report_first_plan(const Sites *sites) {
    const Ints *hint = &sites->request->hint;
    if (hint->count > 0) {
        search_report(sites->search, hint->items, hint->count);
        return;
    }
    SCOPED int *solution = SEARCH_ARRAY(sites->search, int, sites->solution_count);
    for (int route = 0, order = 0, at = 0; route < sites->routes; route++) {
        int count = sites->request->sizes != NULL
                        ? sites_quota(sites, route)
                        : (sites->orders - order) / (sites->routes - route);
        if (sites->own_starts) {
            solution[at++] = sites->city[sites_head(sites, route)];
        }
        for (; count > 0; count--) {
            solution[at++] = sites->city[order++];
        }
        solution[at++] = DEPOT;
    }
    search_report(sites->search, solution, sites->solution_count);
}

static double measure(const void *model, int from, int to) {
    return sites_distance(model, from, to);
}

void sites_tabulate(Sites *sites, double most_work) {
    int nodes = sites->nodes;
    double table_work = nodes <= MOST_IN_CACHE ? TABLE_WORK : UNCACHED_TABLE_WORK;
    double work = sites->distance_work + table_work;
    if (nodes <= MOST_TABULATED_SITES && table_work < sites->distance_work &&
        work * nodes * nodes <= most_work) {
        sites->table = table_new(sites->search, nodes, false, work, measure, sites);
        sites->distance_work = table_work;
    }
}

void sites_find_near(Sites *sites) {
    int count = sites->request->cities.count;
    sites->near_count = count - 1 < NEAR_COUNT ? count - 1 : NEAR_COUNT;
    sites->near = SEARCH_ARRAY(sites->search, int, (count + 1) * sites->near_count);
    Nearest *set = nearest_new(sites->search, sites->instance, sites->city, count);
    nearest_lists(set, sites->near_count, sites->near);
    nearest_find(set, DEPOT, sites->near_count, sites->near + (ptrdiff_t)count * sites->near_count);
    int remote = 0;
    for (int order = 0; sites->instance->metric == METRIC_EXPLICIT && order < sites->orders;
         order++) {
        const int *near = sites_near(sites, order);
        remote += sites_distance(sites, order, near[sites->near_count - 1]) >
                  FAR_OFF * sites_distance(sites, order, near[0]);
    }
    sites->has_few_roads = 2 * remote > sites->orders;
}
