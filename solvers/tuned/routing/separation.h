/* One round of looking for cuts, from the cheapest method to the dearest. */
#ifndef SOLVERS_TUNED_ROUTING_SEPARATION_H
#define SOLVERS_TUNED_ROUTING_SEPARATION_H

#include "solvers/tuned/routing/finders.h"

typedef struct {
    Cuts cuts;
    int rounds;
    Spanning spanning; /* made once the first few rounds have not been enough */
} Separation;

/* Leaves in cuts.found some cuts that `solution` violates. If it is integral and there are none,
 * it is a set of routes. */
void separation_run(Separation *separation, const Links *solution, bool integral);

#endif
