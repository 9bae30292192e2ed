#include "solvers/tuned/routing/heuristic.h"

#include <string.h>

#include "solvers/tuned/routing/greedy.h"

/* Kicks are reported in batches of this much work per stop. */
#define BATCH_WORK_PER_STOP 30e3

/* Up to this size the first LP mostly gives the optimum sooner than local search would. */
enum { MOST_NODES_WITHOUT_MOVES = 30 };

static void keep_if_best(Heuristic *heuristic) {
    const Tour *tour = &heuristic->kopt.tour;
    double length = tour_length(tour);
    if (length <= heuristic->best_length) {
        tour_get(tour, heuristic->best_walk);
        if (length < heuristic->best_length) {
            network_report(heuristic->network, heuristic->best_walk, tour->count);
        }
        heuristic->best_length = length;
    }
}

static void kick(Heuristic *heuristic, double work) {
    double batch = BATCH_WORK_PER_STOP * heuristic->kopt.tour.count;
    int batches = (int)ceil(work / batch);
    for (int i = 0; i < batches; i++) {
        kopt_kick(&heuristic->kopt, work / batches);
        keep_if_best(heuristic);
    }
}

static void build_and_descend(Heuristic *heuristic, const Links *ranked) {
    greedy_walk(heuristic->network, ranked, heuristic->walk);
    tour_set(&heuristic->kopt.tour, heuristic->walk);
    kopt_descend(&heuristic->kopt);
    keep_if_best(heuristic);
}

/* Nodes are in the order of their cities. */
static int node_of(const Network *network, int city) {
    int low = 1;
    for (int high = network->size - 1; low < high;) {
        int middle = (low + high) / 2;
        if (network->city[middle] < city) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return network->city[low] == city ? low : -1;
}

static Links hinted_links(const Network *network, const Ints *hint) {
    Links links = {0};
    int last = DEPOT;
    for (int i = 0; i < hint->count; i++) {
        int node = node_of(network, hint->items[i]);
        if (node > 0 && node != last) {
            LIST_PUSH(network->search, &links, (Link){last, node, 0});
            last = node;
        }
    }
    return links;
}

Heuristic heuristic_start(const Network *network, Links *near, const Ints *hint) {
    Search *search = network->search;
    double work_before = search_work(search);
    Heuristic heuristic = {.network = network, .kopt = kopt_new(network), .best_length = INFINITY};
    heuristic.walk = SEARCH_ARRAY(search, int, heuristic.kopt.tour.count);
    heuristic.best_walk = SEARCH_ARRAY(search, int, heuristic.kopt.tour.count);
    links_sort(search, near);
    Links ranked = hinted_links(network, hint);
    for (int i = 0; i < near->count; i++) {
        if (near->items[i].from != DEPOT && near->items[i].to != DEPOT) {
            LIST_PUSH(search, &ranked, near->items[i]);
        }
    }
    if (network->size > MOST_NODES_WITHOUT_MOVES) {
        kopt_choose(&heuristic.kopt, near);
    }
    build_and_descend(&heuristic, &ranked);
    search_release(search, ranked.items);
    heuristic.work = search_work(search) - work_before;
    return heuristic;
}

void heuristic_follow(Heuristic *heuristic, const Links *ranked, double kick_work) {
    double work_before = search_work(heuristic->network->search);
    kopt_choose(&heuristic->kopt, ranked);
    build_and_descend(heuristic, ranked);
    kick(heuristic, kick_work);
    heuristic->work += search_work(heuristic->network->search) - work_before;
}

void heuristic_polish(Heuristic *heuristic, double work) {
    double work_before = search_work(heuristic->network->search);
    tour_set(&heuristic->kopt.tour, heuristic->best_walk);
    kick(heuristic, work);
    heuristic->work += search_work(heuristic->network->search) - work_before;
}

void heuristic_adopt(Heuristic *heuristic, const int *walk, int count) {
    if (network_report(heuristic->network, walk, count) && count == heuristic->kopt.tour.count) {
        memcpy(heuristic->best_walk, walk, sizeof(int) * (size_t)count);
        heuristic->best_length = search_best(heuristic->network->search);
    }
}
