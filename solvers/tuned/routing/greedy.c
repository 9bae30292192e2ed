#include "solvers/tuned/routing/greedy.h"

#include <math.h>
#include <string.h>

#include "solvers/tuned/nearest.h"

#define WORK_PER_LINK 12.0
#define WORK_PER_NODE 15.0

/* What a path may have beside its end, if not DEPOT. */
enum { FREE = -1, SOURCE = -2 };
enum { BEFORE, AFTER };

typedef struct {
    int beside[2]; /* in a directed network, BEFORE and AFTER mean what they say */
    int far;       /* of a path's end: its other end, or the terminal beyond that */
    int entry;     /* its position in Paths.entries, plus one */
    int room;      /* of a hub: for more edges */
    bool visited;
} Node;

/* Paths over the cities, own starts among them. The other terminals are hubs. */
typedef struct {
    Search *search; /* a region */
    const Network *network;
    int hubs;
    Node *nodes;
    IntList heads;   /* the ends with which a route can begin */
    IntList entries; /* those to which a walk can go on */
    Nearest *nearest;
} Paths;

static int free_side(const Paths *paths, int node, int side) {
    const int *beside = paths->nodes[node].beside;
    if (node < paths->hubs) {
        return paths->nodes[node].room > 0 ? side : FREE;
    }
    if (beside[side] == FREE) {
        return side;
    }
    return !paths->network->directed && beside[!side] == FREE ? !side : FREE;
}

static void attach(Paths *paths, int node, int side, int other) {
    paths->nodes[node].room--;
    paths->nodes[node].beside[side] = other < paths->hubs ? paths->nodes[other].far : other;
}

static void take_if_it_fits(Paths *paths, int from, int to) {
    int from_side = free_side(paths, from, AFTER);
    int to_side = free_side(paths, to, BEFORE);
    int a = paths->nodes[from].far;
    int b = paths->nodes[to].far;
    bool is_cycle = a > DEPOT && a == to;
    if (from_side == FREE || to_side == FREE || is_cycle || (a == b && paths->network->open)) {
        return;
    }
    attach(paths, from, from_side, to);
    attach(paths, to, to_side, from);
    if (a > DEPOT) {
        paths->nodes[a].far = b;
    }
    if (b > DEPOT) {
        paths->nodes[b].far = a;
    }
}

static Paths paths_new(Search *search, const Network *network, const Links *ranked) {
    Paths paths = {search, network, .hubs = network->own_starts ? 1 : network->terminals};
    paths.nodes = SEARCH_ARRAY(search, Node, network->size);
    for (int node = 0; node < network->size; node++) {
        bool is_source = node != DEPOT && node < network->terminals;
        paths.nodes[node] = (Node){.beside = {is_source ? SOURCE : FREE, FREE},
                                   .far = is_source ? SOURCE : node,
                                   .room = network_degree(network, node)};
    }
    for (int i = 0; i < ranked->count; i++) {
        Link link = ranked->items[i];
        if (link.from == link.to) {
            paths.nodes[link.from].visited = true;
        } else {
            take_if_it_fits(&paths, link.from, link.to);
        }
    }
    search_spend(network->search, WORK_PER_LINK * ranked->count + WORK_PER_NODE * network->size);
    return paths;
}

static bool can_enter_from(const Paths *paths, int node, int beside) {
    const Node *it = &paths->nodes[node];
    return !it->visited && (it->beside[BEFORE] == beside ||
                            (!paths->network->directed && it->beside[AFTER] == beside));
}

/* A walk that comes near an own start hands over to its salesman, so those are entries too. */
static void list_ends(Paths *paths) {
    const Network *network = paths->network;
    IntList cities = {0};
    for (int node = paths->hubs; node < network->size; node++) {
        if (can_enter_from(paths, node, network->open ? SOURCE : DEPOT)) {
            LIST_PUSH(paths->search, &paths->heads, node);
        }
        if (node < network->terminals ||
            (can_enter_from(paths, node, FREE) && paths->nodes[node].far != SOURCE)) {
            LIST_PUSH(paths->search, &paths->entries, node);
            LIST_PUSH(paths->search, &cities, network->city[node]);
            paths->nodes[node].entry = cities.count;
        }
    }
    paths->nearest = nearest_new(paths->search, network->instance, cities.items, cities.count);
}

/* Appends the path that starts at `node`, and returns the new count. */
static int append_path(Paths *paths, int node, int *walk, int count) {
    for (int previous = FREE; node > DEPOT;) {
        Node *it = &paths->nodes[node];
        walk[count++] = node;
        it->visited = true;
        if (it->entry > 0) {
            nearest_remove(paths->nearest, it->entry - 1);
        }
        bool onward =
            previous == FREE ? it->beside[BEFORE] <= DEPOT : it->beside[BEFORE] == previous;
        previous = node;
        node = it->beside[onward ? AFTER : BEFORE];
    }
    return count;
}

/* These give a node that is still to be visited, or FREE. */
static int next_head(Paths *paths) {
    while (paths->heads.count > 0) {
        int node = paths->heads.items[--paths->heads.count];
        if (!paths->nodes[node].visited) {
            return node;
        }
    }
    return FREE;
}

static int nearest_entry(const Paths *paths, int from) {
    int at = 0;
    bool found = nearest_find(paths->nearest, paths->network->city[from], 1, &at) > 0;
    return found && paths->entries.items != NULL ? paths->entries.items[at] : FREE;
}

static int begin_route(const Network *network, int *walk, int count) {
    walk[count++] = DEPOT;
    if (network->open && !network->own_starts) {
        walk[count++] = FIRST_SOURCE;
    }
    return count;
}

/* Whether the path that was appended up to `last` goes on to the depot. */
static bool is_home(const Paths *paths, int last) {
    const int *beside = paths->nodes[last].beside;
    return beside[AFTER] == DEPOT || (beside[BEFORE] == DEPOT && beside[AFTER] > DEPOT);
}

/* Returns the walk's length, and sets `routes` to how many it has. */
static int string_together(Paths *paths, int *walk, int *routes) {
    const Network *network = paths->network;
    for (int count = 0, last = DEPOT;; last = walk[count - 1]) {
        bool begins = count == 0 || (is_home(paths, last) && *routes < network->routes);
        int node = begins ? next_head(paths) : FREE;
        node = node != FREE ? node : nearest_entry(paths, begins ? DEPOT : last);
        if (node == FREE) {
            node = next_head(paths);
            begins = *routes < network->routes;
        }
        if (node == FREE) {
            return count;
        }
        if (begins || node < network->terminals) {
            count = begin_route(network, walk, count);
            ++*routes;
        }
        count = append_path(paths, node, walk, count);
    }
}

/* Splits the walk between the pairs of cities where a new route costs least. */
static int add_routes(const Network *network, int *walk, int count, int missing) {
    Search *search = network->search;
    SCOPED Links places = {.items = SEARCH_ARRAY(search, Link, count)};
    for (int at = 1; at < count; at++) {
        int from = walk[at - 1];
        int to = walk[at];
        if (from >= network->terminals && to >= network->terminals) {
            double detour = network_cost(network, from, DEPOT) - network_cost(network, from, to) +
                            network_cost(network, network->terminals - 1, to);
            places.items[places.count++] = (Link){from, to, detour};
        }
    }
    search_spend(search, 3 * network->cost_work * count);
    links_keep_least(search, &places, missing);
    SCOPED bool *begins = SEARCH_ARRAY(search, bool, network->size);
    for (int i = 0; i < places.count; i++) {
        begins[places.items[i].to] = true;
    }
    int length = count + missing * network->terminals;
    for (int at = count - 1, end = length; at >= 0; at--) {
        int node = walk[--end] = walk[at];
        if (begins[node]) {
            end -= network->terminals;
            begin_route(network, walk, end);
        }
    }
    return length;
}

int greedy_walk(const Network *network, const Links *ranked, int *walk) {
    SCOPED Search *search = search_region(network->search);
    Paths paths = paths_new(search, network, ranked);
    list_ends(&paths);
    int routes = 0;
    int count = string_together(&paths, walk, &routes);
    return routes < network->routes ? add_routes(network, walk, count, network->routes - routes)
                                    : count;
}

static void insert_cheaply(const Network *network, int node, int *walk, int count) {
    int best = count;
    double least = INFINITY;
    for (int at = network->terminals; at <= count; at++) {
        int after = at < count ? walk[at] : DEPOT;
        double detour = network_cost(network, walk[at - 1], node) +
                        network_cost(network, node, after) -
                        network_cost(network, walk[at - 1], after);
        best = detour < least ? at : best;
        least = detour < least ? detour : least;
    }
    memmove(walk + best + 1, walk + best, sizeof(int) * (size_t)(count - best));
    walk[best] = node;
    search_spend(network->search, 3 * network->cost_work * count);
}

int insertion_walk(const Network *network, const Links *steps, int *walk) {
    SCOPED bool *placed = SEARCH_ARRAY(network->search, bool, network->size);
    int count = 0;
    for (; count < network->terminals; count++) {
        walk[count] = count;
    }
    for (int i = 0; i < steps->count; i++) {
        int node = steps->items[i].to;
        if (node >= network->terminals && !placed[node]) {
            placed[node] = true;
            walk[count++] = node;
        }
    }
    for (int node = network->terminals; node < network->size; node++) {
        if (!placed[node]) {
            insert_cheaply(network, node, walk, count++);
        }
    }
    return count;
}
