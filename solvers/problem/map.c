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
    const Instance *instance = instance_of(map);
    if (site >= instance->n) {
        const RoadNode *node = &instance->roads->nodes.items[site - instance->n];
        return (Position){node->x, node->y, 0};
    }
    const City *city = &instance->cities[site];
    return (Position){city->x, city->y, city->z};
}

Waypoint map_waypoint(const Map *map, int from, int to, double distance) {
    const Instance *instance = instance_of(map);
    double whole = map_distance(map, from, to);
    if (instance->roads == NULL || distance >= whole) {
        return (Waypoint){to, whole};
    }
    Waypoint point = {from, 0};
    int end = instance_node(instance, to);
    for (int node = instance_node(instance, from); point.distance < distance;) {
        node = roads_next(instance->roads, node, end);
        point = (Waypoint){node == end ? to : instance->n + node,
                           whole - roads_distance(instance->roads, node, end)};
    }
    return point;
}

Position sketch_position(const Sketch *sketch, int site) {
    Position position = map_position(sketch->map, site);
    return (Position){position.x * sketch->x_scale, position.y * sketch->y_scale, 0};
}

double sketch_distance(const Sketch *sketch, int from, int to) {
    if (!sketch->is_flat) {
        return map_distance(sketch->map, from, to);
    }
    Position a = sketch_position(sketch, from);
    Position b = sketch_position(sketch, to);
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

/* Scaled so that it is right on the whole for a few pairs of nodes, which no later order changes.
 */
static void fit_to_roads(Sketch *sketch, const Instance *instance) {
    enum { PAIRS = 8 };
    int step = instance->roads->nodes.count / (2 * PAIRS);
    double real = 0;
    double guessed = 0;
    for (int i = 0; i < PAIRS; i++) {
        int from = instance->n + i * step;
        real += map_distance(sketch->map, from, from + PAIRS * step);
        guessed += sketch_distance(sketch, from, from + PAIRS * step);
    }
    sketch->is_flat = guessed > 0;
    sketch->x_scale *= guessed > 0 ? real / guessed : 1;
    sketch->y_scale *= guessed > 0 ? real / guessed : 1;
}

Sketch map_sketch(const Map *map) {
    const Instance *instance = instance_of(map);
    Sketch sketch = {map, instance->metric == METRIC_EUCLIDEAN, 1, 1};
    bool is_city = instance->metric == METRIC_GREAT_CIRCLE ||
                   (instance->roads != NULL && instance->roads->positions != ROADS_UNPLACED);
    if (is_city && plain_metric(map) == METRIC_GREAT_CIRCLE) {
        /* No flat map serves near longitude 180. */
        Position middle = map_position(map, DEPOT);
        is_city = fabs(middle.x) < 175;
        sketch.x_scale = map_straight_line(map, middle, (Position){middle.x + 1, middle.y, 0});
        sketch.y_scale = map_straight_line(map, (Position){0}, (Position){0, 1, 0});
    }
    sketch.is_flat |= is_city;
    if (is_city && instance->roads != NULL) {
        fit_to_roads(&sketch, instance);
    }
    return sketch;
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
