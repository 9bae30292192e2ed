/* The best plan of a small case, by dynamic programming over the subsets of its orders: first the
 * least longest route, then the least total among such plans. */
#ifndef SOLVERS_TUNED_LONGEST_SUBSETS_H
#define SOLVERS_TUNED_LONGEST_SUBSETS_H

#include "solvers/tuned/annealing/sites.h"

/* About the most work that subsets_solve can take, or INFINITY if it needs too much memory. */
double subsets_work(const Sites *sites);
/* Reports the best plan. Some plan must have been reported already. */
void subsets_solve(const Sites *sites);

#endif
