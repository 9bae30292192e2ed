/* GLPK's simplex method, run in slices so that its work is counted and can be stopped. */
#ifndef SOLVERS_SIMPLEX_H
#define SOLVERS_SIMPLEX_H

#include <glpk.h>

#include "solvers/search.h"

typedef enum {
    SIMPLEX_OPTIMAL,
    SIMPLEX_CUT_OFF,
    SIMPLEX_PAUSED, /* out of iterations */
    SIMPLEX_INFEASIBLE,
} SimplexResult;

/* How one kind of LP is solved. */
typedef struct {
    int method;       /* as glp_smcp.meth */
    double tolerance; /* on reduced costs */
    int messages;     /* as glp_smcp.msg_lev; the search counts the warnings */
    /* The work of each slice, and of each iteration. */
    double (*start_work)(glp_prob *lp);
    double (*iteration_work)(glp_prob *lp);
} Simplex;

/* The longest step that should pass without a look at the budget. */
#define SLICE_WORK 20e6

/* Minimises from the present basis. `cutoff` may be INFINITY. */
SimplexResult simplex_run(Search *search, glp_prob *lp, Simplex simplex, double cutoff,
                          int most_iterations);

#endif
