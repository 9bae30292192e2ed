/* A bound for mtsp_s that needs no LP, and is close where the routes are many.
 *
 * A route is no shorter than the shortest way to its farthest city and back. The sum of those is
 * least if the farthest cities share the largest routes. */
#ifndef SOLVERS_TUNED_SIZED_RADIAL_H
#define SOLVERS_TUNED_SIZED_RADIAL_H

#include "solvers/tuned/sized/fleet.h"

double sized_radial_bound(const Fleet *fleet);

#endif
