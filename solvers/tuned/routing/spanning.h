/* Subtour cuts for the subtrees of a minimum spanning tree.
 *
 * Where cities lie along a line or on dead-end roads, these are the cuts that prove the optimum,
 * and the flows would find them only after very many others. */
#ifndef SOLVERS_TUNED_ROUTING_SPANNING_H
#define SOLVERS_TUNED_ROUTING_SPANNING_H

#include "solvers/tuned/routing/cuts.h"

/* Rooted at the depot. Arrays are by node, except `order`. */
typedef struct {
    int *parent;
    int *size;  /* of its subtree */
    int *first; /* its subtree is order[first .. first + size - 1] */
    int *order;
    double length;
} Spanning;

Spanning spanning_new(const Network *network);
/* Finds the violated ones or, with `all`, every one whose tree edge has a length. */
void spanning_find_cuts(const Spanning *tree, Cuts *cuts, bool all);

#endif
