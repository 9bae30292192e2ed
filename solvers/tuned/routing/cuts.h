/* Cuts, and the pool that keeps them for the whole tree.
 *
 * Every cut says that the edges inside some sets of nodes, counted once per set, sum to at most a
 * limit. The first set is the handle and the others are teeth; loops count only in the handle.
 * A cut therefore has a coefficient for any edge, in the LP or not, and either direction of it.
 *
 * By the degree equations, the edges inside the handle are half of its degrees less half of the
 * edges that leave it. So the limit is half of its degrees plus a `surplus`, which stays the same
 * if the handle is swapped for its complement. A subtour cut is a handle alone, with surplus -1. */
#ifndef SOLVERS_TUNED_ROUTING_CUTS_H
#define SOLVERS_TUNED_ROUTING_CUTS_H

#include "solvers/tuned/graph.h"
#include "solvers/tuned/routing/network.h"

/* A cut that is violated by less is not worth a row. */
#define LEAST_VIOLATION 1e-3

typedef struct {
    uint64_t hash;
    double limit;
    double surplus;
    bool in_lp;
    bool is_found; /* in this round */
    int idle;      /* looks at it in the pool since it was last of use */
    int length;    /* of `sets` */
    int sets[];    /* each set as its size, then its nodes */
} Cut;

#define FOR_EACH_SET(set, cut)                                                                     \
    for (const int *(set) = (cut)->sets; (set) < (cut)->sets + (cut)->length; (set) += *(set) + 1)

typedef struct {
    Cut *cut;
    double violation;
} Found;

typedef struct {
    uint64_t hash;
    Cut *cut;
} Pooled;

typedef struct {
    const Network *network;
    LIST_OF(Pooled) pool;
    LIST_OF(Found) found; /* violated by the present solution, and not in the LP */
    Graph support;        /* the present solution */
    double *loop;         /* its loops, by node */
    IntList draft;        /* the sets of the cut being written */
    int open_set;         /* where the last of them starts */
    bool *marked;         /* by node; all false between calls */
} Cuts;

Cuts cuts_new(const Network *network);
/* Begins a round: `solution` is what cuts must now violate, and nothing is found yet. */
void cuts_aim(Cuts *cuts, const Links *solution);
/* Finds the violated cuts of the pool, and forgets those that have long been idle. */
void cuts_search_pool(Cuts *cuts);
/* Leaves only the `most` most violated in `found`. */
void cuts_keep_best(Cuts *cuts, int most);

/* To write a cut: open each set and add its nodes, then finish. The caller vouches that it is
 * valid. It is kept, and found, only if it is violated. */
void cuts_open_set(Cuts *cuts);
void cuts_add_node(Cuts *cuts, int node);
void cuts_add_members(Cuts *cuts, const Graph *graph, int vertex);
void cuts_finish(Cuts *cuts, double surplus);
/* Like cuts_finish, but whether it is violated or not. */
void cuts_keep(Cuts *cuts, double surplus);

#endif
