#include "solvers/tuned/nearest.h"

#include <math.h>

#include "sim/base/order.h"

#define WORK_PER_SET 150.0
#define WORK_PER_SPLIT_POINT 12.0
#define WORK_PER_CELL 14.0
#define WORK_PER_POINT 3.5
#define WORK_PER_KEPT_POINT 12.0

enum { AXES = 3, LEAF_SIZE = 12, MOST_DEPTH = 32, ROOT = 1 };

typedef struct {
    double at[AXES];
    int city;
    int position;
} Point;

/* Cell k is a leaf, or is split into cells 2k and 2k + 1. */
typedef struct {
    double low[AXES], high[AXES];
    int first; /* of its points */
    int count; /* of those still in the set, which in a leaf come first */
    bool is_leaf;
} Cell;

struct Nearest {
    Search *search;
    const Instance *instance;
    Point *points;
    Cell *cells;
    int *leaf;    /* by position */
    double *gaps; /* of the points found so far */
};

static double tsplib_degrees(double coordinate) {
    return trunc(coordinate) + (coordinate - trunc(coordinate)) * 5 / 3;
}

/* Places on the globe lie on a sphere, where a longer chord means a longer way. */
static Point point_of(const Instance *instance, int city) {
    const City *place = &instance->cities[city];
    Metric metric = instance->metric;
    if (metric == METRIC_GEO || metric == METRIC_GREAT_CIRCLE) {
        double north = (metric == METRIC_GEO ? tsplib_degrees(place->x) : place->y) * M_PI / 180;
        double east = (metric == METRIC_GEO ? tsplib_degrees(place->y) : place->x) * M_PI / 180;
        return (Point){{cos(north) * cos(east), cos(north) * sin(east), sin(north)}, city, 0};
    }
    bool has_z = metric == METRIC_EUC_3D || metric == METRIC_MAN_3D || metric == METRIC_MAX_3D;
    return (Point){{place->x, place->y, has_z ? place->z : 0}, city, 0};
}

/* A gap grows with the distance that these differences of coordinates stand for. */
static inline double gap_of(Metric metric, double x, double y, double z) {
    if (metric == METRIC_MAX_2D || metric == METRIC_MAX_3D) {
        return GREATER(GREATER(fabs(x), fabs(y)), fabs(z));
    }
    return metric == METRIC_MAN_2D || metric == METRIC_MAN_3D ? fabs(x) + fabs(y) + fabs(z)
                                                              : x * x + y * y + z * z;
}

static inline double gap_to_point(const Instance *instance, const Point *from, const Point *to) {
    return instance->metric >= METRIC_EXPLICIT
               ? instance_distance(instance, from->city, to->city)
               : gap_of(instance->metric, from->at[0] - to->at[0], from->at[1] - to->at[1],
                        from->at[2] - to->at[2]);
}

static inline double outside(const Cell *cell, const Point *point, int axis) {
    double at = point->at[axis];
    double within = GREATER(at, cell->low[axis]);
    return at - (within < cell->high[axis] ? within : cell->high[axis]);
}

static inline double gap_to_cell(Metric metric, const Point *from, const Cell *cell) {
    return gap_of(metric, outside(cell, from, 0), outside(cell, from, 1), outside(cell, from, 2));
}

/* Hoare's selection: afterwards no point before `middle` lies beyond one from it on. */
static void select_middle(Point *points, int count, int middle, int axis) {
    for (int low = 0, high = count - 1; low < high;) {
        double pivot = points[middle].at[axis];
        int i = low;
        int j = high;
        while (i <= j) {
            while (points[i].at[axis] < pivot) {
                i++;
            }
            while (points[j].at[axis] > pivot) {
                j--;
            }
            if (i <= j) {
                Point point = points[i];
                points[i++] = points[j];
                points[j--] = point;
            }
        }
        low = j < middle ? i : low;
        high = i > middle ? j : high;
    }
}

/* Fits the cell's box round its points, and returns its widest axis. */
static int fit_box(Cell *cell, const Point *points) {
    int widest = 0;
    for (int axis = 0; axis < AXES; axis++) {
        double low = INFINITY;
        double high = -INFINITY;
        for (int i = 0; i < cell->count; i++) {
            low = points[i].at[axis] < low ? points[i].at[axis] : low;
            high = GREATER(points[i].at[axis], high);
        }
        cell->low[axis] = low;
        cell->high[axis] = high;
        widest = high - low > cell->high[widest] - cell->low[widest] ? axis : widest;
    }
    return widest;
}

static void build_cell(Nearest *set, size_t k) {
    Cell *cell = &set->cells[k];
    Point *points = set->points + cell->first;
    int axis = fit_box(cell, points);
    if (cell->is_leaf) {
        for (int i = 0; i < cell->count; i++) {
            set->leaf[points[i].position] = (int)k;
        }
        return;
    }
    int half = cell->count / 2;
    select_middle(points, cell->count, half, axis);
    set->cells[2 * k] = (Cell){.first = cell->first, .count = half};
    set->cells[2 * k + 1] = (Cell){.first = cell->first + half, .count = cell->count - half};
    search_spend(set->search, WORK_PER_SPLIT_POINT * cell->count);
}

Nearest *nearest_new(Search *search, const Instance *instance, const int *cities, int count) {
    size_t leaves = 1;
    while (instance->metric < METRIC_EXPLICIT && leaves * LEAF_SIZE < (size_t)count) {
        leaves *= 2;
    }
    Nearest *set = SEARCH_ARRAY(search, Nearest, 1);
    *set = (Nearest){search,
                     instance,
                     SEARCH_ARRAY(search, Point, count),
                     SEARCH_ARRAY(search, Cell, 2 * leaves),
                     SEARCH_ARRAY(search, int, count),
                     SEARCH_ARRAY(search, double, count)};
    for (int i = 0; i < count; i++) {
        set->points[i] = point_of(instance, cities[i]);
        set->points[i].position = i;
    }
    search_spend(search, WORK_PER_SET + (search_distance_work(instance) + WORK_PER_POINT) * count);
    set->cells[ROOT].count = count;
    for (size_t k = ROOT; k < 2 * leaves; k++) {
        set->cells[k].is_leaf = k >= leaves;
        build_cell(set, k);
    }
    return set;
}

void nearest_remove(Nearest *set, int position) {
    int k = set->leaf[position];
    if (k == 0) {
        return;
    }
    Point *points = set->points + set->cells[k].first;
    int at = 0;
    while (points[at].position != position) {
        at++;
    }
    points[at] = points[set->cells[k].count - 1];
    for (set->leaf[position] = 0; k >= ROOT; k /= 2) {
        set->cells[k].count--;
    }
    search_spend(set->search, WORK_PER_CELL + at);
}

typedef struct {
    Point from;
    int most;
    int found;
    int *positions;
    double work;
} Query;

static inline bool is_too_far(const Nearest *set, const Query *query, double gap) {
    return query->found == query->most && gap >= set->gaps[query->found - 1];
}

/* Each city begins the scan at another place, so that duplicates do not all choose the same few. */
static void scan_leaf(Nearest *set, const Cell *cell, Query *query) {
    const Point *points = set->points + cell->first;
    for (int left = cell->count, i = query->from.city % cell->count; left > 0; left--) {
        const Point *point = &points[i];
        i = i + 1 == cell->count ? 0 : i + 1;
        double gap = gap_to_point(set->instance, &query->from, point);
        if (is_too_far(set, query, gap) || point->city == query->from.city) {
            continue;
        }
        int at = query->found < query->most ? query->found++ : query->found - 1;
        for (; at > 0 && set->gaps[at - 1] > gap; at--) {
            set->gaps[at] = set->gaps[at - 1];
            query->positions[at] = query->positions[at - 1];
        }
        set->gaps[at] = gap;
        query->positions[at] = point->position;
        query->work += WORK_PER_KEPT_POINT;
    }
    query->work += WORK_PER_POINT * cell->count;
}

int nearest_find(Nearest *set, int city, int most, int *positions) {
    Query query = {.from = point_of(set->instance, city), .most = most};
    query.positions = positions;
    struct {
        size_t cell;
        double gap;
    } waiting[MOST_DEPTH];
    waiting[0].cell = ROOT;
    waiting[0].gap = 0;
    for (int count = most > 0; count > 0;) {
        size_t k = waiting[--count].cell;
        if (set->cells[k].count == 0 || is_too_far(set, &query, waiting[count].gap)) {
            continue;
        }
        if (set->cells[k].is_leaf) {
            scan_leaf(set, &set->cells[k], &query);
            continue;
        }
        double gaps[2] = {gap_to_cell(set->instance->metric, &query.from, &set->cells[2 * k]),
                          gap_to_cell(set->instance->metric, &query.from, &set->cells[2 * k + 1])};
        size_t nearer = gaps[1] < gaps[0];
        waiting[count].cell = 2 * k + !nearer;
        waiting[count++].gap = gaps[!nearer];
        waiting[count].cell = 2 * k + nearer;
        waiting[count++].gap = gaps[nearer];
        query.work += WORK_PER_CELL;
    }
    search_spend(set->search, query.work + search_distance_work(set->instance));
    return query.found;
}

void nearest_lists(Nearest *set, int width, int *lists) {
    SEARCH_ASSERT(set->search, width < set->cells[ROOT].count);
    /* In the tree's order, each search finds its cells in the processor's cache. */
    for (int i = 0; i < set->cells[ROOT].count; i++) {
        const Point *point = &set->points[i];
        nearest_find(set, point->city, width, lists + (ptrdiff_t)point->position * width);
    }
}
