/* The solver that computes its answers, unlike a log or a script: either family of models on GLPK,
 * timed by either clock. */
#ifndef SOLVERS_REAL_SOLVER_H
#define SOLVERS_REAL_SOLVER_H

#include "solvers/solver.h"

typedef enum { FAMILY_TUNED, FAMILY_PAPER } Family;
extern const char *const family_names[];

/* One per run. A GLPK error or a lack of memory gives ANSWER_FAILED, and the solver lives on. */
Solver real_solver_new(Family family, SolverClock clock);
void real_solver_free(Solver *solver);

const char *real_solver_glpk_version(void);

#endif
