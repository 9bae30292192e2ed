#include "solvers/problem/map.h"

#include <math.h>

static const Instance *instance_of(const Map *map) {
    return (const Instance *)map;
}

/* That of a straight line. */
static Metric plain_metric(const Map *map) {
    const Instance *instance = instance_of(map);
    return instance->metric == METRIC_GREAT_CIRCLE || instance->in_degrees ? METRIC_GREAT_CIRCLE
           : instance->metric == METRIC_GEO                                ? METRIC_GEO
                                                                           : METRIC_EUCLIDEAN;
}

Position map_position(const Map *map, int site) {
    const City *city = &instance_of(map)->cities[site];
    return (Position){city->x, city->y, city->z};
}

static double partway(double from, double to, double share, bool is_longitude) {
    return from + share * (is_longitude ? remainder(to - from, 360) : to - from);
}

Position map_partway(const Map *map, Position from, Position to, double share) {
    return (Position){partway(from.x, to.x, share, plain_metric(map) == METRIC_GREAT_CIRCLE),
                      partway(from.y, to.y, share, plain_metric(map) == METRIC_GEO),
                      partway(from.z, to.z, share, false)};
}

double map_straight_line(const Map *map, Position from, Position to) {
    City ends[] = {{.x = from.x, .y = from.y}, {.x = to.x, .y = to.y}};
    double flat = instance_distance(&(Instance){.cities = ends, .metric = plain_metric(map)}, 0, 1);
    return from.z == to.z ? flat : hypot(flat, from.z - to.z);
}
