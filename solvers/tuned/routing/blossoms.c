/* Blossom cuts: the edges that leave a handle have the parity of its degrees, so they cannot be
 * just some full edges, the teeth, whose number has the other parity.
 *
 * On a shrunk support a tooth is two sets of nodes, and the same cut is a comb. It is valid
 * whatever the sets are: add the handle's degree equations to the subtour cuts of each tooth and
 * of its two halves, halve the sum, and round down. */
#include <math.h>

#include "solvers/tuned/routing/finders.h"
#include "solvers/tuned/routing/flow.h"

#define WORK_PER_HANDLE_VERTEX 14.0
#define SHORT_OF_ONE (1 - 2 * LEAST_VIOLATION)

enum { NO_ARC = -1 };

typedef struct {
    Cuts *cuts;
    const Graph *graph;
    Flow flow; /* an arc's capacity is its distance from being empty or full, whichever is less */
    bool *in_handle;
    IntList teeth; /* arcs out of the handle */
} Finder;

/* The most that an edge can carry. Two, to the depot and back, if a route may be just that. */
static int fullness(const Finder *finder, int a, int b) {
    const Network *network = finder->cuts->network;
    if (network->open || (a != DEPOT && b != DEPOT)) {
        return 1;
    }
    int others = network->size - 1 - graph_member_count(finder->graph, a + b);
    return network->routes > 1 || others <= (network->droppable != NULL) ? 2 : 1;
}

static int tail_of(const Graph *graph, int arc) {
    return graph->arcs[graph->arcs[arc].twin].to;
}

static void write_blossom(Finder *finder, const int *handle, int count) {
    const Graph *graph = finder->graph;
    cuts_open_set(finder->cuts);
    for (int i = 0; i < count; i++) {
        cuts_add_members(finder->cuts, graph, handle[i]);
    }
    int twice_surplus = 0;
    for (int i = 0; i < finder->teeth.count; i++) {
        int inner = tail_of(graph, finder->teeth.items[i]);
        int outer = graph->arcs[finder->teeth.items[i]].to;
        cuts_open_set(finder->cuts);
        cuts_add_members(finder->cuts, graph, inner);
        cuts_add_members(finder->cuts, graph, outer);
        int nodes = graph_member_count(graph, inner) + graph_member_count(graph, outer);
        twice_surplus += 2 * (nodes - 2) + fullness(finder, inner, outer);
    }
    cuts_finish(finder->cuts, (twice_surplus - 1) / 2.0);
}

static void switch_tooth(Finder *finder, int arc) {
    for (int i = 0; i < finder->teeth.count; i++) {
        if (finder->teeth.items[i] == arc) {
            finder->teeth.items[i] = finder->teeth.items[--finder->teeth.count];
            return;
        }
    }
    LIST_PUSH(finder->graph->search, &finder->teeth, arc);
}

/* The best teeth are the edges more than half full, with the most doubtful one switched if they and
 * the handle's degrees have an even sum. The cut is violated if the edges' distances from that
 * pattern sum to less than 1. */
static bool choose_teeth(Finder *finder, const int *handle, int count) {
    const Graph *graph = finder->graph;
    double distance = 0;
    double switch_cost = INFINITY;
    int switch_arc = NO_ARC;
    int sum = 0;
    finder->teeth.count = 0;
    for (int i = 0; i < count && distance < SHORT_OF_ONE; i++) {
        sum += network_degree(finder->cuts->network, handle[i]);
        for (int a = graph->first_arc[handle[i]]; a < graph->first_arc[handle[i] + 1]; a++) {
            const Arc *arc = &graph->arcs[a];
            if (finder->in_handle[arc->to]) {
                continue;
            }
            int full = fullness(finder, handle[i], arc->to);
            distance += finder->flow.capacity[a];
            if (2 * arc->value > full) {
                LIST_PUSH(graph->search, &finder->teeth, a);
                sum += full;
            }
            if (full == 1 && fabs(1 - 2 * arc->value) < switch_cost) {
                switch_cost = fabs(1 - 2 * arc->value);
                switch_arc = a;
            }
        }
    }
    if (distance + (sum % 2 == 0 ? switch_cost : 0) >= SHORT_OF_ONE) {
        return false;
    }
    if (sum % 2 == 0) {
        switch_tooth(finder, switch_arc);
    }
    return true;
}

static bool try_handle(Finder *finder, const int *handle, int count) {
    for (int i = 0; i < count; i++) {
        finder->in_handle[handle[i]] = true;
    }
    bool violated = choose_teeth(finder, handle, count);
    for (int i = 0; i < count; i++) {
        finder->in_handle[handle[i]] = false;
    }
    search_spend(finder->graph->search, WORK_PER_HANDLE_VERTEX * count);
    if (violated) {
        write_blossom(finder, handle, count);
    }
    return violated;
}

/* Gusfield's scheme: one flow per vertex gives a least cut between every two of them. */
static void try_least_cuts(Finder *finder, const int *component, int count) {
    Flow *flow = &finder->flow;
    int *partner = SEARCH_ARRAY(finder->graph->search, int, count);
    for (int i = 1; i < count; i++) {
        int sink = component[partner[i]];
        flow->is_sink[sink] = true;
        bool small = flow_find_cut(flow, component[i], SHORT_OF_ONE);
        flow->is_sink[sink] = false;
        if (!small) {
            continue;
        }
        if (flow->side_count > 2) {
            try_handle(finder, flow->side, flow->side_count);
        }
        for (int j = i + 1; j < count; j++) {
            if (partner[j] == partner[i] && flow_on_side(flow, component[j])) {
                partner[j] = i;
            }
        }
        search_spend(finder->graph->search, count - i);
    }
}

void blossoms_find(Cuts *cuts, const Graph *graph, bool thorough) {
    Search *search = graph->search;
    Finder finder = {.cuts = cuts, .graph = graph, .flow = flow_new(graph)};
    finder.in_handle = SEARCH_ARRAY(search, bool, graph->count);
    for (int a = 0; a < graph->first_arc[graph->count]; a++) {
        double value = graph->arcs[a].value;
        double room = fullness(&finder, tail_of(graph, a), graph->arcs[a].to) - value;
        finder.flow.capacity[a] = room < 0 ? 0 : room < value ? room : value;
    }
    bool *seen = SEARCH_ARRAY(search, bool, graph->count);
    int *component = SEARCH_ARRAY(search, int, graph->count);
    for (int v = 0; v < graph->count; v++) {
        if (seen[v]) {
            continue;
        }
        flow_find_cut(&finder.flow, v, INFINITY); /* with no sinks, this reaches v's component */
        int count = finder.flow.side_count;
        for (int i = 0; i < count; i++) {
            component[i] = finder.flow.side[i];
            seen[component[i]] = true;
        }
        if (count > 2 && !try_handle(&finder, component, count) && thorough) {
            try_least_cuts(&finder, component, count);
        }
    }
}
