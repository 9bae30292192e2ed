/* Moves that cut two arcs and join the pieces another way: 2-opt within a route, and exchanges of
 * tails between routes. They change what is too large for a ruin to reach. */
#ifndef SOLVERS_TUNED_ANNEALING_RECONNECT_H
#define SOLVERS_TUNED_ANNEALING_RECONNECT_H

#include "solvers/tuned/annealing/routes.h"

/* Tries to join each order to its nearest ones, and makes the moves that the temperature allows. */
void reconnect_sweep(Routes *routes);

#endif
