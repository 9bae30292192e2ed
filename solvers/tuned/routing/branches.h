/* The branches of the tree, and a queue of those still open, lowest bound first. */
#ifndef SOLVERS_TUNED_ROUTING_BRANCHES_H
#define SOLVERS_TUNED_ROUTING_BRANCHES_H

#include "solvers/tuned/routing/edges.h"

enum { ROOT_BRANCH = 0 };

/* Its parent, with one edge held to a range. The root has no parent and no edge. */
typedef struct {
    int parent;
    int edge;
    Range range;
    double bound;
} Branch;

typedef struct {
    Search *search;
    LIST_OF(Branch) all;
    IntList open; /* a binary heap */
} Branches;

/* With only the root, which is not in the queue. */
Branches branches_new(Search *search);
/* Returns the new branch, which starts with its parent's bound and is not in the queue. */
int branches_add(Branches *branches, int parent, int edge, Range range);
void branches_push(Branches *branches, int branch);
int branches_pop(Branches *branches);
/* INFINITY if the queue is empty. */
double branches_lowest_bound(const Branches *branches);

/* Sets the edges' local bounds to those of `branch`. False if they contradict the global ones. */
bool branches_enter(const Branches *branches, int branch, Edges *edges);

#endif
