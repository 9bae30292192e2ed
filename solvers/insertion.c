/* Cheapest insertion: every city is tried at every place of the route. */
#include <math.h>

#include "solvers/models.h"

#define WORK_PER_PLACE 1.0

void cheapest_insertion(Search *search, const Instance *instance, const Request *request) {
    const Ints *route = &request->hint;
    double least = INFINITY;
    int best_city = DEPOT;
    int best_place = 0;
    for (int place = instance->starts == STARTS_OWN ? 1 : 0; place <= route->count; place++) {
        for (int i = 0; i < request->cities.count; i++) {
            int city = request->cities.items[i];
            double added = route_detour(instance, route, place, city);
            if (added < least || (added == least && city < best_city)) {
                least = added;
                best_city = city;
                best_place = place;
            }
        }
        search_spend(search,
                     request->cities.count * (WORK_PER_PLACE + 2 * search_distance_work(instance)));
    }
    int *solution = SEARCH_ARRAY(search, int, route->count + 1);
    for (int i = 0; i < route->count; i++) {
        solution[i < best_place ? i : i + 1] = route->items[i];
    }
    solution[best_place] = best_city;
    search_report(search, solution, route->count + 1);
}
