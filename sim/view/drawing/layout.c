#include "sim/view/drawing/layout.h"

#include <math.h>

#include "sim/base/alloc.h"
#include "sim/view/drawing/embedding.h"

/* A map is cut at the 180th meridian unless another cut makes it this many degrees narrower. */
#define WORTH_RECENTRING 60.0

bool layout_is_geographic(const Instance *instance) {
    return instance->metric == METRIC_GEO || instance->metric == METRIC_GREAT_CIRCLE;
}

static double decimal_degrees(double degrees_and_minutes) {
    double degrees = trunc(degrees_and_minutes);
    return degrees + (degrees_and_minutes - degrees) * 100 / 60;
}

Point *layout_positions(const Instance *instance) {
    if (!instance->has_positions) {
        return embedding_compute(instance);
    }
    Point *points = NEW_ARRAY(Point, instance->n);
    for (int c = 0; c < instance->n; c++) {
        const City *city = &instance->cities[c];
        points[c] = instance->metric == METRIC_GEO
                        ? (Point){decimal_degrees(city->y), decimal_degrees(city->x)}
                        : (Point){city->x, city->y};
    }
    return points;
}

static void find_corners(const Point *points, int count, Point *least, Point *most) {
    *least = *most = points[0];
    for (int c = 1; c < count; c++) {
        *least = (Point){fmin(least->x, points[c].x), fmin(least->y, points[c].y)};
        *most = (Point){fmax(most->x, points[c].x), fmax(most->y, points[c].y)};
    }
}

static double east_of_greenwich(double longitude) {
    return longitude < 0 ? longitude + 360 : longitude;
}

/* Equirectangular, true to scale at the middle latitude. Returns the width of 360 degrees. */
static double project(Point *points, int count) {
    Point least;
    Point most;
    find_corners(points, count, &least, &most);
    double west = INFINITY;
    double east = -INFINITY;
    for (int c = 0; c < count; c++) {
        west = fmin(west, east_of_greenwich(points[c].x));
        east = fmax(east, east_of_greenwich(points[c].x));
    }
    bool pacific = east - west + WORTH_RECENTRING < most.x - least.x;
    double squeeze = fmax(0.05, cos((least.y + most.y) / 2 * M_PI / 180));
    for (int c = 0; c < count; c++) {
        points[c].x = squeeze * (pacific ? east_of_greenwich(points[c].x) : points[c].x);
    }
    return 360 * squeeze;
}

Layout layout_new(const Instance *instance) {
    Point *points = layout_positions(instance);
    double girth = layout_is_geographic(instance) ? project(points, instance->n) : 0;
    Point least;
    Point most;
    find_corners(points, instance->n, &least, &most);
    double side = fmax(most.x - least.x, most.y - least.y);
    side = side > 0 ? side : 1;
    for (int c = 0; c < instance->n; c++) {
        points[c] = (Point){(points[c].x - least.x) / side, (most.y - points[c].y) / side};
    }
    return (Layout){points, (most.x - least.x) / side, (most.y - least.y) / side, girth / side};
}

void layout_free(Layout *layout) {
    free(layout->points);
    *layout = (Layout){0};
}
