/* Where cities stand in a picture. Nothing here bears on a distance or a result. */
#ifndef SIM_VIEW_LAYOUT_H
#define SIM_VIEW_LAYOUT_H

#include "sim/view/drawing/point.h"
#include "solvers/problem/instance.h"

/* Whether the cities are places on the Earth. */
bool layout_is_geographic(const Instance *instance);

/* A point per city, x to the east and y to the north: longitude and latitude in decimal degrees
 * on the Earth, else the cities' own positions, else positions computed to fit the distances. The
 * caller frees them. */
Point *layout_positions(const Instance *instance);

/* The same, projected and scaled for drawing: y grows downwards, the cities fill the box from
 * (0, 0) to (width, height), and the longer side is 1 unless all stand on one spot. */
typedef struct {
    Point *points;
    double width, height;
    double girth; /* the width of 360 degrees of longitude; 0 in a plane */
} Layout;

Layout layout_new(const Instance *instance);
void layout_free(Layout *layout);

#endif
