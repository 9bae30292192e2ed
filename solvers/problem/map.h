/* The sites of a day and the ways between them: an instance without its orders and its fleet. It is
 * all of an instance that a live agent may see. City c is site c. */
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

/* These three need coordinates. */
Position map_position(const Map *map, int site);
/* On the globe it goes the shorter way round. */
Position map_partway(const Map *map, Position from, Position to, double share);
/* In km on the globe. */
double map_straight_line(const Map *map, Position from, Position to);

#endif
