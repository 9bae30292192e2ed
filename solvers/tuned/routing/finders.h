/* The methods that find cuts. Each has a file of its own, named by its prefix. */
#ifndef SOLVERS_TUNED_ROUTING_FINDERS_H
#define SOLVERS_TUNED_ROUTING_FINDERS_H

#include "solvers/tuned/routing/cuts.h"

/* Finds a cut for each component of the support that lacks a terminal. An integral solution that
 * has none of these and of the next is a set of routes. */
void subtours_from_components(Cuts *cuts);

/* In an open network, each route crosses every cut between the sources and the depot. That rules
 * out paths from one source to another, and from the depot back to it. */
void subtours_between_terminals(Cuts *cuts);

/* Merges the ends of each edge of value 1 or more, but never a terminal. This keeps some violated
 * subtour cut if there is one (Padberg and Rinaldi), and finds those that show on the way. */
Graph subtours_shrink(Cuts *cuts, const Graph *graph);

/* Finds violated cuts by a maximum flow from each vertex of a shrunk support. */
void subtours_from_flows(Cuts *cuts, const Graph *graph);

/* Joins cities along `near`, which is sorted by cost. Finds a cut for each group whose next link is
 * much longer than its last, or that has no next link. */
void clusters_find(Cuts *cuts, const Links *near);

/* A minimum spanning tree, rooted at the depot. Arrays are by node, except `order`. */
typedef struct {
    int *parent;
    int *size;  /* of its subtree */
    int *first; /* its subtree is order[first .. first + size - 1] */
    int *order;
    double length;
} Spanning;

Spanning spanning_new(const Network *network);
/* Finds the subtrees whose cuts are violated or, with `all`, every one whose tree edge has a
 * length. */
void spanning_find_cuts(const Spanning *tree, Cuts *cuts, bool all);

/* Tries as handles the components of the fractional edges and, if `thorough`, least cuts within
 * them (after Letchford, Reinelt and Theis). In `graph` each terminal is a vertex of its own. */
void blossoms_find(Cuts *cuts, const Graph *graph, bool thorough);

/* Finds new combs near those that are in the LP. */
void tighten_combs(Cuts *cuts);

#endif
