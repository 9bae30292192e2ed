/* The two ways in which tuned_allocate solves its problem. */
#ifndef SOLVERS_TUNED_BIDS_METHODS_H
#define SOLVERS_TUNED_BIDS_METHODS_H

#include "solvers/options.h"

/* It takes time and memory in proportion to 2^lots. */
void options_solve_by_subsets(const Options *options);
void options_solve_by_columns(Options *options);

#endif
