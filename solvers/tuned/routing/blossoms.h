/* Blossom cuts: the edges that leave a handle have the parity of its degrees, so they cannot be
 * just some full edges, the teeth, whose number has the other parity.
 *
 * On a shrunk support a tooth is two sets of nodes, and the same cut is a comb. It is valid
 * whatever the sets are: add the handle's degree equations to the subtour cuts of each tooth and
 * of its two halves, halve the sum, and round down. */
#ifndef SOLVERS_TUNED_ROUTING_BLOSSOMS_H
#define SOLVERS_TUNED_ROUTING_BLOSSOMS_H

#include "solvers/tuned/routing/cuts.h"

/* Tries as handles the components of the fractional edges and, if `thorough`, least cuts within
 * them (after Letchford, Reinelt and Theis). In `graph` each terminal is a vertex of its own. */
void blossoms_find(Cuts *cuts, const Graph *graph, bool thorough);

#endif
