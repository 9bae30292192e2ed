/* An mtsp or mtsp_s request as the annealing sees it, whatever the rules for starts and ends.
 *
 * The first nodes are the orders: the cities that are no starts. Then come a head for each route,
 * which is its start or the depot, and a tail for each. A route leads from its head through some
 * orders to its tail, and its length is its head start, its distances and a stay per order. */
#ifndef SOLVERS_TUNED_ANNEALING_SITES_H
#define SOLVERS_TUNED_ANNEALING_SITES_H

#include "solvers/tuned/table.h"

typedef struct {
    double x, y;
} Point;

typedef struct {
    Search *search;
    const Instance *instance;
    const Request *request;
    int orders;
    int routes;
    int nodes;
    int solution_count; /* of a solution in the form that solver.h gives */
    bool own_starts;
    int *city;    /* by node */
    int *node_of; /* by city */

    int first_free_node; /* the way to this node and to later ones is not counted */
    Table table;         /* empty until sites_tabulate */
    Point *points;       /* by node, or NULL unless distances are exactly Euclidean */
    double distance_work;

    int near_count;
    int *near;          /* for each order and head, the nearest orders and starts, nearest first */
    bool has_few_roads; /* a matrix in which most orders have near nodes that are far off */
} Sites;

Sites sites_new(Search *search, const Instance *instance, const Request *request);
/* Reports the hint, or else the orders dealt out as they come. */
void sites_report_first_plan(const Sites *sites);
/* Makes sites_distance faster, if a table can and takes no more than `most_work` to fill. */
void sites_tabulate(Sites *sites, double most_work);
void sites_find_near(Sites *sites);

static inline int sites_head(const Sites *sites, int route) {
    return sites->orders + route;
}

static inline int sites_tail(const Sites *sites, int route) {
    return sites->orders + sites->routes + route;
}

static inline double sites_head_start(const Sites *sites, int route) {
    return sites->own_starts
               ? instance_leg(sites->instance, DEPOT, sites->request->starts.items[route])
               : 0;
}

/* The orders that the route must have, if the request has sizes. */
static inline int sites_quota(const Sites *sites, int route) {
    return sites->request->sizes[route] - sites->own_starts;
}

static inline double sites_distance(const Sites *sites, int from, int to) {
    if (sites->table.cells != NULL) {
        return sites->table.cells[from * sites->nodes + to];
    }
    if (to >= sites->first_free_node) {
        return 0;
    }
    if (sites->points == NULL) {
        return instance_distance(sites->instance, sites->city[from], sites->city[to]);
    }
    double dx = sites->points[from].x - sites->points[to].x;
    double dy = sites->points[from].y - sites->points[to].y;
    return sqrt(dx * dx + dy * dy);
}

static inline const int *sites_near(const Sites *sites, int node) {
    int row = node < sites->orders || sites->own_starts ? node : sites->orders;
    return sites->near + (ptrdiff_t)row * sites->near_count;
}

#endif
