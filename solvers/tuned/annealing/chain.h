/* Chains of new arcs: a node takes another's successor, that one takes a third's, and so on, until
 * one takes the successor of the first.
 *
 * An order can be put in elsewhere only if it is near both ends of an arc. On a map it often is. In
 * a matrix with few roads it seldom is, and plans differ from each other by such chains. */
#ifndef SOLVERS_TUNED_ANNEALING_CHAIN_H
#define SOLVERS_TUNED_ANNEALING_CHAIN_H

#include "solvers/tuned/annealing/routes.h"

/* Tries that many random chains, and makes those that the temperature allows. The routes must have
 * been surveyed. */
void chain_sweep(Routes *routes, int tries);

#endif
