/* Branch and cut over GLPK's simplex method.
 *
 * Each branch is solved, cut and priced in turn until its bound passes the cutoff, its solution is
 * a set of routes, or cuts no longer help and it is split. The root's reduced costs rule out edges
 * for good, and do so again whenever a better solution turns up. */
#ifndef SOLVERS_TUNED_ROUTING_TREE_H
#define SOLVERS_TUNED_ROUTING_TREE_H

#include "solvers/tuned/routing/heuristic.h"

/* Proves the best reported solution optimal, having found a better one if need be. The LP starts
 * with the edges of `near` and of the heuristic's best walk.
 *
 * Returns false, with no proof, if the best length has fallen so far that the LP's scale is too
 * coarse for it. That happens where the first solutions use distances that stand for "no road". */
bool tree_search(Network *network, const Links *near, Heuristic *heuristic);

#endif
