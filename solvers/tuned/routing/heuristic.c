#include "solvers/tuned/routing/heuristic.h"

#include <string.h>

#include "solvers/tuned/routing/greedy.h"

/* Kicks are reported in batches of this much work per stop. */
#define BATCH_WORK_PER_STOP 30e3
/* A descent is reported after this much work per stop, and then after ever more. */
#define FIRST_BATCH_WORK_PER_STOP 400.0
#define BATCH_GROWTH 1.3

/* So small an LP finds the optimum sooner than local search would. */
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

static void build(Heuristic *heuristic, const Links *ranked) {
    greedy_walk(heuristic->network, ranked, heuristic->walk);
    tour_set(&heuristic->kopt.tour, heuristic->walk);
    keep_if_best(heuristic);
}

static void descend(Heuristic *heuristic) {
    kopt_wake_all(&heuristic->kopt);
    double batch = FIRST_BATCH_WORK_PER_STOP * heuristic->kopt.tour.count;
    for (bool done = false; !done;) {
        done = kopt_descend(&heuristic->kopt, batch);
        keep_if_best(heuristic);
        batch *= BATCH_GROWTH;
    }
}

Heuristic heuristic_new(Network *network, int *walk) {
    Heuristic heuristic = {.network = network, .kopt = kopt_new(network)};
    heuristic.walk = SEARCH_ARRAY(network->search, int, network->stops);
    heuristic.best_walk = walk;
    tour_set(&heuristic.kopt.tour, walk);
    heuristic.best_length = tour_length(&heuristic.kopt.tour);
    return heuristic;
}

/* Links to a terminal that routes share would be taken for being short, where few are wanted. */
void heuristic_start(Heuristic *heuristic, const Links *near) {
    const Network *network = heuristic->network;
    double work_before = search_work(network->search);
    SCOPED Links ranked = {.items = SEARCH_ARRAY(network->search, Link, near->count)};
    for (int i = 0; i < near->count; i++) {
        Link link = near->items[i];
        if (network->city[link.from] != DEPOT && network->city[link.to] != DEPOT) {
            ranked.items[ranked.count++] = link;
        }
    }
    build(heuristic, &ranked);
    kopt_choose(&heuristic->kopt, near);
    tour_set(&heuristic->kopt.tour, heuristic->best_walk);
    if (network->size > MOST_NODES_WITHOUT_MOVES) {
        descend(heuristic);
    }
    heuristic->work += search_work(network->search) - work_before;
}

void heuristic_follow(Heuristic *heuristic, const Links *ranked, double kick_work) {
    double work_before = search_work(heuristic->network->search);
    kopt_choose(&heuristic->kopt, ranked);
    build(heuristic, ranked);
    descend(heuristic);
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
        heuristic->best_length = heuristic->network->best;
    }
}
