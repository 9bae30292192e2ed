#include "solvers/tuned/sized/anneal.h"

#include <math.h>
#include <string.h>

enum {
    MOST_STRINGS = 4,
    LONGEST_STRING = 10,
    MOST_REMOVED = MOST_STRINGS * LONGEST_STRING,
    LONGEST_SCANNED = 30, /* a longer route is tried only beside the city's neighbours */
    BLINK_ONE_IN = 64,
    STAGES = 64,
    NO_ROUTE = -1,
};
/* Temperatures, in mean arcs of the best plan. A run too short to recover starts cooler. */
#define HOTTEST 0.9
#define COLDEST_START 0.02
#define EFFORT_PER_CITY_FOR_HOTTEST 1e6
#define COOLING 0.95

typedef struct {
    int city;
    int after;
} Removal;

/* Routes are rings: route r starts and ends at the extra node `nodes + r`. */
typedef struct {
    Fleet *fleet;
    Random *random;
    int *next;
    int *previous;
    int *route_of;
    int *size;
    int *best_next;
    int *plan;
    double excess; /* over the length of best_next */
    bool unreported;

    /* The step under way. */
    int ruined[MOST_STRINGS];
    int capacity[MOST_STRINGS];
    int ruined_count;
    Removal removals[MOST_REMOVED];
    int removed;
    double change;
    int places_tried;
} Annealing;

static double distance(const Annealing *a, int from, int to) {
    int nodes = a->fleet->nodes;
    return fleet_distance(a->fleet, from < nodes ? from : 0, to < nodes ? to : 0);
}

static double detour(const Annealing *a, int from, int city, int to) {
    return distance(a, from, city) + distance(a, city, to) - distance(a, from, to);
}

static void link_after(Annealing *a, int city, int after) {
    a->next[city] = a->next[after];
    a->previous[city] = after;
    a->previous[a->next[after]] = city;
    a->next[after] = city;
    a->route_of[city] = a->route_of[after];
    a->size[a->route_of[city]]++;
}

static void unlink_city(Annealing *a, int city) {
    a->next[a->previous[city]] = a->next[city];
    a->previous[a->next[city]] = a->previous[city];
    a->size[a->route_of[city]]--;
    a->route_of[city] = NO_ROUTE;
}

static void remove_string(Annealing *a, int city) {
    int route = a->route_of[city];
    int size = a->size[route];
    a->capacity[a->ruined_count] = size;
    a->ruined[a->ruined_count++] = route;
    int length = 1 + random_below(a->random, size < LONGEST_STRING ? size : LONGEST_STRING);
    for (int back = random_below(a->random, length); back > 0; back--) {
        city = a->previous[city];
    }
    /* A string may pass through the depot. */
    for (int i = 0; i < length; i++) {
        city = city < a->fleet->nodes ? city : a->next[city];
        a->removals[a->removed++] = (Removal){city, a->previous[city]};
        a->change -= detour(a, a->previous[city], city, a->next[city]);
        unlink_city(a, city);
        city = a->next[city];
    }
}

static int ruined_at(const Annealing *a, int route) {
    for (int i = 0; i < a->ruined_count; i++) {
        if (a->ruined[i] == route) {
            return i;
        }
    }
    return -1;
}

static void ruin(Annealing *a) {
    const Fleet *fleet = a->fleet;
    a->ruined_count = a->removed = a->places_tried = 0;
    a->change = 0;
    int seed = 1 + random_below(a->random, fleet->nodes - 1);
    int strings = 1 + random_below(a->random, MOST_STRINGS);
    remove_string(a, seed);
    for (int i = 0; i <= fleet->neighbour_count && a->ruined_count < strings; i++) {
        int city = i < fleet->neighbour_count ? fleet_neighbours(fleet, seed)[i]
                                              : 1 + random_below(a->random, fleet->nodes - 1);
        if (a->route_of[city] != NO_ROUTE && ruined_at(a, a->route_of[city]) < 0) {
            remove_string(a, city);
        }
    }
}

/* The ruined route whose capacity lets the i-th take one more city: its own, or that of a roomier
 * one which can do with less. Else -1. */
static int room_for(const Annealing *a, int i) {
    if (a->size[a->ruined[i]] < a->capacity[i]) {
        return i;
    }
    for (int j = 0; j < a->ruined_count; j++) {
        if (a->capacity[j] > a->capacity[i] && a->size[a->ruined[j]] <= a->capacity[i]) {
            return j;
        }
    }
    return -1;
}

typedef struct {
    int after;
    double cost;
} Place;

/* Overlooks a good place now and then, which varies the outcome. */
static void try_place(Annealing *a, int city, int after, Place *best) {
    double cost = detour(a, after, city, a->next[after]);
    a->places_tried++;
    if (best->after == 0 || (cost < best->cost && random_bits(a->random) % BLINK_ONE_IN != 0)) {
        *best = (Place){after, cost};
    }
}

static void try_route(Annealing *a, int city, int route, Place *best) {
    const Fleet *fleet = a->fleet;
    int start = fleet->nodes + route;
    try_place(a, city, start, best);
    if (a->size[route] <= LONGEST_SCANNED) {
        for (int after = a->next[start]; after != start; after = a->next[after]) {
            try_place(a, city, after, best);
        }
        return;
    }
    try_place(a, city, a->previous[start], best);
    for (int i = 0; i < fleet->neighbour_count; i++) {
        int neighbour = fleet_neighbours(fleet, city)[i];
        if (a->route_of[neighbour] == route) {
            try_place(a, city, neighbour, best);
            try_place(a, city, a->previous[neighbour], best);
        }
    }
    for (int i = 0; i < a->removed; i++) {
        if (a->route_of[a->removals[i].after] == route) {
            try_place(a, city, a->removals[i].after, best);
        }
    }
}

static void insert(Annealing *a, int city) {
    Place best = {0};
    for (int i = 0; i < a->ruined_count; i++) {
        if (room_for(a, i) >= 0) {
            try_route(a, city, a->ruined[i], &best);
        }
    }
    int i = ruined_at(a, a->route_of[best.after]);
    int lender = room_for(a, i);
    int capacity = a->capacity[lender];
    a->capacity[lender] = a->capacity[i];
    a->capacity[i] = capacity;
    link_after(a, city, best.after);
    a->change += best.cost;
}

/* In random order, or the farthest from the depot first. */
static void recreate(Annealing *a) {
    int cities[MOST_REMOVED];
    double keys[MOST_REMOVED];
    bool by_distance = random_below(a->random, 3) == 0;
    for (int i = 0; i < a->removed; i++) {
        int city = a->removals[i].city;
        double key = by_distance ? distance(a, 0, city) : random_unit(a->random);
        int at = i;
        for (; at > 0 && keys[at - 1] < key; at--) {
            keys[at] = keys[at - 1];
            cities[at] = cities[at - 1];
        }
        keys[at] = key;
        cities[at] = city;
    }
    for (int i = 0; i < a->removed; i++) {
        insert(a, cities[i]);
    }
}

static void undo(Annealing *a) {
    for (int i = 0; i < a->removed; i++) {
        unlink_city(a, a->removals[i].city);
    }
    for (int i = a->removed - 1; i >= 0; i--) {
        link_after(a, a->removals[i].city, a->removals[i].after);
    }
}

static void step(Annealing *a, double temperature) {
    const Fleet *fleet = a->fleet;
    ruin(a);
    recreate(a);
    double work = 100 + 100.0 * a->removed + (3 + 3 * fleet->distance_work) * a->places_tried;
    /* The ratio has a long tail, like the usual logarithm, and is the same on every machine. */
    double luck = random_unit(a->random);
    if (a->change > temperature * luck / (1.2 - luck)) {
        undo(a);
    } else if ((a->excess += a->change) < -1e-6 * temperature) {
        a->excess = 0;
        a->unreported = true;
        memcpy(a->best_next, a->next, (size_t)(fleet->length + 1) * sizeof *a->next);
        work += 0.2 * fleet->length;
    }
    search_spend(fleet->search, work);
}

static void load_best(Annealing *a) {
    const Fleet *fleet = a->fleet;
    for (int route = 0, at = 0; route < fleet->routes; route++, at++) {
        int start = fleet->nodes + route;
        a->next[start] = a->previous[start] = start;
        a->route_of[start] = route;
        for (; fleet->best[at] != 0; at++) {
            link_after(a, fleet->best[at], a->previous[start]);
        }
    }
}

static void report_best(Annealing *a) {
    int nodes = a->fleet->nodes;
    for (int route = 0, at = 0; route < a->fleet->routes; route++) {
        for (int city = a->best_next[nodes + route]; city < nodes; city = a->best_next[city]) {
            a->plan[at++] = city;
        }
        a->plan[at++] = 0;
    }
    fleet_report(a->fleet, a->plan);
    a->unreported = false;
}

void sized_anneal(Fleet *fleet, double effort, Random *random) {
    Search *search = fleet->search;
    Annealing a = {.fleet = fleet, .random = random};
    int **arrays[] = {&a.next, &a.previous, &a.route_of, &a.size, &a.best_next, &a.plan};
    for (int i = 0; i < COUNT_OF(arrays); i++) {
        *arrays[i] = SEARCH_ARRAY(search, int, fleet->length + 1);
    }
    load_best(&a);
    double heat = HOTTEST * sqrt(effort / fleet->nodes / EFFORT_PER_CITY_FOR_HOTTEST);
    heat = fmax(COLDEST_START, fmin(HOTTEST, heat));
    double start = search_work(search);
    for (int stage = 1; stage <= STAGES && !fleet_is_proven(fleet); stage++) {
        while (search_work(search) < start + effort * stage / STAGES) {
            step(&a, heat * search_best(search) / fleet->length);
        }
        /* Checking a plan costs as much as several steps for every hundred cities. */
        if (a.unreported && (stage % 8 == 0 || effort > 1e5 * fleet->length)) {
            report_best(&a);
        }
        heat *= COOLING;
    }
    for (int i = 0; i < COUNT_OF(arrays); i++) {
        search_release(search, *arrays[i]);
    }
}
