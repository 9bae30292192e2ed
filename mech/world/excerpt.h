/* A few of an instance's cities, as an instance of their own for a solver. */
#ifndef MECH_WORLD_EXCERPT_H
#define MECH_WORLD_EXCERPT_H

#include "solvers/problem/instance.h"

/* Gives each city c of a new instance the place and the distances of the whole one's numbers[c]. */
void excerpt_copy_map(Instance *part, const Instance *whole, const int *numbers);

#endif
