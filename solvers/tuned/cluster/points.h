/* The cities of a clustering, numbered from 0, and groupings of them.
 *
 * A grouping gives each point a group. Its groups belong to no salesman yet: where sizes are
 * asked for, it has the right ones in any order.
 *
 * Own starts are the first points, in the salesmen's order. They count as infinitely far from each
 * other, so that every grouping has one in each group. A start's group has his salesman's size. */
#ifndef SOLVERS_TUNED_CLUSTER_POINTS_H
#define SOLVERS_TUNED_CLUSTER_POINTS_H

#include "solvers/tuned/table.h"

enum { NO_GROUP = -1 };

typedef struct {
    Search *search;
    const Instance *instance;
    const Request *request;
    int count;
    int starts;
    int *cities;      /* by point */
    Table table;      /* empty where that would be too large */
    double span_work; /* what points_span costs */
} Points;

Points points_new(Search *search, const Instance *instance, const Request *request);

double points_measure(const void *model, int a, int b);

/* The distance in the longer direction. */
static inline double points_span(const Points *points, int a, int b) {
    return points->table.cells != NULL ? points->table.cells[a * points->count + b]
                                       : points_measure(points, a, b);
}

/* Groups the points around the starts, or else around centres chosen farthest first, and returns a
 * lower bound. */
double points_group_greedily(const Points *points, int *group_of);

/* The least diameter, from `bound` up, at which every point has company enough for a group. */
double points_company_bound(const Points *points, double bound);

/* Reports a grouping, after giving a point to each empty group. True if it is the best so far. */
bool points_report(const Points *points, int *group_of);

#endif
