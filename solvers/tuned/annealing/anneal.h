/* Simulated annealing of several routes, for the least total or the least longest route.
 *
 * The longest route alone is too blunt a cost, as most changes leave it as it is. So each route
 * pays for the square of its excess over a cap that follows the longest routes a little below. */
#ifndef SOLVERS_TUNED_ANNEALING_ANNEAL_H
#define SOLVERS_TUNED_ANNEALING_ANNEAL_H

#include "solvers/tuned/annealing/routes.h"

/* The routes are undefined until they are set or loaded. */
Routes anneal_routes_new(Sites *sites);
/* Their best is the search's best or a split path, which is reported if it is better. There must be
 * an order. */
Routes anneal_first_routes(Sites *sites);

/* Heats the present plan, and cools it over about that much work, or until its objective is
 * down to `enough`. Reports better plans in batches, and returns whether there were any. */
bool anneal(Routes *routes, Aim aim, double work, double enough);

#endif
