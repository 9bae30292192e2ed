/* A plan drawn on the map of its cities. */
#ifndef SIM_VIEW_MAP_H
#define SIM_VIEW_MAP_H

#include "mech/world/record.h"
#include "sim/view/drawing/svg.h"

#define MAP_STREETS "#d0d0d0"

/* The places that a route goes through: its cities, after the depot unless he has his own start,
 * and before it unless he may end anywhere. In a live day, the ends of the legs that he finished.
 * On streets, the nodes on the way stand between them. The caller frees these sites. */
Ints map_way(const Instance *instance, const RunRecord *record, int salesman);
/* A sentence that explains a map's signs. */
const char *map_key(const Instance *instance);

/* The height at which the cities fill `width`, within the bounds of a pleasing shape. */
double map_height(const Layout *layout, double width);

/* Draws the streets, the routes, the cities and the depot in the box of `size` whose top left is
 * `corner`. */
void map_draw(Buffer *out, const Instance *instance, const Layout *layout, const RunRecord *record,
              Point corner, Point size);

/* Draws each salesman's look and name and, unless `record` is NULL, the length of his route;
 * nothing if they are too many. Returns the y of the legend's foot. */
double map_legend(Buffer *out, const Instance *instance, const RunRecord *record, Point at,
                  double width);

/* Appends a whole SVG figure of a run's plan, with the cities' names where they fit and a legend
 * of the routes' lengths. */
void map_figure(Buffer *out, const Instance *instance, const RunRecord *record);

#endif
