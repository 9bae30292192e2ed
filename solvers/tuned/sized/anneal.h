/* Better plans for mtsp_s, by ruin and recreation under a falling temperature.
 *
 * Each step takes strings of cities out of a few neighbouring routes, and puts each city back at
 * its cheapest place in a route that has room. After Christiaens and Vanden Berghe's slack
 * induction by string removals. */
#ifndef SOLVERS_TUNED_SIZED_ANNEAL_H
#define SOLVERS_TUNED_SIZED_ANNEAL_H

#include "sim/base/random.h"
#include "solvers/tuned/sized/fleet.h"

/* Heats the fleet's best plan, and cools it over about `effort` work. */
void sized_anneal(Fleet *fleet, double effort, Random *random);

#endif
