/* The solver that really solves: either family of models on GLPK, timed by either clock. */
#ifndef SOLVERS_LIVE_H
#define SOLVERS_LIVE_H

#include "solvers/solver.h"

typedef enum { FAMILY_TUNED, FAMILY_PAPER } Family;
extern const char *const family_names[];

/* One per run. A GLPK error or a lack of memory gives ANSWER_FAILED, and the solver lives on. */
Solver live_solver_new(Family family, SolverClock clock);
void live_solver_free(Solver *solver);

const char *live_solver_glpk_version(void);

#endif
