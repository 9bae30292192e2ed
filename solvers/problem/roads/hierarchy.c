/* Takes the nodes out one by one, the least important first. Wherever a shortest way may have led
 * through one, a new link joins its two neighbours. */
#include "sim/base/order.h"
#include "solvers/problem/roads/parts.h"

/* How many links a search for a way round may try. Giving up costs only a needless link. */
enum { EFFORT = 1000 };

typedef struct {
    Hierarchy made; /* the links of a node that is still in are all that it has */
    bool symmetric;
    int *depth;      /* the longest climb to each node from those that are out */
    Reach *distance; /* of the last search; FAR where it did not come */
    Ints reached;
    Reaches heap;
} Work;

static void heap_push(Reaches *heap, Reach reach) {
    if (heap->count == heap->capacity) {
        heap->items = alloc_one_more(heap->items, heap->count, &heap->capacity, sizeof reach);
    }
    int at = heap->count++;
    for (; at > 0 && heap->items[(at - 1) / 2] > reach; at = (at - 1) / 2) {
        heap->items[at] = heap->items[(at - 1) / 2];
    }
    heap->items[at] = reach;
}

static Reach heap_pop(Reaches *heap) {
    Reach *items = heap->items;
    Reach least = items[0];
    Reach last = items[--heap->count];
    int at = 0;
    for (int child = 1; child < heap->count; at = child, child = 2 * at + 1) {
        child += items[child + 1] < items[child];
        if (items[child] >= last) {
            break;
        }
        items[at] = items[child];
    }
    items[at] = last;
    return least;
}

/* Dijkstra's search, which avoids one node and goes no farther than `bound`. */
static void search(Work *work, int from, int avoided, Reach bound) {
    FOR_EACH(node, work->reached) {
        work->distance[*node] = FAR;
    }
    work->reached.count = work->heap.count = 0;
    work->distance[from] = 0;
    ints_push(&work->reached, from);
    heap_push(&work->heap, (Reach)from);
    for (int effort = EFFORT; work->heap.count > 0 && effort > 0;) {
        Reach here = heap_pop(&work->heap);
        if (reach_distance(here) > work->distance[reach_node(here)]) {
            continue;
        }
        const Reaches links = work->made.links[OUT][reach_node(here)];
        effort -= links.count;
        FOR_EACH(link, links) {
            Reach distance = reach_distance(here) + reach_distance(*link);
            int node = reach_node(*link);
            if (distance <= bound && distance < work->distance[node] && node != avoided) {
                work->distance[node] = distance;
                ints_push(&work->reached, node);
                heap_push(&work->heap, distance | (Reach)node);
            }
        }
    }
}

static void unlink_node(Reaches *links, int node) {
    FOR_EACH(link, *links) {
        if (reach_node(*link) == node) {
            *link = links->items[--links->count];
        }
    }
}

static void join(Work *work, int from, int to, Reach distance) {
    const int ends[] = {[OUT] = from, [IN] = to};
    for (int side = OUT; side <= IN; side++) {
        Reaches *links = &work->made.links[side][ends[side]];
        unlink_node(links, ends[!side]);
        APPEND(links, distance | (Reach)ends[!side]);
    }
}

/* Counts the links that must replace the node, and may make them. */
static int bypass(Work *work, int node, bool for_real) {
    const Reaches in = work->made.links[IN][node];
    const Reaches out = work->made.links[OUT][node];
    int needed = 0;
    for (int i = 0; i < in.count - work->symmetric; i++) {
        int from = reach_node(in.items[i]);
        int first = work->symmetric ? i + 1 : 0;
        Reach bound = 0;
        for (int k = first; k < out.count; k++) {
            bound = reach_node(out.items[k]) != from ? GREATER(bound, out.items[k]) : bound;
        }
        search(work, from, node, bound + in.items[i]);
        for (int k = first; k < out.count; k++) {
            Reach through = reach_distance(in.items[i]) + reach_distance(out.items[k]);
            bool is_needed = through < work->distance[reach_node(out.items[k])];
            needed += is_needed;
            if (is_needed && for_real) {
                join(work, from, reach_node(out.items[k]), through);
            }
        }
    }
    return work->symmetric ? 2 * needed : needed;
}

/* The node, with its importance in place of a distance. Shallow climbs make short labels. */
static Reach rate(Work *work, int node) {
    int links = work->made.links[IN][node].count + work->made.links[OUT][node].count;
    Reach growth = 400 * (Reach)bypass(work, node, false) / (Reach)(links + 1);
    return (100 * (Reach)work->depth[node] + growth) << NODE_BITS | (Reach)node;
}

static void take_out(Work *work, int node) {
    bypass(work, node, true);
    ints_push(&work->made.order, node);
    for (int side = OUT; side <= IN; side++) {
        FOR_EACH(link, work->made.links[side][node]) {
            int other = reach_node(*link);
            unlink_node(&work->made.links[!side][other], node);
            work->depth[other] = GREATER(work->depth[other], work->depth[node] + 1);
        }
    }
}

Hierarchy hierarchy_build(const Roads *roads) {
    int n = roads->nodes.count;
    OWNED int *depth = NEW_ARRAY(int, n);
    OWNED Reach *distance = NEW_ARRAY(Reach, n);
    Work work = {.symmetric = roads->symmetric, .depth = depth, .distance = distance};
    work.made.links[OUT] = NEW_ARRAY(Reaches, n);
    work.made.links[IN] = roads->symmetric ? work.made.links[OUT] : NEW_ARRAY(Reaches, n);
    FOR_EACH(arc, roads->arcs) {
        join(&work, arc->from, arc->to, (Reach)(arc->length / roads->tick) << NODE_BITS);
        distance[arc->from] = FAR;
    }
    OWNED Reaches queue = {0};
    for (int node = 0; node < n; node++) {
        heap_push(&queue, rate(&work, node));
    }
    /* Importance mostly grows, so it is enough to rate a node again when its turn comes. */
    while (queue.count > 0) {
        Reach rated = rate(&work, reach_node(heap_pop(&queue)));
        if (queue.count > 0 && reach_distance(rated) > queue.items[0]) {
            heap_push(&queue, rated);
        } else {
            take_out(&work, reach_node(rated));
        }
    }
    free(work.reached.items);
    free(work.heap.items);
    return work.made;
}

void hierarchy_free(Hierarchy *hierarchy) {
    for (int side = hierarchy->links[IN] != hierarchy->links[OUT]; side >= OUT; side--) {
        FOR_EACH(node, hierarchy->order) {
            free(hierarchy->links[side][*node].items);
        }
        free(hierarchy->links[side]);
    }
    ints_free(&hierarchy->order);
}
