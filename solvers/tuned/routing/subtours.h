/* Subtour cuts: at least two edges leave every set of cities.
 *
 * In an offer this holds for sets of two or more, as only one city is left out. */
#ifndef SOLVERS_TUNED_ROUTING_SUBTOURS_H
#define SOLVERS_TUNED_ROUTING_SUBTOURS_H

#include "solvers/tuned/routing/cuts.h"

/* Finds a cut for each component of the support that lacks the depot. An integral solution that
 * has none is a set of routes. */
void subtours_from_components(Cuts *cuts);

/* Merges the ends of each edge of value 1 or more, but never the depot. This keeps some violated
 * subtour cut if there is one (Padberg and Rinaldi), and finds those that show on the way. */
Graph subtours_shrink(Cuts *cuts, const Graph *graph);

/* Finds violated cuts by a maximum flow from each vertex of a shrunk support. */
void subtours_from_flows(Cuts *cuts, const Graph *graph);

#endif
