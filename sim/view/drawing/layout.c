#include "sim/view/drawing/layout.h"

#include <math.h>

#include "sim/base/alloc.h"
#include "sim/view/drawing/embedding.h"
#include "solvers/problem/map.h"

/* A map is cut at the 180th meridian unless another cut makes it this many degrees narrower. */
#define WORTH_RECENTRING 60.0
/* Streets are shown as far beyond the cities as this share of their extent. */
#define SURROUNDINGS 0.2

bool layout_is_geographic(const Instance *instance) {
    return instance->metric == METRIC_GEO || instance->metric == METRIC_GREAT_CIRCLE ||
           (layout_has_streets(instance) && instance->roads->positions == ROADS_IN_DEGREES);
}

bool layout_has_streets(const Instance *instance) {
    return instance->has_positions && instance->roads != NULL &&
           instance->roads->positions != ROADS_UNPLACED;
}

int layout_count(const Instance *instance) {
    return instance->n + (layout_has_streets(instance) ? instance->roads->nodes.count : 0);
}

static double decimal_degrees(double degrees_and_minutes) {
    double degrees = trunc(degrees_and_minutes);
    return degrees + (degrees_and_minutes - degrees) * 100 / 60;
}

Point *layout_positions(const Instance *instance) {
    if (!instance->has_positions) {
        return embedding_compute(instance);
    }
    Point *points = NEW_ARRAY(Point, layout_count(instance));
    for (int c = 0; c < layout_count(instance); c++) {
        Position at = map_position(map_of(instance), c);
        points[c] = instance->metric == METRIC_GEO
                        ? (Point){decimal_degrees(at.y), decimal_degrees(at.x)}
                        : (Point){at.x, at.y};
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

/* The box of the cities, widened where streets go on beyond them. */
static void find_frame(const Instance *instance, const Point *points, Point *least, Point *most) {
    Point first;
    Point last;
    find_corners(points, layout_count(instance), &first, &last);
    find_corners(points, instance->n, least, most);
    double side = fmax(most->x - least->x, most->y - least->y);
    double margin = side > 0 ? SURROUNDINGS * side : INFINITY;
    *least = (Point){fmax(first.x, least->x - margin), fmax(first.y, least->y - margin)};
    *most = (Point){fmin(last.x, most->x + margin), fmin(last.y, most->y + margin)};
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
    double girth = layout_is_geographic(instance) ? project(points, layout_count(instance)) : 0;
    Point least;
    Point most;
    find_frame(instance, points, &least, &most);
    double side = fmax(most.x - least.x, most.y - least.y);
    side = side > 0 ? side : 1;
    for (int c = 0; c < layout_count(instance); c++) {
        points[c] = (Point){(points[c].x - least.x) / side, (most.y - points[c].y) / side};
    }
    return (Layout){points, (most.x - least.x) / side, (most.y - least.y) / side, girth / side};
}

void layout_free(Layout *layout) {
    free(layout->points);
    *layout = (Layout){0};
}

static bool is_inside(const Layout *layout, int site) {
    Point at = layout->points[site];
    return at.x >= 0 && at.x <= layout->width && at.y >= 0 && at.y <= layout->height;
}

Ints layout_streets(const Instance *instance, const Layout *layout) {
    Ints ends = {0};
    const Roads *roads = instance->roads;
    for (int i = 0; layout_has_streets(instance) && i < roads->arcs.count; i++) {
        const RoadArc *arc = &roads->arcs.items[i];
        int sites[] = {instance->n + arc->from, instance->n + arc->to};
        if ((arc->from < arc->to || layout_exit(roads, arc->to, arc->from) < 0) &&
            is_inside(layout, sites[0]) && is_inside(layout, sites[1])) {
            ints_append(&ends, sites, 2);
        }
    }
    return ends;
}

int layout_exit(const Roads *roads, int from, int to) {
    for (int i = roads->first_arc[from]; i < roads->first_arc[from + 1]; i++) {
        if (roads->arcs.items[i].to == to) {
            return i - roads->first_arc[from];
        }
    }
    return -1;
}
