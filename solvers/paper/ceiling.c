#include "solvers/paper/ceiling.h"

#include <math.h>

/* Ordinary maps stay within these, and are solved once. */
#define WIDEST_RANGE 4.0
#define WIDEST_CLUSTER_RANGE 100.0

static double longest_distance(Search *search, const Instance *instance, const Request *request) {
    const Ints *cities = &request->cities;
    double longest = 0;
    for (int i = 0; i < cities->count; i++) {
        for (int j = request->model == MODEL_CLUSTER ? 0 : -1; j < i; j++) {
            int other = j < 0 ? DEPOT : cities->items[j];
            longest = fmax(longest, fmax(instance_distance(instance, cities->items[i], other),
                                         instance_distance(instance, other, cities->items[i])));
        }
        search_spend(search, 2 * search_distance_work(instance) * i);
    }
    return longest;
}

void ceiling_solve(Search *search, const Instance *instance, const Request *request,
                   CappedModel *model) {
    double ceiling = longest_distance(search, instance, request);
    model(search, instance, request, ceiling);
    double range = request->model == MODEL_CLUSTER ? WIDEST_CLUSTER_RANGE : WIDEST_RANGE;
    while (search_best(search) > 0 && ceiling > range * search_best(search)) {
        ceiling = 2 * search_best(search);
        model(search, instance, request, ceiling);
    }
}
