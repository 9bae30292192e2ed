/* The edges that the search knows by number, with their bounds.
 *
 * At first these are a few per node, and any other pair may still be priced in. Once the table is
 * `complete`, no other pair can be part of a better solution. An edge's number never changes. */
#ifndef SOLVERS_TUNED_ROUTING_EDGES_H
#define SOLVERS_TUNED_ROUTING_EDGES_H

#include "solvers/tuned/routing/network.h"

enum { NO_EDGE = -1 };

typedef struct {
    int lower, upper;
} Range;

typedef struct {
    int from, to; /* from >= to, unless the network is directed */
    double cost;
    Range global;        /* holds for every better solution */
    Range local;         /* holds in the present branch */
    int column;          /* in the LP, or 0 */
    double reduced;      /* its reduced cost at the last pricing */
    double root_reduced; /* and at the root */
    int next;            /* another edge with the same `from`, or NO_EDGE */
} Edge;

typedef struct {
    const Network *network;
    LIST_OF(Edge) all;
    IntList live; /* those whose global upper bound was not 0 when last looked at */
    int *first;   /* by `from` */
    bool complete;
} Edges;

Edges edges_new(const Network *network);
/* The number of that edge, which is added if it is new. from == to is a loop. */
int edges_add(Edges *edges, int from, int to);
/* Adds an edge that the caller knows to be new, and whose ends are in the table's order. */
int edges_append(Edges *edges, int from, int to);
/* The most that a solution can use that edge. */
int edges_capacity(const Network *network, int from, int to);

/* Narrows the global bounds: moving an edge off its best bound adds its root_reduced cost to the
 * root's bound, which can rise by `room` at most. Local bounds are the caller's to update. */
void edges_fix(Edges *edges, double room);

#endif
