/* Subset-row cuts (Jepsen, Petersen, Spoorendonk and Pisinger): of any three cities, at most one
 * route visits two or more. */
#ifndef SOLVERS_TUNED_SIZED_TRIPLES_H
#define SOLVERS_TUNED_SIZED_TRIPLES_H

#include "solvers/tuned/sized/master.h"

/* Adds those that the LP's solution violates most. Its routes must not repeat a city. */
void sized_triples_cut(Master *master);

#endif
