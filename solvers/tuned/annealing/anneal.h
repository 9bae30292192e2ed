/* Simulated annealing of several routes, for the least longest route.
 *
 * The longest route alone is too blunt a cost, as most changes leave it as it is. So each route
 * pays for the square of its excess over a cap that follows the longest routes a little below. */
#ifndef SOLVERS_TUNED_ANNEALING_ANNEAL_H
#define SOLVERS_TUNED_ANNEALING_ANNEAL_H

#include "solvers/tuned/annealing/routes.h"

typedef enum {
    AIM_LONGEST,
    AIM_OTHERS, /* the least total, with no route longer than the best plan's longest */
} Aim;

/* Heats the present plan, and cools it over about that much work, or until its longest route is
 * down to `enough`. Reports better plans in batches, and returns whether there were any. */
bool anneal(Routes *routes, Aim aim, double work, double enough);

/* Reports the best plan if it is new. */
bool anneal_report(Routes *routes);

#endif
