/* From the LP's duals to a bound over all edges, and to the edges that the LP lacks.
 *
 * The bound is Lagrangian: the duals' constant, plus each edge's reduced cost at whichever of its
 * bounds is cheaper. That is valid for any duals at all, so neither missing columns nor GLPK's
 * tolerances can make it too high. */
#ifndef SOLVERS_TUNED_ROUTING_PRICING_H
#define SOLVERS_TUNED_ROUTING_PRICING_H

#include "solvers/tuned/routing/duals.h"

/* The bound for the present branch. Sets `reduced` of the live edges, and lists in `wanted` some
 * that have no column and would lower the LP's objective; none only if there are none. */
double pricing_run(Edges *edges, const Duals *duals, IntList *wanted);

/* Completes the table with every pair whose reduced cost under the root's duals is at most `room`,
 * unless there are too many. */
void pricing_complete(Edges *edges, const Duals *root, double room);

#endif
