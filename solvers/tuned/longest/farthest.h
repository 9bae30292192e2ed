/* No plan's longest route is shorter than the shortest way from a head, by any one order or by
 * none, to a tail. */
#ifndef SOLVERS_TUNED_LONGEST_FARTHEST_H
#define SOLVERS_TUNED_LONGEST_FARTHEST_H

#include "solvers/tuned/annealing/sites.h"

/* About the work that farthest_bound takes. */
double farthest_work(const Sites *sites);
double farthest_bound(const Sites *sites);

#endif
