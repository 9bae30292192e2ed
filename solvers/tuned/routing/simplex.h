/* GLPK's dual simplex method, run in slices so that its work is counted and can be stopped. */
#ifndef SOLVERS_TUNED_ROUTING_SIMPLEX_H
#define SOLVERS_TUNED_ROUTING_SIMPLEX_H

#include <glpk.h>

#include "solvers/search.h"

typedef enum {
    SIMPLEX_OPTIMAL,
    SIMPLEX_STOPPED, /* at the cutoff or out of iterations; the basis is dual feasible */
    SIMPLEX_INFEASIBLE,
} SimplexResult;

/* Minimises from the present basis. `most_iterations` may be INT_MAX, and `cutoff` INFINITY. */
SimplexResult simplex_run(Search *search, glp_prob *lp, double cutoff, int most_iterations);

#endif
