#include "solvers/tuned/routing/greedy.h"

#include <math.h>
#include <string.h>

#include "solvers/tuned/routing/groups.h"

#define WORK_PER_LINK 15.0

enum { FREE = -1, BEFORE = 0, AFTER = 1 };

/* Paths over the cities. A path that ends at the depot has DEPOT as that neighbour. */
typedef struct {
    const Network *network;
    int (*beside)[2]; /* by node; in a directed network BEFORE and AFTER mean what they say */
    int *group;
    int depot_ends;
} Paths;

static int free_side(const Paths *paths, int node, int side) {
    if (paths->beside[node][side] == FREE) {
        return side;
    }
    return !paths->network->directed && paths->beside[node][!side] == FREE ? !side : FREE;
}

static void take_if_it_fits(Paths *paths, int from, int to) {
    int from_side = from == DEPOT ? AFTER : free_side(paths, from, AFTER);
    int to_side = to == DEPOT ? BEFORE : free_side(paths, to, BEFORE);
    if (from_side == FREE || to_side == FREE) {
        return;
    }
    if (from == DEPOT || to == DEPOT ? paths->depot_ends++ < 2 * paths->network->routes
                                     : groups_join(paths->group, from, to)) {
        paths->beside[from][from_side] = to;
        paths->beside[to][to_side] = from;
    }
}

static bool is_end(const Paths *paths, int node, int side) {
    return paths->beside[node][side] <= DEPOT;
}

/* Appends the path that starts at `node`, and strikes it off by marking its group. */
static int append_path(Paths *paths, int node, int *walk, int count) {
    for (int previous = DEPOT; node > DEPOT;) {
        walk[count++] = node;
        const int *beside = paths->beside[node];
        bool onward = previous == DEPOT ? is_end(paths, node, BEFORE) : beside[BEFORE] == previous;
        previous = node;
        paths->group[node] = FREE;
        node = beside[onward ? AFTER : BEFORE];
    }
    return count;
}

static bool touches_depot(const Paths *paths, int node) {
    return paths->beside[node][BEFORE] == DEPOT || paths->beside[node][AFTER] == DEPOT;
}

/* The nearest of `starts` that is still to be visited, or FREE. Those that lead on from the depot
 * are kept for it as long as there are others. */
static int nearest_start(const Paths *paths, int from, IntList *starts) {
    int best = FREE;
    bool best_suits = false;
    double best_cost = INFINITY;
    int kept = 0;
    for (int i = 0; i < starts->count; i++) {
        int node = starts->items[i];
        if (paths->group[node] == FREE) {
            continue;
        }
        starts->items[kept++] = node;
        bool suits = touches_depot(paths, node) == (from == DEPOT);
        double cost = network_cost(paths->network, from, node);
        if (best == FREE || (suits == best_suits ? cost < best_cost : suits)) {
            best = node;
            best_suits = suits;
            best_cost = cost;
        }
    }
    starts->count = kept;
    search_spend(paths->network->search, (paths->network->cost_work + 3) * kept);
    return best;
}

static int string_together(Paths *paths, int *walk) {
    const Network *network = paths->network;
    IntList starts = {0};
    for (int node = 1; node < network->size; node++) {
        if (is_end(paths, node, BEFORE) || (!network->directed && is_end(paths, node, AFTER))) {
            LIST_PUSH(network->search, &starts, node);
        }
    }
    int count = 0;
    int depots = 0;
    for (int cities = 0; cities < network->size - 1; cities = count - depots) {
        if (count == 0 || (depots < network->routes && touches_depot(paths, walk[count - 1]))) {
            walk[count++] = DEPOT;
            depots++;
        }
        count = append_path(paths, nearest_start(paths, walk[count - 1], &starts), walk, count);
    }
    search_release(network->search, starts.items);
    return count;
}

static void insert_depot(const Network *network, int *walk, int count) {
    int best = 0;
    double best_detour = INFINITY;
    for (int at = 2; at < count; at++) {
        int from = walk[at - 1];
        int to = walk[at];
        double detour = network_cost(network, from, DEPOT) + network_cost(network, DEPOT, to) -
                        network_cost(network, from, to);
        if (from != DEPOT && to != DEPOT && (best == 0 || detour < best_detour)) {
            best = at;
            best_detour = detour;
        }
    }
    memmove(walk + best + 1, walk + best, sizeof(int) * (size_t)(count - best));
    walk[best] = DEPOT;
    search_spend(network->search, 3 * network->cost_work * count);
}

void greedy_walk(const Network *network, const Links *ranked, int *walk) {
    Search *search = network->search;
    Paths paths = {.network = network, .group = groups_new(search, network->size)};
    paths.beside = search_alloc(search, (size_t)network->size, sizeof *paths.beside);
    for (int node = 0; node < network->size; node++) {
        paths.beside[node][BEFORE] = paths.beside[node][AFTER] = FREE;
    }
    for (int i = 0; i < ranked->count; i++) {
        take_if_it_fits(&paths, ranked->items[i].from, ranked->items[i].to);
    }
    search_spend(search, WORK_PER_LINK * ranked->count);
    for (int count = string_together(&paths, walk); count < network->size + network->routes - 1;
         count++) {
        insert_depot(network, walk, count);
    }
    search_release(search, paths.beside);
    search_release(search, paths.group);
}
