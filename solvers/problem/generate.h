/* Seeded random instances. A seed's first n cities are the same whatever n is. */
#ifndef SOLVERS_PROBLEM_GENERATE_H
#define SOLVERS_PROBLEM_GENERATE_H

#include "solvers/problem/instance.h"

typedef enum { GENERATOR_POLAR, GENERATOR_UNIFORM } Generator;
extern const char *const generator_names[];

Instance *generate_instance(Generator generator, int n, int m, int seed);
/* Both coordinates of the middle of its map. */
double generator_middle(Generator generator);

#endif
