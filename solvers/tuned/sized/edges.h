/* mtsp_s by branch and cut, with an integer for each edge, or each arc if directions differ. It is
 * exact for any sizes, and fastest where the routes are few and long. */
#ifndef SOLVERS_TUNED_SIZED_EDGES_H
#define SOLVERS_TUNED_SIZED_EDGES_H

#include "solvers/tuned/sized/problem.h"

typedef struct SizedEdges SizedEdges;

SizedEdges *sized_edges_new(Sized *sized);
void sized_edges_delete(SizedEdges *model);

/* Works on the proof for about `effort`. The root's cuts are kept for the next time. */
void sized_edges_advance(SizedEdges *model, double effort);

#endif
