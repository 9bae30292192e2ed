#include "solvers/tuned/routing/tour.h"

#define WORK_PER_REVERSAL 20.0
#define WORK_PER_SWAP 1.6
#define WORK_PER_STOP 4.0

enum { NO_MATE = -1 };

Tour tour_new(const Network *network) {
    Tour tour = {.network = network, .count = network->stops};
    tour.order = SEARCH_ARRAY(network->search, int, tour.count);
    tour.position = SEARCH_ARRAY(network->search, int, tour.count);
    tour.node = SEARCH_ARRAY(network->search, int, tour.count);
    tour.mate = SEARCH_ARRAY(network->search, int, tour.count);
    for (int node = 0; node < network->size; node++) {
        for (int copy = 0; copy < tour_copies(&tour, node); copy++) {
            tour.node[tour_copy(&tour, node, copy)] = node;
            tour.mate[tour_copy(&tour, node, copy)] = NO_MATE;
        }
    }
    return tour;
}

void tour_set(Tour *tour, const int *walk) {
    for (int at = 0, route = -1; at < tour->count; at++) {
        route += walk[at] == DEPOT;
        int stop = tour_copy(tour, walk[at], tour_copies(tour, walk[at]) > 1 ? route : 0);
        tour->order[at] = stop;
        tour->position[stop] = at;
        if (walk[at] != DEPOT && walk[at] < tour->network->terminals) {
            tour->mate[stop] = tour->order[at - 1];
            tour->mate[tour->order[at - 1]] = stop;
        }
    }
    tour->backward = false;
    tour->journal.count = 0;
    search_spend(tour->network->search, WORK_PER_STOP * tour->count);
}

void tour_get(const Tour *tour, int *walk) {
    bool forward = tour->mate[DEPOT] != tour_step(tour, DEPOT, false);
    for (int at = 0, stop = DEPOT; at < tour->count; at++, stop = tour_step(tour, stop, forward)) {
        walk[at] = tour->node[stop];
    }
    search_spend(tour->network->search, WORK_PER_STOP * tour->count);
}

double tour_length(const Tour *tour) {
    double length = 0;
    for (int stop = 0; stop < tour->count; stop++) {
        double cost = tour_cost(tour, stop, tour_step(tour, stop, true));
        length += cost > 0 ? cost : 0;
    }
    search_spend(tour->network->search, (WORK_PER_STOP + tour->network->cost_work) * tour->count);
    return length;
}

/* In an open network, the path must hold every copy of the depot or none. */
bool tour_may_reverse(const Tour *tour, int first, int last, bool forward) {
    if (!tour->network->open) {
        return true;
    }
    int steps = tour_steps(tour, first, last, forward);
    bool inside = tour_steps(tour, first, DEPOT, forward) <= steps;
    int copy = 1;
    while (copy < tour->network->routes &&
           (tour_steps(tour, first, tour_copy(tour, DEPOT, copy), forward) <= steps) == inside) {
        copy++;
    }
    search_spend(tour->network->search, WORK_PER_SWAP * copy);
    return copy == tour->network->routes;
}

/* Reversing the rest of the cycle and reading it backward gives the same, and may be shorter. */
static void reverse_forward_path(Tour *tour, int first, int last) {
    int count = tour->count;
    int stops = tour_steps(tour, first, last, true) + 1;
    int low = tour->position[tour->backward ? last : first];
    int high = tour->position[tour->backward ? first : last];
    if (2 * stops > count) {
        int after = high + 1 == count ? 0 : high + 1;
        high = low == 0 ? count - 1 : low - 1;
        low = after;
        stops = count - stops;
        tour->backward = !tour->backward;
    }
    int *order = tour->order;
    int *position = tour->position;
    for (int swaps = stops / 2; swaps > 0; swaps--) {
        int a = order[low];
        int b = order[high];
        order[low] = b;
        position[b] = low;
        order[high] = a;
        position[a] = high;
        low = low + 1 == count ? 0 : low + 1;
        high = high == 0 ? count - 1 : high - 1;
    }
    search_spend(tour->network->search, WORK_PER_REVERSAL + WORK_PER_SWAP * 0.5 * stops);
}

void tour_reverse(Tour *tour, int first, int last, bool forward) {
    int from = forward ? first : last;
    int to = forward ? last : first;
    reverse_forward_path(tour, from, to);
    LIST_PUSH(tour->network->search, &tour->journal, from);
    LIST_PUSH(tour->network->search, &tour->journal, to);
}

void tour_undo(Tour *tour, int journal_count) {
    while (tour->journal.count > journal_count) {
        int to = tour->journal.items[--tour->journal.count];
        int from = tour->journal.items[--tour->journal.count];
        reverse_forward_path(tour, to, from);
    }
}
