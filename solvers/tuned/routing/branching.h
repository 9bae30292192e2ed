/* Strong branching: try the likeliest fractional edges both ways for a few simplex iterations, and
 * take the one that raises the objective most on both sides. The trials only guide the choice.
 *
 * An offer first branches on which city to leave out. That makes it at worst one route problem per
 * city, where branching on edges can be endless: on a grid, two half-dropped cities hide parity. */
#ifndef SOLVERS_TUNED_ROUTING_BRANCHING_H
#define SOLVERS_TUNED_ROUTING_BRANCHING_H

#include "solvers/tuned/routing/relaxation.h"

typedef struct {
    int edge;
    Range sides[2]; /* the more promising first */
} Split;

/* What earlier trials of an edge gained, per unit that they moved it down and up. */
typedef struct {
    double gain[2];
    int trials;
} History;

typedef LIST_OF(History) Histories; /* by edge */

/* The relaxation has a fractional optimal solution. Its basis is the same afterwards. */
Split branching_choose(Histories *histories, Relaxation *relaxation);

#endif
