/* The end of set partitioning's proof, over a list of all the routes that can still matter. */
#ifndef SOLVERS_TUNED_SIZED_LISTED_H
#define SOLVERS_TUNED_SIZED_LISTED_H

#include "solvers/tuned/sized/tails.h"

/* Adds to `routes` one order of each set of cities that a plan within `gap` of the bound can use.
 * Gives up, with false, past `most_heads`. */
bool sized_enumerate(const Tails *pricing, double gap, int most_heads, RouteList *routes);

/* Raises the bound towards `goal`, for about `effort`. It starts
 * from the cuts of `root`, and uses up `routes`. */
void sized_pool_solve(const Master *root, RouteList *routes, double goal, double effort);

/* Adds the subset-row cuts that the LP's solution violates most. Its routes must not repeat a city.
 */
void sized_triples_cut(Master *master);

#endif
