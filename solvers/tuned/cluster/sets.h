/* Every maximal set of vertices without a conflict, by Bron and Kerbosch's method with pivots.
 * Where there are starts, only the sets that hold one. */
#ifndef SOLVERS_TUNED_CLUSTER_SETS_H
#define SOLVERS_TUNED_CLUSTER_SETS_H

#include "solvers/tuned/cluster/graph.h"

/* Returns the sets, of graph->words each, and their number; or NULL if they have more than
 * `most_members` between them. */
uint64_t *cluster_sets(const Conflicts *graph, double most_members, int *count);

#endif
