/* Lists every route that a plan within a given gap of the pricing's bound can use.
 *
 * Routes are grown from the depot a city at a time. A head is dropped when even its cheapest tail
 * would exceed the gap, or when a shorter head visits the same cities and ends at the same one. */
#ifndef SOLVERS_TUNED_SIZED_ENUMERATE_H
#define SOLVERS_TUNED_SIZED_ENUMERATE_H

#include "solvers/tuned/sized/tails.h"

/* Adds one order of each such set of cities to `routes`. Gives up, with false, past `most_heads`.
 */
bool sized_enumerate(const Tails *pricing, double gap, int most_heads, RouteList *routes);

#endif
