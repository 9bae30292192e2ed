/* Small cuts in a graph, by augmenting along shortest paths. The searches start at one vertex and
 * stop at the first sink, so their cost depends on the neighbourhood, not on the graph's size. */
#ifndef SOLVERS_TUNED_ROUTING_FLOW_H
#define SOLVERS_TUNED_ROUTING_FLOW_H

#include "solvers/tuned/graph.h"

typedef struct {
    const Graph *graph;
    double *capacity; /* by arc; at first its value. The caller may change it, alike both ways */
    bool *is_sink;    /* by vertex; the caller's to set */
    int *side;        /* the vertices that the last search reached */
    int side_count;
    int *arrival; /* by vertex: 0 if not reached, else the arc that it came by, plus two */
    double *carried;
    IntList used_arcs;
} Flow;

Flow flow_new(const Graph *graph);

/* Whether a cut below `limit` parts `source` from the sinks. If so, `side` is the source's side of
 * a least one. */
bool flow_find_cut(Flow *flow, int source, double limit);

static inline bool flow_on_side(const Flow *flow, int vertex) {
    return flow->arrival[vertex] != 0;
}

#endif
