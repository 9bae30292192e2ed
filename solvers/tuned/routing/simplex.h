/* GLPK's dual simplex method, run in slices so that its work is counted and can be stopped. */
#ifndef SOLVERS_TUNED_ROUTING_SIMPLEX_H
#define SOLVERS_TUNED_ROUTING_SIMPLEX_H

#include <glpk.h>

#include "solvers/search.h"

typedef enum {
    SIMPLEX_OPTIMAL,
    SIMPLEX_CUT_OFF,
    SIMPLEX_PAUSED, /* out of iterations */
    SIMPLEX_INFEASIBLE,
} SimplexResult;

/* Minimises from the present basis. `cutoff` may be INFINITY. */
SimplexResult simplex_run(Search *search, glp_prob *lp, double cutoff, int most_iterations);

#endif
