/* From named nodes and arcs to a finished network. */
#include <assert.h>
#include <math.h>
#include <string.h>

#include "sim/base/hash.h"
#include "sim/base/order.h"
#include "sim/base/random.h"
#include "solvers/problem/roads/parts.h"

/* Open addressing. A slot holds its node plus 1, or 0. */
static int *slot_of(const Roads *roads, const char *name) {
    for (uint64_t at = random_scramble(hash_text(HASH_START, name));; at++) {
        int *slot = &roads->by_name[at & (uint64_t)(roads->name_slots - 1)];
        if (*slot == 0 || strcmp(roads->nodes.items[*slot - 1].name, name) == 0) {
            return slot;
        }
    }
}

static void index_names(Roads *roads, int slots) {
    free(roads->by_name);
    roads->by_name = NEW_ARRAY(int, slots);
    roads->name_slots = slots;
    for (int node = 0; node < roads->nodes.count; node++) {
        *slot_of(roads, roads->nodes.items[node].name) = node + 1;
    }
}

int roads_find(const Roads *roads, const char *name) {
    return roads->name_slots > 0 ? *slot_of(roads, name) - 1 : NO_ROAD_NODE;
}

int roads_add_node(Roads *roads, const char *name, Error *error) {
    if (2 * roads->nodes.count >= roads->name_slots) {
        index_names(roads, GREATER(64, 2 * roads->name_slots));
    }
    int *slot = slot_of(roads, name);
    if (*slot == 0 && roads->nodes.count == MAX_ROAD_NODES) {
        error_set(error, ERROR_USER, "over the limit of %d nodes in a network", MAX_ROAD_NODES);
    } else if (*slot == 0) {
        APPEND(&roads->nodes, (RoadNode){.name = alloc_string(name)});
        *slot = roads->nodes.count;
    }
    return *slot - 1;
}

bool roads_add_arc(Roads *roads, RoadArc arc, Error *error) {
    assert(isfinite(arc.length) && arc.length >= 0);
    if (roads->arcs.count == MAX_ROAD_ARCS) {
        return USER_ERROR(error, "over the limit of %d roads, counting each direction",
                          MAX_ROAD_ARCS);
    }
    APPEND(&roads->arcs, arc);
    return true;
}

static int by_ends(const void *first, const void *second) {
    const RoadArc *a = first;
    const RoadArc *b = second;
    return 4 * ORDER(a->from, b->from) + 2 * ORDER(a->to, b->to) + ORDER(a->length, b->length);
}

/* Sorts the arcs and drops the useless ones. Returns where those of each node begin. */
static int *arrange(RoadArcs *arcs, int nodes) {
    qsort(arcs->items, (size_t)arcs->count, sizeof(RoadArc), by_ends);
    int *first = NEW_ARRAY(int, nodes + 1);
    int kept = 0;
    RoadArc last = {.from = NO_ROAD_NODE};
    FOR_EACH(arc, *arcs) {
        if (arc->from != arc->to && (arc->from != last.from || arc->to != last.to)) {
            arcs->items[kept++] = last = *arc;
            first[last.from + 1]++;
        }
    }
    arcs->count = kept;
    for (int node = 0; node < nodes; node++) {
        first[node + 1] += first[node];
    }
    return first;
}

/* Goes depth first through the nodes that have no mark, and gives them the root's number plus 1.
 * Appends each to `left` as it is left for good. `next` is used up. */
static void explore(const RoadArcs *arcs, int *next, int root, int *marks, Ints *left) {
    OWNED Ints path = {0};
    for (int node = root; node != NO_ROAD_NODE || path.count > 0;) {
        if (node != NO_ROAD_NODE && marks[node] == 0) {
            marks[node] = root + 1;
            ints_push(&path, node);
        }
        int top = path.count > 0 ? path.items[path.count - 1] : NO_ROAD_NODE;
        bool goes_on =
            top != NO_ROAD_NODE && next[top] < arcs->count && arcs->items[next[top]].from == top;
        node = goes_on ? arcs->items[next[top]++].to : NO_ROAD_NODE;
        if (!goes_on && top != NO_ROAD_NODE) {
            ints_push(left, path.items[--path.count]);
        }
    }
}

/* Kosaraju's two searches. Returns the mark that the nodes of the largest part get. */
static int mark_parts(Roads *roads, int *marks) {
    int n = roads->nodes.count;
    OWNED int *next = arrange(&roads->arcs, n);
    OWNED RoadArcs back = {0};
    FOR_EACH(arc, roads->arcs) {
        APPEND(&back, (RoadArc){arc->to, arc->from, 0});
    }
    OWNED int *next_back = back.count > 0 ? arrange(&back, n) : NEW_ARRAY(int, n);
    OWNED int *seen = NEW_ARRAY(int, n);
    OWNED Ints order = {0};
    for (int node = 0; node < n; node++) {
        explore(&roads->arcs, next, node, seen, &order);
    }
    int best = 0;
    for (int i = order.count - 1, most = 0; i >= 0; i--) {
        OWNED Ints part = {0};
        explore(&back, next_back, order.items[i], marks, &part);
        best = part.count > most ? marks[order.items[i]] : best;
        most = GREATER(most, part.count);
    }
    return best;
}

static void keep_largest_part(Roads *roads) {
    OWNED int *numbers = NEW_ARRAY(int, roads->nodes.count);
    int largest = mark_parts(roads, numbers);
    int kept = 0;
    for (int node = 0; node < roads->nodes.count; node++) {
        numbers[node] = numbers[node] == largest ? kept++ : NO_ROAD_NODE;
        if (numbers[node] == NO_ROAD_NODE) {
            free(roads->nodes.items[node].name);
        } else {
            roads->nodes.items[numbers[node]] = roads->nodes.items[node];
        }
    }
    roads->nodes.count = kept;
    FOR_EACH(arc, roads->arcs) {
        bool stays = numbers[arc->from] != NO_ROAD_NODE && numbers[arc->to] != NO_ROAD_NODE;
        *arc = stays ? (RoadArc){numbers[arc->from], numbers[arc->to], arc->length} : (RoadArc){0};
    }
    roads->first_arc = arrange(&roads->arcs, kept);
    index_names(roads, roads->name_slots);
}

static double count_ticks(const Roads *roads, double tick) {
    double sum = 0;
    FOR_EACH(arc, roads->arcs) {
        sum += round(arc->length / tick);
    }
    return sum;
}

/* To the finest tick that fits, so that a network which is built again keeps its lengths. */
static bool round_lengths(Roads *roads, Error *error) {
    double longest = 0;
    FOR_EACH(arc, roads->arcs) {
        longest = GREATER(longest, arc->length);
    }
    roads->tick = ldexp(1, ilogb(GREATER(longest, 1e-200)) - TICK_BITS);
    while (count_ticks(roads, roads->tick) >= ldexp(1, TICK_BITS)) {
        roads->tick *= 2;
    }
    int distorted = 0;
    FOR_EACH(arc, roads->arcs) {
        double rounded = fabs(round(arc->length / roads->tick)) * roads->tick;
        distorted += fabs(rounded - arc->length) > 1e-4 * arc->length;
        arc->length = rounded;
    }
    return distorted <= roads->arcs.count / 10 ||
           USER_ERROR(error,
                      "beside a length of %g, the short roads cannot be added up exactly; leave "
                      "closed roads out of the table",
                      longest);
}

static void describe(Roads *roads) {
    uint64_t hash = hash_int(hash_text(HASH_START, roads->unit), roads->positions);
    FOR_EACH(node, roads->nodes) {
        hash = hash_double(hash_double(hash_text(hash, node->name), node->x), node->y);
    }
    roads->symmetric = true;
    FOR_EACH(arc, roads->arcs) {
        hash = hash_double(hash_int(hash_int(hash, arc->from), arc->to), arc->length);
        const int *first = &roads->first_arc[arc->to];
        roads->symmetric =
            roads->symmetric &&
            bsearch(&(RoadArc){arc->to, arc->from, arc->length}, roads->arcs.items + *first,
                    (size_t)(first[1] - *first), sizeof *arc, by_ends) != NULL;
    }
    roads->hash = hash;
}

bool roads_finish(Roads *roads, Error *error) {
    if (roads->arcs.count == 0) {
        return USER_ERROR(error, "there are no roads");
    }
    keep_largest_part(roads);
    if (roads->nodes.count < 2) {
        return USER_ERROR(error, "no two nodes of these roads can reach each other");
    }
    if (!round_lengths(roads, error)) {
        return false;
    }
    describe(roads);
    roads->index = roads->positions != ROADS_UNPLACED ? index_build(roads) : NULL;
    roads->labels = labels_new();
    return true;
}

void roads_free(Roads *roads) {
    if (roads == NULL || roads->sharers-- > 0) {
        return;
    }
    FOR_EACH(node, roads->nodes) {
        free(node->name);
    }
    free(roads->nodes.items);
    free(roads->arcs.items);
    free(roads->first_arc);
    free(roads->by_name);
    free(roads->index);
    labels_free(roads->labels);
    free(roads);
}
