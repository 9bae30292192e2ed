/* How large the published formulations grow, so that a run can be refused before it allocates. */
#ifndef SOLVERS_PAPER_SIZE_H
#define SOLVERS_PAPER_SIZE_H

#include "solvers/solver.h"

/* GLPK needs up to a kilobyte for each. */
#define PAPER_MAX_ROWS 300000

/* The model's rows, or its columns where those are more. `cities` counts the depot. Allocate and
 * assign grow with the bids, which have a limit of their own, and give 0. For the longest route,
 * mtsp takes the form of mtsp_s, so ask for that. Own starts only make a model smaller. */
double paper_rows(Model model, int cities, int groups);

#endif
