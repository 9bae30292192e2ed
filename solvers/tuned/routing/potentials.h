/* A guess at the duals of the degree equations, so that the simplex method starts near its goal.
 *
 * Taking a potential off every edge at a node changes all solutions alike. With good potentials
 * the edges left with a negative cost almost meet the degree equations, and the dual simplex
 * method, which starts with just those edges, has little to mend. Any potentials are correct. */
#ifndef SOLVERS_TUNED_ROUTING_POTENTIALS_H
#define SOLVERS_TUNED_ROUTING_POTENTIALS_H

#include "solvers/tuned/routing/edges.h"

/* By degree equation, from the live edges. An offer's last equation has the entry after them. */
double *potentials_guess(const Edges *edges);

#endif
