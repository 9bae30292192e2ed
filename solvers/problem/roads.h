/* A network of roads in which every node reaches every other, and the shortest ways on it.
 *
 * Lengths are whole numbers of `tick`, a power of two under a trillionth of all roads together. So
 * whole lengths stay as they were given, and distances add up exactly, even as doubles.
 *
 * A finished network does not change, and nothing needs a table of all pairs. Queries keep caches
 * inside it, on which no answer depends, so it serves one thread. store/roads.h reads networks. */
#ifndef SOLVERS_PROBLEM_ROADS_H
#define SOLVERS_PROBLEM_ROADS_H

#include <stdint.h>

#include "sim/base/alloc.h"
#include "sim/base/error.h"

enum { NO_ROAD_NODE = -1, MAX_ROAD_NODES = 1000000, MAX_ROAD_ARCS = 10000000 };

/* Packed networks store these numbers. In degrees, x is the longitude and y the latitude. */
typedef enum { ROADS_UNPLACED, ROADS_ON_PLANE, ROADS_IN_DEGREES } RoadPositions;

typedef struct {
    char *name; /* valid UTF-8 */
    double x, y;
} RoadNode;

/* One direction of a road. */
typedef struct {
    int from, to;
    double length;
} RoadArc;

typedef LIST_OF(RoadArc) RoadArcs;

typedef struct {
    LIST_OF(RoadNode) nodes;
    RoadArcs arcs;
    RoadPositions positions;
    bool from_osm; /* maps of it must then credit OpenStreetMap */
    char unit[16]; /* of lengths, as in Instance. It may be one of time, and is "" if unknown */

    /* Set by roads_finish. */
    int *first_arc; /* the arcs from node v are first_arc[v] up to first_arc[v + 1] */
    bool symmetric; /* every arc has a way back of its own length */
    double tick;
    uint64_t hash; /* of the nodes, arcs, kind of positions and unit; alike on every machine */

    int sharers; /* owners beyond the first. While there are any, roads_free takes one away */

    /* Private. */
    int *by_name;
    int name_slots;
    struct RoadIndex *index;
    struct RoadLabels *labels;
} Roads;

/* Building: start with NEW(Roads), set `positions` and `unit`, add nodes and arcs, and finish. */

/* The node of this name, which is added at the origin if it is new. NO_ROAD_NODE past the limit. */
int roads_add_node(Roads *roads, const char *name, Error *error);
/* The length is finite and not negative. Fails past the limit. */
bool roads_add_arc(Roads *roads, RoadArc arc, Error *error);
/* Keeps the largest part in which every node reaches every other, and numbers its nodes anew in
 * their order. Sorts the arcs by their ends, drops loops, and keeps the shortest of parallel ones.
 * Refuses a part of under two nodes, and lengths that ticks would distort. */
bool roads_finish(Roads *roads, Error *error);
void roads_free(Roads *roads);

/* By its exact name, or NO_ROAD_NODE. A node outside the largest part is not found either. */
int roads_find(const Roads *roads, const char *name);

/* These two need positions. They measure in km for degrees, and else as the coordinates do, which
 * need not be in the unit of the lengths. Of nodes that are equally near, the lowest wins. */
int roads_nearest(const Roads *roads, double x, double y, double *how_far);
double roads_straight_line(const Roads *roads, const RoadNode *from, const RoadNode *to);

/* Builds the labels that the next two functions need, unless it has them. They do so themselves,
 * but call it before any clock charges an agent for that, and before forking workers, which then
 * share the labels. Drawing the streets needs none. They take about 400 bytes a node in a city, and
 * twice that with one-way roads. */
void roads_prepare(const Roads *roads);
/* Fastest when the pair was asked lately, or when a few nodes recur at one end. */
double roads_distance(const Roads *roads, int from, int to);
/* The node after `from` on a shortest way, or `to` if they are the same. Repeating it reaches `to`,
 * and the distances of the steps add up to the whole. */
int roads_next(const Roads *roads, int from, int to);

#endif
