#include "solvers/tuned/sized/radial.h"

#include <math.h>

/* Adds the shortest path from the depot to each node, or back, since a detour may be shorter than
 * the direct way. Dijkstra's method. */
static void add_paths(const Fleet *fleet, bool outward, double *trips) {
    double *paths = SEARCH_ARRAY(fleet->search, double, fleet->nodes);
    int *open = SEARCH_ARRAY(fleet->search, int, fleet->nodes);
    for (int node = 1; node < fleet->nodes; node++) {
        open[node - 1] = node;
        paths[node] = INFINITY;
    }
    for (int count = fleet->nodes - 1, last = 0; count > 0; count--) {
        int nearest = 0;
        for (int i = 0; i < count; i++) {
            int node = open[i];
            double path = paths[last] + (outward ? fleet_distance(fleet, last, node)
                                                 : fleet_distance(fleet, node, last));
            paths[node] = path < paths[node] ? path : paths[node];
            nearest = paths[node] < paths[open[nearest]] ? i : nearest;
        }
        last = open[nearest];
        open[nearest] = open[count - 1];
        trips[last] += paths[last];
        search_spend(fleet->search, (fleet->distance_work + 2) * count);
    }
    search_release(fleet->search, paths);
    search_release(fleet->search, open);
}

double sized_radial_bound(const Fleet *fleet) {
    double *trips = SEARCH_ARRAY(fleet->search, double, fleet->nodes);
    add_paths(fleet, true, trips);
    add_paths(fleet, false, trips);
    search_sort(fleet->search, trips, fleet->nodes);
    double bound = 0;
    for (int c = fleet->sizes.count - 1, farthest = fleet->nodes - 1; c >= 0; c--) {
        for (int salesman = 0; salesman < fleet->sizes.salesmen[c]; salesman++) {
            bound += trips[farthest];
            farthest -= fleet->sizes.size[c];
        }
    }
    search_release(fleet->search, trips);
    return bound;
}
