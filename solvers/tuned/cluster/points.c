#include "solvers/tuned/cluster/points.h"

#include <math.h>

#include "solvers/tuned/size_classes.h"

enum { MOST_IN_CACHE = 400 };

static bool stays_alone(const Points *points, int point) {
    const int *sizes = points->request->sizes;
    return point < points->starts && sizes != NULL && sizes[point] == 1;
}

double points_measure(const void *model, int a, int b) {
    const Points *points = model;
    if (a != b && ((a < points->starts && b < points->starts) || stays_alone(points, a) ||
                   stays_alone(points, b))) {
        return INFINITY;
    }
    const int *cities = points->cities;
    double there = instance_distance(points->instance, cities[a], cities[b]);
    return points->instance->symmetric
               ? there
               : fmax(there, instance_distance(points->instance, cities[b], cities[a]));
}

Points points_new(Search *search, const Instance *instance, const Request *request) {
    int count = request->cities.count;
    Points points = {search, instance, request, count, .starts = request->starts.count};
    points.span_work = search_distance_work(instance);
    points.cities = SEARCH_ARRAY(search, int, count);
    for (int p = 0; p < points.starts; p++) {
        points.cities[p] = request->starts.items[p];
    }
    for (int i = 0, p = points.starts; i < count; i++) {
        if (instance_is_order(instance, request->cities.items[i])) {
            points.cities[p++] = request->cities.items[i];
        }
    }
    if (count <= MOST_TABULATED) {
        points.table =
            table_new(search, count, true, points.span_work + 3, points_measure, &points);
        points.span_work = count <= MOST_IN_CACHE ? 1.5 : 3;
    }
    return points;
}

/* The centres and the farthest point from them are one more than the groups, so two of them share
 * a group: their least distance is the bound. */
static double choose_centres(const Points *points, int *centres) {
    SCOPED double *nearest = SEARCH_ARRAY(points->search, double, points->count);
    int next = 0;
    for (int group = 0; group < points->request->groups; group++) {
        centres[group] = points->starts > 0 ? group : next;
        for (int p = 0; p < points->count; p++) {
            double span = points_span(points, centres[group], p);
            nearest[p] = group == 0 || span < nearest[p] ? span : nearest[p];
        }
        for (int p = 0; p < points->count; p++) {
            next = nearest[p] > nearest[next] ? p : next;
        }
        search_spend(points->search, (points->span_work + 3) * points->count);
    }
    return nearest[next];
}

double points_group_greedily(const Points *points, int *group_of) {
    const Request *request = points->request;
    SCOPED int *centres = SEARCH_ARRAY(points->search, int, request->groups);
    SCOPED int *filled = SEARCH_ARRAY(points->search, int, request->groups);
    double bound = choose_centres(points, centres);
    for (int p = 0; p < points->count; p++) {
        double least = INFINITY;
        for (int group = 0; group < request->groups; group++) {
            double span = points_span(points, p, centres[group]);
            if (span < least && (request->sizes == NULL || filled[group] < request->sizes[group])) {
                least = span;
                group_of[p] = group;
            }
        }
        filled[group_of[p]]++;
        search_spend(points->search, (points->span_work + 1) * request->groups);
    }
    return bound;
}

/* The fewest points that can be in the point's group. */
static int least_company(const Points *points, int point) {
    const Request *request = points->request;
    int least = points->count;
    for (int group = 0; group < request->groups; group++) {
        bool possible = point < points->starts ? group == point : !stays_alone(points, group);
        least = possible && request->sizes[group] < least ? request->sizes[group] : least;
    }
    return least;
}

double points_company_bound(const Points *points, double bound) {
    SCOPED double *spans = SEARCH_ARRAY(points->search, double, points->count);
    for (int p = 0, size = 0; p < points->count; p++) {
        size = p <= points->starts ? least_company(points, p) : size;
        int near = 0;
        int seen = 0;
        for (; seen < points->count && near < size; seen++) {
            spans[seen] = seen == p ? 0 : points_span(points, p, seen);
            near += spans[seen] <= bound;
        }
        if (near < size) {
            search_sort(points->search, spans, points->count);
            bound = spans[size - 1];
        }
        search_spend(points->search, (points->span_work + 1) * seen);
    }
    return bound;
}

static void fill_empty_groups(const Points *points, int *group_of, int *size) {
    for (int group = 0, p = 0; group < points->request->groups; group++) {
        if (size[group] == 0) {
            while (size[group_of[p]] < 2) {
                p++;
            }
            size[group_of[p]]--;
            group_of[p] = group;
            size[group] = 1;
        }
    }
}

bool points_report(const Points *points, int *group_of) {
    Search *search = points->search;
    const Request *request = points->request;
    int groups = request->groups;
    SCOPED int *size = SEARCH_ARRAY(search, int, groups);
    SCOPED int *place = SEARCH_ARRAY(search, int, groups);
    SCOPED int *solution = SEARCH_ARRAY(search, int, points->count + groups);
    for (int p = 0; p < points->count; p++) {
        size[group_of[p]]++;
    }
    fill_empty_groups(points, group_of, size);
    /* The places left over hold DEPOT. */
    for (int salesman = 0, at = 0; salesman < groups; salesman++) {
        int group = points->starts > 0 ? group_of[salesman] : salesman;
        place[group] = at;
        at += size[group] + 1;
    }
    for (int p = 0; p < points->count; p++) {
        solution[place[group_of[p]]++] = points->cities[p];
    }
    if (request->sizes != NULL && points->starts == 0) {
        size_classes_arrange(search, request, solution);
    }
    return search_report(search, solution, points->count + groups);
}
