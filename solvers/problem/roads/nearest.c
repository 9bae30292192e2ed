/* The nodes as points in space, sorted along the axis on which they spread most. A search goes
 * outwards along it, until that axis alone puts the points farther off than the best. */
#include <assert.h>
#include <math.h>

#include "sim/base/order.h"
#include "solvers/problem/instance.h"
#include "solvers/problem/roads/parts.h"

typedef struct {
    double at[3];
    int node;
} Point;

struct RoadIndex {
    int axis;
    Point points[];
};

/* On the globe, the nearer of two points has the shorter chord. */
static Point point_at(const Roads *roads, double x, double y, int node) {
    if (roads->positions == ROADS_ON_PLANE) {
        return (Point){{x, y, 0}, node};
    }
    x *= M_PI / 180;
    y *= M_PI / 180;
    return (Point){{cos(y) * cos(x), cos(y) * sin(x), sin(y)}, node};
}

static int along(const void *a, const void *b, void *axis) {
    return ORDER(((const Point *)a)->at[*(int *)axis], ((const Point *)b)->at[*(int *)axis]);
}

struct RoadIndex *index_build(const Roads *roads) {
    size_t n = (size_t)roads->nodes.count;
    struct RoadIndex *index = alloc_zeroed(1, sizeof *index + n * sizeof(Point));
    double spread[3] = {0};
    for (int node = 0; node < roads->nodes.count; node++) {
        const RoadNode *place = &roads->nodes.items[node];
        index->points[node] = point_at(roads, place->x, place->y, node);
        for (int axis = 0; axis < 3; axis++) {
            spread[axis] += fabs(index->points[node].at[axis] - index->points[node / 2].at[axis]);
            index->axis = spread[axis] > spread[index->axis] ? axis : index->axis;
        }
    }
    qsort_r(index->points, n, sizeof(Point), along, &index->axis);
    return index;
}

int roads_nearest(const Roads *roads, double x, double y, double *how_far) {
    assert(roads->index != NULL && isfinite(x) && isfinite(y));
    const Point *points = roads->index->points;
    int axis = roads->index->axis;
    int n = roads->nodes.count;
    Point best = point_at(roads, x, y, n); /* the place, and the nearest node so far */
    int start = 0;
    for (int end = n; start < end;) {
        int middle = (start + end) / 2;
        if (points[middle].at[axis] < best.at[axis]) {
            start = middle + 1;
        } else {
            end = middle;
        }
    }
    double least = INFINITY;
    for (int step = 0, open = 1; open > 0; step++) {
        open = 0;
        for (int i = start - 1 - step; i <= start + step; i += 2 * step + 1) {
            if (i < 0 || i >= n) {
                continue;
            }
            double gap[3];
            for (int k = 0; k < 3; k++) {
                gap[k] = (points[i].at[k] - best.at[k]) * (points[i].at[k] - best.at[k]);
            }
            double square = gap[0] + gap[1] + gap[2];
            if (square < least || (square == least && points[i].node < best.node)) {
                least = square;
                best.node = points[i].node;
            }
            open += gap[axis] <= least;
        }
    }
    *how_far =
        roads_straight_line(roads, &(RoadNode){.x = x, .y = y}, &roads->nodes.items[best.node]);
    return best.node;
}

double roads_straight_line(const Roads *roads, const RoadNode *from, const RoadNode *to) {
    City ends[] = {{.x = from->x, .y = from->y}, {.x = to->x, .y = to->y}};
    Metric metric = roads->positions == ROADS_IN_DEGREES ? METRIC_GREAT_CIRCLE : METRIC_EUCLIDEAN;
    return instance_distance(&(Instance){.cities = ends, .metric = metric}, 0, 1);
}
