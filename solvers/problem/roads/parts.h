/* What the files of solvers/problem/roads.h share. */
#ifndef SOLVERS_PROBLEM_ROADS_PARTS_H
#define SOLVERS_PROBLEM_ROADS_PARTS_H

#include "sim/base/ints.h"
#include "solvers/problem/roads.h"

/* A node and a distance in one word: the ticks above, and the node in the low bits. So reaches sort
 * by distance, and adding a bare distance, whose node is 0, keeps the node. */
typedef uint64_t Reach;
typedef LIST_OF(Reach) Reaches;

enum { NODE_BITS = 20, TICK_BITS = 43 };
_Static_assert(MAX_ROAD_NODES <= 1 << NODE_BITS, "a node must fit in a reach");
/* Farther than all roads together. A lesser reach can be added to it. */
#define FAR ((Reach)1 << (NODE_BITS + TICK_BITS))

static inline int reach_node(Reach reach) {
    return (int)(reach & ((1U << NODE_BITS) - 1));
}

static inline Reach reach_distance(Reach reach) {
    return reach >> NODE_BITS << NODE_BITS;
}

/* The arcs out of a node, and those into it. In a symmetric network the two sides are one. */
enum { OUT, IN };

/* A contraction hierarchy (Geisberger, Sanders, Schultes and Delling, 2008): between any two nodes,
 * some shortest way over its links first only climbs the order, and then only descends. */
typedef struct {
    Ints order;        /* of the nodes, from the bottom */
    Reaches *links[2]; /* for each side and node, those to higher nodes */
} Hierarchy;

Hierarchy hierarchy_build(const Roads *roads);
void hierarchy_free(Hierarchy *hierarchy);

/* Holds nothing until roads_prepare. */
struct RoadLabels *labels_new(void);
void labels_free(struct RoadLabels *labels);

/* One block, to be freed. */
struct RoadIndex *index_build(const Roads *roads);

#endif
