/* The metrics of instance.h. TSPLIB's follow G. Reinelt's TSPLIB 95, section 2. */
#include <math.h>
#include <stddef.h>

#include "solvers/problem/instance.h"

#define EARTH_RADIUS_KM 6371.0
/* TSPLIB's published optima depend on these very digits. */
#define GEO_RADIUS_KM 6378.388
#define GEO_PI 3.141592

/* Halves go up. */
static double nearest(double distance) {
    return floor(distance + 0.5);
}

/* DDD.MM. The degrees are cut towards zero, as they were for the published optima. */
static double geo_radians(double coordinate) {
    double degrees = trunc(coordinate);
    return GEO_PI * (degrees + 5.0 * (coordinate - degrees) / 3.0) / 180.0;
}

static double geo(const City *a, const City *b) {
    double q1 = cos(geo_radians(a->y) - geo_radians(b->y));
    double q2 = cos(geo_radians(a->x) - geo_radians(b->x));
    double q3 = cos(geo_radians(a->x) + geo_radians(b->x));
    double cosine = 0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3);
    return floor(GEO_RADIUS_KM * acos(fmax(-1.0, fmin(cosine, 1.0))) + 1.0);
}

/* The haversine formula, which stays exact for near neighbours. */
static double great_circle(const City *a, const City *b) {
    const double radian = M_PI / 180;
    double north = sin(fabs(a->y - b->y) * radian / 2);
    double east = sin(fabs(a->x - b->x) * radian / 2);
    double haversine = north * north + cos(a->y * radian) * cos(b->y * radian) * (east * east);
    double kilometres = 2 * EARTH_RADIUS_KM * asin(sqrt(fmin(haversine, 1.0)));
    /* C libraries differ in the last bit. Rounding to a quarter of a micrometre hides that. */
    return nearest(kilometres * 0x1p32) * 0x1p-32;
}

/* Kept out of line, so that the two common cases need no stack frame. */
__attribute__((noinline)) static double other_distance(Metric metric, const City *a,
                                                       const City *b) {
    double dx = fabs(a->x - b->x);
    double dy = fabs(a->y - b->y);
    double dz = fabs(a->z - b->z);
    switch (metric) {
    case METRIC_EUC_3D:
        return nearest(sqrt(dx * dx + dy * dy + dz * dz));
    case METRIC_CEIL_2D:
        return ceil(sqrt(dx * dx + dy * dy));
    case METRIC_MAN_2D:
        return nearest(dx + dy);
    case METRIC_MAN_3D:
        return nearest(dx + dy + dz);
    case METRIC_MAX_2D:
        return nearest(fmax(dx, dy));
    case METRIC_MAX_3D:
        return nearest(fmax(fmax(dx, dy), dz));
    case METRIC_ATT:
        return ceil(sqrt((dx * dx + dy * dy) / 10.0));
    case METRIC_GEO:
        return a == b ? 0 : geo(a, b);
    case METRIC_GREAT_CIRCLE:
        return great_circle(a, b);
    default:
        return nearest(sqrt(dx * dx + dy * dy));
    }
}

double instance_distance(const Instance *instance, int from, int to) {
    if (instance->metric == METRIC_ROADS) {
        return roads_distance(instance->roads, instance_node(instance, from),
                              instance_node(instance, to));
    }
    const City *a = &instance->cities[from];
    const City *b = &instance->cities[to];
    if (instance->metric == METRIC_EUCLIDEAN) {
        double dx = a->x - b->x;
        double dy = a->y - b->y;
        return sqrt(dx * dx + dy * dy);
    }
    if (instance->metric == METRIC_EXPLICIT) {
        return instance->matrix[(size_t)from * (size_t)instance->n + (size_t)to];
    }
    return other_distance(instance->metric, a, b);
}
