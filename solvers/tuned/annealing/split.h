/* A first sensible plan: one path from a random order that always goes on to the nearest one left,
 * cut into routes of about equal lengths, or of the fixed sizes. */
#ifndef SOLVERS_TUNED_ANNEALING_SPLIT_H
#define SOLVERS_TUNED_ANNEALING_SPLIT_H

#include "solvers/tuned/annealing/routes.h"

void split_build(Routes *routes);

#endif
