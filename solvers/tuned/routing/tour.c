#include "solvers/tuned/routing/tour.h"

#define WORK_PER_REVERSAL 20.0
#define WORK_PER_SWAP 1.6
#define WORK_PER_STOP 4.0

Tour tour_new(const Network *network) {
    Tour tour = {.network = network, .count = network->size + network->routes - 1};
    tour.order = SEARCH_ARRAY(network->search, int, tour.count);
    tour.position = SEARCH_ARRAY(network->search, int, tour.count);
    return tour;
}

void tour_set(Tour *tour, const int *walk) {
    int copies = 0;
    for (int at = 0; at < tour->count; at++) {
        tour->order[at] = walk[at] == DEPOT ? tour_depot(tour, copies++) : walk[at];
        tour->position[tour->order[at]] = at;
    }
    tour->backward = false;
    tour->journal.count = 0;
    search_spend(tour->network->search, WORK_PER_STOP * tour->count);
}

void tour_get(const Tour *tour, int *walk) {
    for (int at = 0, stop = DEPOT; at < tour->count; at++, stop = tour_step(tour, stop, true)) {
        walk[at] = tour_node(tour, stop);
    }
    search_spend(tour->network->search, WORK_PER_STOP * tour->count);
}

double tour_length(const Tour *tour) {
    double length = 0;
    for (int stop = 0; stop < tour->count; stop++) {
        length += tour_cost(tour, stop, tour_step(tour, stop, true));
    }
    search_spend(tour->network->search, (WORK_PER_STOP + tour->network->cost_work) * tour->count);
    return length;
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
