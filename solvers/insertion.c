/* Cheapest insertion: every city is tried at every place of the route. */
#include <math.h>

#include "solvers/models.h"

#define WORK_PER_PLACE 1.0

typedef struct {
    double added;
    int city;
    int place;
} Insertion;

static void try_place(const Instance *instance, const Request *request, int place,
                      Insertion *best) {
    for (int i = 0; i < request->cities.count; i++) {
        int city = request->cities.items[i];
        double added = route_detour(instance, &request->hint, place, city);
        if (added < best->added || (added == best->added && city < best->city)) {
            *best = (Insertion){added, city, place};
        }
    }
}

void cheapest_insertion(Search *search, const Instance *instance, const Request *request) {
    const Ints *route = &request->hint;
    Insertion best = {.added = INFINITY};
    for (int place = instance->starts == STARTS_OWN ? 1 : 0; place <= route->count; place++) {
        try_place(instance, request, place, &best);
        search_spend(search,
                     request->cities.count * (WORK_PER_PLACE + 2 * search_distance_work(instance)));
    }
    int *solution = SEARCH_ARRAY(search, int, route->count + 1);
    for (int i = 0; i < route->count; i++) {
        solution[i < best.place ? i : i + 1] = route->items[i];
    }
    solution[best.place] = best.city;
    search_report(search, solution, route->count + 1);
}
