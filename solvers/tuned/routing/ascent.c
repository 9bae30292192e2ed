#include "solvers/tuned/routing/ascent.h"

#include <math.h>

#include "solvers/tuned/routing/forest.h"

/* A step would close the gap this many times over, if the bound were linear in the tolls. */
#define FIRST_STRIDE 1.5
#define LAST_STRIDE 0.005
/* The share of the last direction that is kept, against zigzags. */
#define MOMENTUM 0.3
#define GUESSED_SHARE 0.6
#define WORK_PER_PAIR 1.5

enum { STEPS_BEFORE_HALVING = 5, MOST_STEPS_PER_NODE = 8 };

typedef struct {
    double at[MOST_FOREST_NODES];
} Tolls;

typedef struct {
    Network *network;
    Forest forest;
    double lowest; /* among the bounds that have been reached */
} Ascent;

/* Moves the tolls towards the forest's excess. False if there is none. */
static bool step(const Forest *forest, Tolls *tolls, Tolls *direction, double rise) {
    int size = forest->network->size;
    int wrong = 0;
    double norm = 0;
    for (int node = 1; node < size; node++) {
        direction->at[node] = forest->excess[node] + MOMENTUM * direction->at[node];
        norm += direction->at[node] * direction->at[node];
        wrong |= forest->excess[node];
    }
    double scale = rise / fmax(norm, 1);
    for (int node = 1; node < size; node++) {
        tolls->at[node] += scale * direction->at[node];
    }
    return wrong != 0;
}

/* Tolls that dwarf the best length would drown it in rounding errors. */
static bool are_modest(const Network *network, const Tolls *tolls) {
    bool modest = true;
    for (int node = 1; node < network->size; node++) {
        modest &= fabs(tolls->at[node]) <= network->best;
    }
    return modest;
}

/* Returns whether nothing beats the best solution, and leaves the tolls that show it. */
static bool climb(Ascent *ascent, Tolls *tolls) {
    Network *network = ascent->network;
    Tolls direction = {{0}};
    double highest = -INFINITY;
    double stride = FIRST_STRIDE;
    int failures = 0;
    for (int left = MOST_STEPS_PER_NODE * network->size; left > 0 && stride > LAST_STRIDE; left--) {
        double bound = forest_grow(&ascent->forest, tolls->at);
        failures = bound > highest ? 0 : failures + 1;
        stride /= failures > 0 && failures % STEPS_BEFORE_HALVING == 0 ? 2 : 1;
        highest = fmax(highest, bound);
        if (bound <= network_cutoff(network) &&
            !step(&ascent->forest, tolls, &direction, stride * (network->best - bound))) {
            int walk[COUNT_OF(ascent->forest.edges)];
            network_report(network, walk, forest_walk(&ascent->forest, walk));
            bound = network->best;
        }
        if (bound > network_cutoff(network)) {
            ascent->lowest = fmin(ascent->lowest, bound);
            return are_modest(network, tolls);
        }
    }
    return false;
}

/* A city far from the others would be a leaf, so its edges are made cheaper from the start. */
static Tolls guess_tolls(const Network *network) {
    Tolls tolls = {{0}};
    for (int node = network->terminals; node < network->size; node++) {
        double nearest = INFINITY;
        double second = INFINITY;
        for (int other = 0; other < network->size; other++) {
            double cost = other == node ? INFINITY : network_cost(network, node, other);
            double farther = cost > nearest ? cost : nearest;
            second = farther < second ? farther : second;
            nearest = cost < nearest ? cost : nearest;
        }
        tolls.at[node] = -GUESSED_SHARE * fmin(second, network->best);
    }
    search_spend(network->search, WORK_PER_PAIR * network->size * network->size);
    return tolls;
}

/* Several closed routes are left to the LP: a forest takes each edge of the depot twice or not at
 * all, and so is hardly ever a solution. */
bool ascent_suits(const Network *network) {
    return !network->directed && (network->open || network->routes == 1) &&
           network->size <= MOST_FOREST_NODES;
}

bool ascent_prove(Network *network) {
    Ascent ascent = {.network = network, .lowest = INFINITY};
    int likeliest = network->dropped;
    ascent.forest = (Forest){.network = network, .dropped = likeliest};
    Tolls tolls = guess_tolls(network);
    bool proven = climb(&ascent, &tolls);
    for (int node = 1; network->droppable != NULL && node < network->size && proven; node++) {
        Tolls inherited = tolls;
        ascent.forest.dropped = node;
        proven = !network->droppable[node] || node == likeliest || climb(&ascent, &inherited);
    }
    if (proven) {
        network_conclude(network, ascent.lowest);
    }
    return proven;
}
