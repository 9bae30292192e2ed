/* Hub labels (Abraham, Delling, Goldberg and Werneck, 2012). A node's label lists its distances to
 * some higher nodes, its hubs, or on the side IN from them. The highest node on any shortest way is
 * a hub of both its ends, so a distance is the least sum over the hubs that two labels share. */
#include <assert.h>
#include <sys/mman.h>

#include "sim/base/order.h"
#include "solvers/problem/roads/parts.h"

enum { SPREADS = 4, CACHE_BITS = 15, LANES = 4, HUGE_PAGE = 1 << 21 };
/* Room for the longest label that there can be. */
enum { BLOCK_REACHES = 1 << NODE_BITS };

/* Hubs are numbered from the top of the hierarchy, so that the common ones lie together. */
typedef struct {
    Reach *items;
    int count; /* a multiple of LANES, to which the last item is repeated */
} Label;

/* A label laid out by hub, against which another is matched in one pass. */
typedef struct {
    const Label *label; /* or NULL */
    Reach *distance;    /* FAR for all other hubs */
    uint64_t used_at;
} Spread;

typedef struct {
    uint64_t pair;
    double distance;
} Answer;

typedef struct RoadLabels {
    Label *of[2]; /* for each side and node */
    LIST_OF(Reach *) blocks;
    int room; /* in the last of them */
    Spread spreads[SPREADS];
    uint64_t clock;
    const Label *passed_over; /* at the last spreading */
    Answer *answers;          /* zeros say truly that node 0 is at 0 from itself */
} Labels;

Labels *labels_new(void) {
    return NEW(Labels);
}

void labels_free(Labels *labels) {
    if (labels == NULL) {
        return;
    }
    FOR_EACH(block, labels->blocks) {
        free(*block);
    }
    free(labels->blocks.items);
    for (int i = 0; i < SPREADS; i++) {
        free(labels->spreads[i].distance);
    }
    free(labels->of[OUT]);
    free(labels->answers);
    free(labels);
}

/* Several minima at a time, so that none waits for the one before. */
static Reach match(const Reach *distance, Label label) {
    Reach least[LANES] = {FAR, FAR, FAR, FAR};
    for (const Reach *item = label.items; item < label.items + label.count; item += LANES) {
#pragma GCC unroll 4
        for (int k = 0; k < LANES; k++) {
            least[k] = LESSER(least[k], distance[reach_node(item[k])] + item[k]);
        }
    }
    return reach_distance(LESSER(LESSER(least[0], least[1]), LESSER(least[2], least[3])));
}

/* Queries mostly wait for memory, and on huge pages they wait far less. */
static Label store(Labels *labels, const Reach *items, int count) {
    Label label = {.count = (count + LANES - 1) / LANES * LANES};
    if (labels->room < label.count) {
        Reach *block = aligned_alloc(HUGE_PAGE, BLOCK_REACHES * sizeof(Reach));
        if (block == NULL) {
            alloc_fail();
        }
        madvise(block, BLOCK_REACHES * sizeof(Reach), MADV_HUGEPAGE);
        APPEND(&labels->blocks, block);
        labels->room = BLOCK_REACHES;
    }
    label.items = labels->blocks.items[labels->blocks.count - 1] + BLOCK_REACHES - labels->room;
    labels->room -= label.count;
    for (int i = 0; i < label.count; i++) {
        label.items[i] = items[LESSER(i, count - 1)];
    }
    return label;
}

/* The node inherits the hubs of the nodes above it, but for those to which a higher hub leads as
 * quickly. `found` is only room to work in. */
static void make_label(Labels *labels, const Hierarchy *hierarchy, int side, int hub,
                       Reach *found) {
    const int *top = &hierarchy->order.items[hierarchy->order.count - 1];
    Reach *distance = labels->spreads[0].distance;
    int count = 0;
    FOR_EACH(link, hierarchy->links[side][top[-hub]]) {
        const Label above = labels->of[side][reach_node(*link)];
        for (int i = 0; i < above.count; i++) {
            Reach sum = reach_distance(*link) + reach_distance(above.items[i]);
            int other = reach_node(above.items[i]);
            found[count] = (Reach)other;
            count += distance[other] == FAR && sum < FAR;
            distance[other] = LESSER(distance[other], sum);
        }
    }
    int kept = 0;
    for (int i = 0; i < count; i++) {
        Reach other = found[i];
        Reach direct = distance[other];
        distance[other] = FAR;
        if (match(distance, labels->of[!side][top[-(int)other]]) > direct) {
            distance[other] = direct;
            found[kept++] = direct | other;
        }
    }
    for (int i = 0; i < kept; i++) {
        distance[reach_node(found[i])] = FAR;
    }
    found[kept++] = (Reach)hub;
    labels->of[side][top[-hub]] = store(labels, found, kept);
}

void roads_prepare(const Roads *roads) {
    Labels *labels = roads->labels;
    int n = roads->nodes.count;
    if (labels->answers != NULL) {
        return;
    }
    int sides = roads->symmetric ? 1 : 2;
    labels->of[OUT] = NEW_ARRAY(Label, sides * n);
    labels->of[IN] = labels->of[OUT] + (roads->symmetric ? 0 : n);
    labels->answers = NEW_ARRAY(Answer, 1 << CACHE_BITS);
    for (int i = 0; i < SPREADS; i++) {
        labels->spreads[i].distance = NEW_ARRAY(Reach, n);
        for (int hub = 0; hub < n; hub++) {
            labels->spreads[i].distance[hub] = FAR;
        }
    }
    Hierarchy hierarchy = hierarchy_build(roads);
    OWNED Reach *found = NEW_ARRAY(Reach, n);
    for (int hub = 0; hub < n; hub++) {
        for (int side = OUT; side < sides; side++) {
            make_label(labels, &hierarchy, side, hub, found);
        }
    }
    hierarchy_free(&hierarchy);
}

/* The spread of one of the two. A new one replaces that which has been idle longest. It is of
 * `from`, unless `to` was passed over last time, and so seems to be the end that recurs. */
static Spread *spread_either(Labels *labels, const Label *from, const Label *to) {
    Spread *idlest = labels->spreads;
    for (Spread *spread = labels->spreads; spread < labels->spreads + SPREADS; spread++) {
        if (spread->label == from || spread->label == to) {
            return spread;
        }
        idlest = spread->used_at < idlest->used_at ? spread : idlest;
    }
    const Label old = idlest->label != NULL ? *idlest->label : (Label){0};
    idlest->label = to == labels->passed_over ? to : from;
    labels->passed_over = idlest->label == to ? from : to;
    const Label new = *idlest->label;
    Reach *distance = idlest->distance;
    for (int i = 0; i < old.count; i++) {
        distance[reach_node(old.items[i])] = FAR;
    }
    for (int i = 0; i < new.count; i++) {
        distance[reach_node(new.items[i])] = reach_distance(new.items[i]);
    }
    return idlest;
}

double roads_distance(const Roads *roads, int from, int to) {
    Labels *labels = roads->labels;
    if (labels->answers == NULL) {
        roads_prepare(roads);
        assert(labels->answers != NULL);
    }
    uint64_t pair = (uint64_t)from << NODE_BITS | (uint64_t)to;
    Answer *answer = &labels->answers[pair * UINT64_C(0x9e3779b97f4a7c15) >> (64 - CACHE_BITS)];
    if (answer->pair != pair) {
        const Label *out = &labels->of[OUT][from];
        const Label *in = &labels->of[IN][to];
        /* Most labels fit in these lines of the cache, which can all be on their way at once. */
#pragma GCC unroll 8
        for (size_t line = 0; line < 8; line++) {
            __builtin_prefetch(out->items + 8 * line);
            __builtin_prefetch(in->items + 8 * line);
        }
        Spread *spread = spread_either(labels, out, in);
        spread->used_at = ++labels->clock;
        Reach least = match(spread->distance, spread->label == out ? *in : *out);
        *answer = (Answer){pair, (double)(int64_t)(least >> NODE_BITS) * roads->tick};
    }
    return answer->distance;
}

/* Roads of length 0 could lead in a circle. So it searches them breadth first for the end, or for a
 * road that gains ground, and each step then leaves one less of them to take. */
int roads_next(const Roads *roads, int from, int to) {
    double whole = roads_distance(roads, from, to);
    OWNED Ints level = {0}; /* the nodes that roads of length 0 reach */
    OWNED Ints steps = {0}; /* the first step towards each */
    for (int i = -1, node = from; from != to; node = level.items[i]) {
        for (int a = roads->first_arc[node]; a < roads->first_arc[node + 1]; a++) {
            const RoadArc *arc = &roads->arcs.items[a];
            int step = i < 0 ? arc->to : steps.items[i];
            if (arc->length + roads_distance(roads, arc->to, to) != whole) {
                continue;
            }
            if (arc->length > 0 || arc->to == to) {
                return step;
            }
            if (ints_find(&level, arc->to) < 0) {
                ints_push(&level, arc->to);
                ints_push(&steps, step);
            }
        }
        i++;
        assert(i < level.count);
    }
    return to;
}
