/* Subtour cuts that can be told from the map alone: those of groups of cities that lie apart.
 *
 * Separation would come upon such a cut only after many of its subsets, one round each; among
 * duplicates, where all subsets are equally cheap, hardly ever. */
#ifndef SOLVERS_TUNED_ROUTING_CLUSTERS_H
#define SOLVERS_TUNED_ROUTING_CLUSTERS_H

#include "solvers/tuned/routing/cuts.h"

/* Joins cities along `near`, which is sorted by cost. Finds a cut for each group whose next link is
 * much longer than its last, or that has no next link. */
void clusters_find(Cuts *cuts, const Links *near);

#endif
