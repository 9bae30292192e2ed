/* mtsp_s over a pool that holds the routes of the best plan, if that is shorter than a goal.
 *
 * With the routes listed, cuts need not be sums over arcs. Each round of them raises the bound and
 * thins the pool by reduced cost, until GLPK can take what is left as one MILP. */
#ifndef SOLVERS_TUNED_SIZED_POOL_H
#define SOLVERS_TUNED_SIZED_POOL_H

#include "solvers/tuned/sized/master.h"

/* Raises the bound towards `goal`, for about `effort`. It starts
 * from the cuts of `root`, and uses up `routes`. */
void sized_pool_solve(const Master *root, RouteList *routes, double goal, double effort);

#endif
