/* Lists every route that a plan within a given gap of the pricing's bound can use.
 *
 * Routes are grown from the depot a city at a time. A head is dropped when even its cheapest tail
 * would exceed the gap, or when a shorter head visits the same cities and ends at the same one. */
#include <math.h>

#include "sim/base/random.h"
#include "solvers/tuned/sized/listed.h"

enum { HEADS_IN_CACHE = 50000 };

/* The start of a route. One that ends at the depot is a whole route, or the empty head 0. */
typedef struct {
    double length;
    double reduced;
    uint32_t key; /* of its set of cities */
    int node;
    int before;
    int same_slot;
} Head;

typedef struct {
    const Tails *pricing;
    const Sized *sized;
    double *allowance; /* by size: the most that a route may cost, or -INFINITY */
    double *limits;    /* by node: the most that a head may cost which ends there next */
    bool *visited;     /* by the head being extended */
    int first;         /* that head's first node */
    LIST_OF(Head) heads;
    int *slots; /* a hash table of the heads being made */
    uint32_t slot_mask;
} Enumeration;

static void mark(Enumeration *e, int head, bool visited) {
    for (; head != 0; head = e->heads.items[head].before) {
        e->first = e->heads.items[head].node;
        e->visited[e->first] = visited;
    }
}

/* For a head that is as long as the one being extended. */
static bool visits_the_same(const Enumeration *e, int head) {
    while (head != 0 && e->visited[e->heads.items[head].node]) {
        head = e->heads.items[head].before;
    }
    return head == 0;
}

static void add_head(Enumeration *e, int before, int node, double reduced) {
    const Head *from = &e->heads.items[before];
    Head head = {.reduced = reduced, .node = node, .before = before};
    head.length = from->length + sized_cost(e->sized, from->node, node);
    head.key = from->key ^ (uint32_t)random_scramble((uint64_t)node);
    int *slot = &e->slots[(head.key + (uint32_t)node) & e->slot_mask];
    search_spend(e->sized->search, e->heads.count < HEADS_IN_CACHE ? 60 : 200);
    for (int other = *slot; other != 0; other = e->heads.items[other].same_slot) {
        Head *rival = &e->heads.items[other];
        if (rival->key == head.key && rival->node == node && visits_the_same(e, rival->before)) {
            head.same_slot = rival->same_slot;
            *rival = head.length < rival->length ? head : *rival;
            return;
        }
    }
    head.same_slot = *slot;
    *slot = e->heads.count;
    LIST_PUSH(e->sized->search, &e->heads, head);
}

/* Whether a head of `size` cities, the last being `city`, has a tail that fits it. */
static bool can_finish(const Enumeration *e, int size, int city, double reduced) {
    const SizeClasses *sizes = &e->sized->sizes;
    int memory = 0;
    for (int i = 0; i < e->pricing->remembered; i++) {
        memory |= e->visited[tails_neighbours(e->pricing, city)[i]] << i;
    }
    search_spend(e->sized->search, 45);
    for (int c = sizes->count - 1; c >= 0 && sizes->size[c] >= size; c--) {
        if (!sized_may_begin(e->sized, size == 1 ? city : e->first, sizes->size[c])) {
            continue;
        }
        int rest = sizes->size[c] - size + 1;
        const Tail *end = tails_at(e->pricing, rest, city + 1);
        for (const Tail *tail = tails_at(e->pricing, rest, city);
             tail < end && reduced + tail->cost <= e->allowance[sizes->size[c]]; tail++) {
            if ((tail->memory & memory) == 0) {
                return true;
            }
            search_spend(e->sized->search, 3);
        }
    }
    return false;
}

static void set_limits(Enumeration *e, int size) {
    e->limits[0] = e->allowance[size - 1];
    for (int city = 1; city < e->sized->nodes; city++) {
        e->limits[city] = -INFINITY;
        for (int whole = size; whole <= e->sized->longest; whole++) {
            const Tail *tail = tails_at(e->pricing, whole - size + 1, city);
            if (tail < tails_at(e->pricing, whole - size + 1, city + 1)) {
                e->limits[city] = fmax(e->limits[city], e->allowance[whole] - tail->cost);
            }
        }
    }
    search_spend(e->sized->search, 3.0 * e->sized->nodes * e->sized->longest);
}

static void extend(Enumeration *e, int head, int size) {
    int last = e->heads.items[head].node;
    double so_far = e->heads.items[head].reduced;
    mark(e, head, true);
    for (int node = 0; node < e->sized->nodes; node++) {
        double reduced = so_far + tails_arc(e->pricing, last, node);
        if (reduced <= e->limits[node] && !e->visited[node] &&
            (node == 0 ? sized_may_begin(e->sized, e->first, size - 1)
                       : can_finish(e, size, node, reduced))) {
            add_head(e, head, node, reduced);
        }
    }
    mark(e, head, false);
    search_spend(e->sized->search, 2.0 * e->sized->nodes + 10.0 * size);
}

/* Makes the heads of `size` nodes from those of one fewer, which start at `first`. */
static void extend_all(Enumeration *e, int first, int size, int most_heads) {
    int end = e->heads.count;
    e->slot_mask = 255;
    while (e->slot_mask < (uint32_t)fmin(8.0 * (end - first), most_heads)) {
        e->slot_mask = 2 * e->slot_mask + 1;
    }
    e->slots = SEARCH_ARRAY(e->sized->search, int, e->slot_mask + 1);
    set_limits(e, size);
    for (int head = first; head < end && e->heads.count <= most_heads; head++) {
        if (head == 0 || e->heads.items[head].node != 0) {
            extend(e, head, size);
        }
    }
    search_release(e->slots);
}

static void list_routes(const Enumeration *e, RouteList *routes) {
    SCOPED int *route = SEARCH_ARRAY(e->sized->search, int, routes->stride);
    for (int whole = 1; whole < e->heads.count; whole++) {
        if (e->heads.items[whole].node == 0) {
            int *start = route + routes->stride;
            for (int head = whole; head != 0; head = e->heads.items[head].before) {
                *--start = e->heads.items[head].node;
            }
            route_list_add(e->sized->search, routes, start);
            search_spend(e->sized->search, 10.0 * routes->stride);
        }
    }
}

bool sized_enumerate(const Tails *pricing, double gap, int most_heads, RouteList *routes) {
    const Sized *sized = pricing->master->sized;
    SCOPED Search *search = search_region(sized->search);
    Enumeration e = {.pricing = pricing, .sized = sized};
    e.allowance = SEARCH_ARRAY(search, double, sized->longest + 1);
    e.limits = SEARCH_ARRAY(search, double, sized->nodes);
    e.visited = SEARCH_ARRAY(search, bool, sized->nodes);
    LIST_PUSH(search, &e.heads, (Head){0});
    for (int size = 0, c = 0; size <= sized->longest; size++) {
        bool wanted = size == sized->sizes.size[c];
        e.allowance[size] = wanted ? tails_cheapest(pricing, size) + gap : -INFINITY;
        c += wanted;
    }
    for (int size = 1, first = 0; size <= sized->longest + 1; size++) {
        int end = e.heads.count;
        extend_all(&e, first, size, most_heads);
        first = end;
    }
    if (e.heads.count <= most_heads) {
        list_routes(&e, routes);
    }
    return e.heads.count <= most_heads;
}
