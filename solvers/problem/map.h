/* The sites of a day and the ways between them: an instance without its orders and its fleet. It is
 * all of an instance that a live agent may see. City c is site c, and on roads each node is
 * a site too. */
#ifndef SOLVERS_PROBLEM_MAP_H
#define SOLVERS_PROBLEM_MAP_H

#include "solvers/problem/instance.h"

typedef struct Map Map;

typedef struct {
    double x, y, z;
} Position;

/* It lasts as long as the instance. */
static inline const Map *map_of(const Instance *instance) {
    return (const Map *)instance;
}

static inline double map_distance(const Map *map, int from, int to) {
    return instance_distance((const Instance *)map, from, to);
}

/* A site on the way from one to another, and how far it is from the first. */
typedef struct {
    int site;
    double distance;
} Waypoint;

/* Whether a leg can be broken off at a node. */
static inline bool map_has_roads(const Map *map) {
    return ((const Instance *)map)->roads != NULL;
}

/* The first site, at least that far along, at which such a leg can end. */
Waypoint map_waypoint(const Map *map, int from, int to, double distance);

/* The map made flat, so that a straight line is a quick guess at a distance. */
typedef struct {
    const Map *map;
    bool is_flat; /* else its guesses are the distances themselves */
    double x_scale, y_scale;
} Sketch;

/* A guess may be too high, but as a rule this share of it is not. */
#define SKETCH_OPTIMISM 0.6

Sketch map_sketch(const Map *map);
Position sketch_position(const Sketch *sketch, int site);
double sketch_distance(const Sketch *sketch, int from, int to);

/* These three need coordinates. */
Position map_position(const Map *map, int site);
/* On the globe it goes the shorter way round. */
Position map_partway(const Map *map, Position from, Position to, double share);
/* In km on the globe. */
double map_straight_line(const Map *map, Position from, Position to);

#endif
