#include "solvers/tuned/sized/cuts.h"

#include <string.h>

#include "sim/base/random.h"
#include "solvers/tuned/graph.h"

enum { MOST_SETS = 25 };
#define LEAST_VIOLATION 0.02

/* The first `length` cities grown from `seed`, or all the others. */
typedef struct {
    double violation;
    uint64_t key;
    int seed;
    int length;
    bool outside;
    SetFault fault;
} Found;

typedef struct {
    const Sized *sized;
    Graph traffic;
    double *pull; /* by node: its traffic with the set */
    int *frontier;
    bool *inside;
    uint64_t key_of_all; /* the cities together */
} Growth;

typedef struct {
    int size;
    int frontier_size;
    double within;
    uint64_t key;
} Set;

static void add_city(Growth *growth, Set *set, int city) {
    growth->inside[city] = true;
    set->size++;
    set->within += growth->pull[city];
    set->key ^= random_scramble((uint64_t)city);
    const Graph *traffic = &growth->traffic;
    for (int a = traffic->first_arc[city]; a < traffic->first_arc[city + 1]; a++) {
        int other = traffic->arcs[a].to;
        if (other != 0 && !growth->inside[other] && growth->pull[other] == 0) {
            growth->frontier[set->frontier_size++] = other;
        }
        growth->pull[other] += traffic->arcs[a].value;
    }
    search_spend(growth->sized->search, 50 + 2.0 * set->frontier_size);
}

static int take_tightest(Growth *growth, Set *set) {
    int choice = 0;
    for (int i = 1; i < set->frontier_size; i++) {
        if (growth->pull[growth->frontier[i]] > growth->pull[growth->frontier[choice]]) {
            choice = i;
        }
    }
    int city = growth->frontier[choice];
    growth->frontier[choice] = growth->frontier[--set->frontier_size];
    return city;
}

static void keep_worse(Found *worst, Found found) {
    if (found.violation > worst->violation + 1e-9) {
        *worst = found;
    }
}

static void test_set(const Growth *growth, const Set *set, int seed, Found *worst) {
    const Sized *sized = growth->sized;
    int rest = sized->nodes - 1 - set->size;
    double entries = set->size - set->within;
    double to_rest = 2 * entries - growth->pull[0];
    double rest_entries = (to_rest + 2 * sized->routes - growth->pull[0]) / 2;
    keep_worse(worst, (Found){sized->routes_needed[set->size] - entries, set->key, seed, set->size,
                              false, SET_CROWDED});
    keep_worse(worst, (Found){sized->routes_needed[rest] - rest_entries,
                              set->key ^ growth->key_of_all, seed, set->size, true, SET_CROWDED});
    if (!sized->fills_routes[set->size]) {
        keep_worse(worst,
                   (Found){(1 - to_rest) / 2, ~set->key, seed, set->size, false, SET_ISOLATED});
    }
}

/* Leaves the set in `inside`, and returns the most violated on the way. */
static Found grow(Growth *growth, int seed, int length) {
    size_t nodes = (size_t)growth->sized->nodes;
    memset(growth->inside, 0, nodes * sizeof(bool));
    memset(growth->pull, 0, nodes * sizeof(double));
    Found worst = {0};
    Set set = {.frontier_size = 1};
    growth->frontier[0] = seed;
    while (set.frontier_size > 0 && set.size < length) {
        add_city(growth, &set, take_tightest(growth, &set));
        test_set(growth, &set, seed, &worst);
    }
    return worst;
}

/* Keeps `list` in order of violation, without repeats. */
static int rank(Found *list, int count, Found found) {
    for (int i = 0; i < count; i++) {
        if (list[i].key == found.key) {
            return count;
        }
    }
    int at = count;
    for (; at > 0 && list[at - 1].violation < found.violation; at--) {
        list[at] = list[at - 1];
    }
    list[at] = found;
    return count < MOST_SETS ? count + 1 : count;
}

static Growth growth_new(Search *search, const Sized *sized, const Links *traffic) {
    Growth growth = {sized, .traffic = graph_of_links(search, sized->nodes, traffic)};
    growth.pull = SEARCH_ARRAY(search, double, sized->nodes);
    growth.frontier = SEARCH_ARRAY(search, int, sized->nodes);
    growth.inside = SEARCH_ARRAY(search, bool, sized->nodes);
    for (int city = 1; city < sized->nodes; city++) {
        growth.key_of_all ^= random_scramble((uint64_t)city);
    }
    return growth;
}

int sized_cuts_find(const Sized *sized, const Links *traffic, SetHandler *handler, void *context) {
    SCOPED Search *search = search_region(sized->search);
    Growth growth = growth_new(search, sized, traffic);
    Found list[MOST_SETS + 1];
    int listed = 0;
    for (int seed = 1; seed < sized->nodes; seed++) {
        Found found = grow(&growth, seed, sized->nodes);
        listed = found.violation > LEAST_VIOLATION ? rank(list, listed, found) : listed;
    }
    for (const Found *found = list; found < list + listed; found++) {
        grow(&growth, found->seed, found->length);
        for (int city = 1; found->outside && city < sized->nodes; city++) {
            growth.inside[city] = !growth.inside[city];
        }
        handler(context, growth.inside,
                found->outside ? sized->nodes - 1 - found->length : found->length, found->fault);
    }
    return listed;
}
