/* One round of looking for cuts, from the cheapest method to the dearest. */
#ifndef SOLVERS_TUNED_ROUTING_SEPARATION_H
#define SOLVERS_TUNED_ROUTING_SEPARATION_H

#include "solvers/tuned/routing/cuts.h"

/* Leaves in cuts->found some cuts that `solution` violates. If it is integral and there are none,
 * it is a set of routes. */
void separation_run(Cuts *cuts, const Links *solution, bool integral);

#endif
