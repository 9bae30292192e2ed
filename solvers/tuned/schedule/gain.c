/* The trip that leaves a selfish salesman most for his time. It is grown from each of the orders
 * that are best alone, by the insertion that helps most, for as long as one helps. */
#include <math.h>

#include "solvers/lists.h"
#include "solvers/models.h"
#include "solvers/solution_lists.h"
#include "solvers/tuned/schedule/timetable.h"

enum { SEEDS = 3, MOST_STOPS = 16 };
#define WORK_PER_STOP 30.0

typedef struct {
    Stop stops[MOST_STOPS];
    int count;
    double loss; /* the objective */
} Tour;

static Stops stops_of(Tour *tour) {
    return (Stops){tour->stops, tour->count, MOST_STOPS};
}

static void try_gap(Search *search, const Request *request, Tour tour, const Order *order, Gap gap,
                    Tour *best) {
    Stops list = stops_of(&tour);
    stops_insert_in_place(&list, order, gap);
    tour.count = list.count;
    tour.loss = pick_loss(request, &list);
    search_spend(search, (WORK_PER_STOP + search_map_work(request->rules->map)) * list.count);
    if (tour.loss < best->loss) {
        *best = tour;
    }
}

static void try_order(Search *search, const Request *request, Tour *tour, const Order *order,
                      Tour *best) {
    bool pools = request->rules->pools;
    bool has_pickup = order->pickup != NO_PICKUP;
    const Stops list = stops_of(tour);
    if (stops_have(&list, order) ||
        (!pools && (!has_pickup || order->pickup != tour->stops->order->pickup))) {
        return;
    }
    for (int fetch = pools ? 0 : list.count / 2; fetch <= (pools ? list.count : list.count / 2);
         fetch++) {
        for (int delivery = fetch; delivery <= (has_pickup ? list.count : fetch); delivery++) {
            try_gap(search, request, *tour, order, (Gap){fetch, delivery}, best);
        }
    }
}

static Tour grow(Search *search, const Request *request, const Links *servable, Tour tour) {
    for (int count = 0; count < tour.count && tour.count + 2 <= MOST_STOPS;) {
        count = tour.count;
        Tour shorter = tour;
        for (int i = 0; i < servable->count; i++) {
            try_order(search, request, &shorter, request->orders.items[servable->items[i].from],
                      &tour);
        }
    }
    return tour;
}

static Tour alone(Search *search, const Request *request, int order) {
    Tour tour = {.loss = INFINITY};
    try_gap(search, request, tour, request->orders.items[order], (Gap){0, 0}, &tour);
    return tour;
}

void pick_for_gain(Search *search, const Request *request) {
    SCOPED Links servable = {0};
    for (int order = 0; order < request->orders.count; order++) {
        Tour tour = alone(search, request, order);
        if (tour.count > 0) {
            LIST_PUSH(search, &servable, (Link){order, 0, tour.loss});
        }
    }
    links_sort(search, &servable);
    Tour best = {.loss = 0};
    for (int i = 0; i < servable.count && i < SEEDS; i++) {
        Tour tour =
            grow(search, request, &servable, alone(search, request, servable.items[i].from));
        best = tour.loss < best.loss ? tour : best;
    }
    int solution[MOST_STOPS + 1];
    const Stops list = stops_of(&best);
    search_report(search, solution, solution_write_list(&request->orders, &list, solution));
    search_settle(search);
}
