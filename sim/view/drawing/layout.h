/* Where cities and streets stand in a picture. Nothing here bears on a distance or a result. */
#ifndef SIM_VIEW_LAYOUT_H
#define SIM_VIEW_LAYOUT_H

#include "sim/base/ints.h"
#include "sim/view/drawing/point.h"
#include "solvers/problem/instance.h"

/* Whether the cities are places on the Earth. */
bool layout_is_geographic(const Instance *instance);

/* Whether it lies on roads whose nodes have positions. Other roads are drawn as a matrix is. */
bool layout_has_streets(const Instance *instance);
/* How many sites are drawn: the cities, and then the nodes of any streets. */
int layout_count(const Instance *instance);

/* A point per site, x to the east and y to the north: longitude and latitude in decimal degrees
 * on the Earth, else the cities' own positions, else positions computed to fit the distances. The
 * caller frees them. */
Point *layout_positions(const Instance *instance);

/* The same, projected and scaled for drawing: y grows downwards, the cities and the streets near
 * them fill the box from (0, 0) to (width, height), and the longer side is 1 unless all stand on
 * one spot. */
typedef struct {
    Point *points;
    double width, height;
    double girth; /* the width of 360 degrees of longitude; 0 in a plane */
} Layout;

Layout layout_new(const Instance *instance);
void layout_free(Layout *layout);

/* The two ends of each street in the box, once for both its directions. The caller frees them. */
Ints layout_streets(const Instance *instance, const Layout *layout);
/* Which of a node's arcs leads to the other node, counting from 0; or -1. */
int layout_exit(const Roads *roads, int from, int to);

#endif
