/* Two MILPs that decide whether a graph of conflicts can be coloured. */
#ifndef SOLVERS_TUNED_CLUSTER_COLOURING_H
#define SOLVERS_TUNED_CLUSTER_COLOURING_H

#include "solvers/milp.h"
#include "solvers/tuned/cluster/graph.h"
#include "solvers/tuned/size_classes.h"

typedef struct {
    const Conflicts *graph;
    int colours;
    /* How many vertices the colours hold, or NULL if that is free. They sum to the graph's. */
    const SizeClasses *sizes;
    double effort;
    int *colour_of;         /* the answer, after MILP_SOLVED */
    const int *start_sizes; /* with both starts and sizes: the size of each start's colour */
} Colouring;

static inline bool colouring_suits(const Colouring *colouring, int start, int size) {
    return colouring->sizes == NULL || colouring->graph->starts == 0 ||
           colouring->start_sizes[start] == size;
}

/* Covers the vertices by maximal sets without conflicts. Its relaxation is tight and it has no
 * symmetry, but there may be too many sets: then it returns false, and does nothing. */
bool colour_by_cover(const Colouring *colouring, MilpOutcome *outcome);

/* A binary for each vertex and colour. Best with few colours, which is when the sets are many. */
MilpOutcome colour_by_assignment(const Colouring *colouring);

#endif
