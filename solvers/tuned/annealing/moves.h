/* The ways to make and to change Routes. Each has a file of its own, named by its prefix. */
#ifndef SOLVERS_TUNED_ANNEALING_MOVES_H
#define SOLVERS_TUNED_ANNEALING_MOVES_H

#include "solvers/tuned/annealing/routes.h"

/* Sets a first sensible plan. */
void split_build(Routes *routes);

struct Step *rebuild_step_new(const Sites *sites);
/* Moves of an annealer that is part of some Routes. */
void rebuild_ruin(Annealer *annealer);
bool rebuild_recreate(Annealer *annealer, double tolerance);

/* Tries to join each order to its nearest ones, and makes the moves that the temperature allows. */
void reconnect_sweep(Routes *routes);

/* Tries that many random chains, and makes those that the temperature allows. The routes must have
 * been surveyed. */
void chain_sweep(Routes *routes, int tries);

#endif
