/* The support of a relaxed solution: an undirected graph whose edges carry their values.
 *
 * A vertex stands for one or more of the network's nodes, its members. The terminals keep their
 * numbers unless they are merged. Opposite arcs and parallel edges are added up, and loops are left
 * out. */
#ifndef SOLVERS_TUNED_GRAPH_H
#define SOLVERS_TUNED_GRAPH_H

#include "solvers/lists.h"

/* Values closer than this to a bound or an integer count as being at it. */
#define VALUE_TOLERANCE 1e-7

/* One direction of an edge. */
typedef struct {
    int to;
    int twin; /* the other direction */
    double value;
} Arc;

typedef struct {
    Search *search;
    int count;
    int *first_arc; /* vertex v has arcs first_arc[v] .. first_arc[v + 1] - 1 */
    Arc *arcs;
    int *first_member; /* likewise */
    int *members;
} Graph;

/* Only the arcs, two for each link as it is. The caller counts the work. */
Graph graph_of_links(Search *search, int count, const Links *links);
/* A vertex per node. */
Graph graph_new(Search *search, int nodes, const Links *links);
/* A vertex per group of `parent` (groups.h), in the order of their leaders. */
Graph graph_contract(const Graph *graph, int *parent);

double graph_degree(const Graph *graph, int vertex);
static inline int graph_member_count(const Graph *graph, int vertex) {
    return graph->first_member[vertex + 1] - graph->first_member[vertex];
}

#endif
