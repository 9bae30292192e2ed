/* Ruin and recreation, after Christiaens and Vanden Berghe's slack induction by string removals.
 *
 * A step takes strings of orders out of a few neighbouring routes, puts each order back at its
 * cheapest place, and is undone if it costs more than the temperature allows. */
#ifndef SOLVERS_TUNED_ANNEALING_REBUILD_H
#define SOLVERS_TUNED_ANNEALING_REBUILD_H

#include "solvers/tuned/annealing/routes.h"

struct Step *rebuild_step_new(const Sites *sites);
/* Moves of an annealer that is part of some Routes. */
void rebuild_ruin(Annealer *annealer);
bool rebuild_recreate(Annealer *annealer, double tolerance);

#endif
