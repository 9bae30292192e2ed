/* Subtour cuts: at least two edges leave every set of cities that are no terminals.
 *
 * In an offer this holds for sets of two or more, as only one city is left out. */
#ifndef SOLVERS_TUNED_ROUTING_SUBTOURS_H
#define SOLVERS_TUNED_ROUTING_SUBTOURS_H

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

#endif
