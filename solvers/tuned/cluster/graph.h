/* The graph of conflicts at a given diameter: two cities conflict if they lie farther apart. A
 * clustering within that diameter is a colouring of this graph. */
#ifndef SOLVERS_TUNED_CLUSTER_GRAPH_H
#define SOLVERS_TUNED_CLUSTER_GRAPH_H

#include <stdint.h>

#include "solvers/tuned/cluster/points.h"

typedef struct {
    Search *search; /* a region, for all that is made from the graph; so a graph may be SCOPED */
    int count;
    int starts;      /* the first vertices are the starts: one for each colour, or none */
    int words;       /* in each set of vertices */
    uint64_t *edges; /* each vertex's set of neighbours */
    double nearest;  /* the shortest conflict: up to there, a larger diameter has the same graph */
} Conflicts;

/* Vertex v is the point members[v]. The members begin with all the starts. */
Conflicts conflicts_new(const Points *points, const int *members, int count, double diameter);

/* Drops the vertices that can always be coloured once the rest are, if groups have no sizes.
 * Those kept, the starts among them, come first in `members`, and their number is returned. The
 * others follow in an order in which each finds a free colour. */
int conflicts_reduce(const Conflicts *graph, int colours, int *members);

/* Writes a large set of vertices in mutual conflict, the starts if there are any, and returns its
 * size. */
int conflicts_clique(const Conflicts *graph, int *clique);

static inline bool set_has(const uint64_t *set, int vertex) {
    return (set[vertex / 64] >> (vertex & 63)) & 1;
}

static inline void set_flip(uint64_t *set, int vertex) {
    set[vertex / 64] ^= UINT64_C(1) << (vertex & 63);
}

/* The first member from `vertex` on, or -1. */
int set_next(const uint64_t *set, int words, int vertex);
#define FOR_EACH_MEMBER(v, set, words)                                                             \
    for (int(v) = set_next(set, words, 0); (v) >= 0; (v) = set_next(set, words, (v) + 1))
int set_count_common(const uint64_t *a, const uint64_t *b, int words);

static inline uint64_t *conflicts_of(const Conflicts *graph, int vertex) {
    return graph->edges + (size_t)vertex * (size_t)graph->words;
}

#endif
