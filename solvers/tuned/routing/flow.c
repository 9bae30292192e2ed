#include "solvers/tuned/routing/flow.h"

#include <math.h>

#define WORK_PER_VISIT 18.0

enum { NO_SINK = -1, AT_SOURCE = 1 };

Flow flow_new(const Graph *graph) {
    Search *search = graph->search;
    int arcs = graph->first_arc[graph->count];
    Flow flow = {.graph = graph};
    flow.capacity = SEARCH_ARRAY(search, double, arcs);
    flow.carried = SEARCH_ARRAY(search, double, arcs);
    flow.is_sink = SEARCH_ARRAY(search, bool, graph->count);
    flow.side = SEARCH_ARRAY(search, int, graph->count);
    flow.arrival = SEARCH_ARRAY(search, int, graph->count);
    for (int a = 0; a < arcs; a++) {
        flow.capacity[a] = graph->arcs[a].value;
    }
    return flow;
}

/* A breadth-first search over arcs with room left. Returns the sink that it reaches. */
static int reach_sink(Flow *flow, int source) {
    const Graph *graph = flow->graph;
    for (int i = 0; i < flow->side_count; i++) {
        flow->arrival[flow->side[i]] = 0;
    }
    flow->side[0] = source;
    flow->side_count = 1;
    flow->arrival[source] = AT_SOURCE;
    for (int i = 0; i < flow->side_count; i++) {
        int v = flow->side[i];
        for (int a = graph->first_arc[v]; a < graph->first_arc[v + 1]; a++) {
            int to = graph->arcs[a].to;
            if (flow->arrival[to] == 0 && flow->capacity[a] - flow->carried[a] > VALUE_TOLERANCE) {
                flow->arrival[to] = a + 2;
                flow->side[flow->side_count++] = to;
                if (flow->is_sink[to]) {
                    return to;
                }
            }
        }
    }
    return NO_SINK;
}

static double augment(Flow *flow, int sink) {
    const Arc *arcs = flow->graph->arcs;
    double room = INFINITY;
    for (int a = flow->arrival[sink] - 2; a >= 0; a = flow->arrival[arcs[arcs[a].twin].to] - 2) {
        double left = flow->capacity[a] - flow->carried[a];
        room = left < room ? left : room;
    }
    for (int a = flow->arrival[sink] - 2; a >= 0; a = flow->arrival[arcs[arcs[a].twin].to] - 2) {
        flow->carried[a] += room;
        flow->carried[arcs[a].twin] -= room;
        LIST_PUSH(flow->graph->search, &flow->used_arcs, a);
    }
    return room;
}

bool flow_find_cut(Flow *flow, int source, double limit) {
    double total = 0;
    while (total < limit) {
        int sink = reach_sink(flow, source);
        search_spend(flow->graph->search, WORK_PER_VISIT * (flow->side_count + 2));
        if (sink == NO_SINK) {
            break;
        }
        total += augment(flow, sink);
    }
    while (flow->used_arcs.count > 0) {
        int a = flow->used_arcs.items[--flow->used_arcs.count];
        flow->carried[a] = flow->carried[flow->graph->arcs[a].twin] = 0;
    }
    return total < limit;
}
