/* A figure of curves: labelled axes, a marker and an interval at each point, and a legend. */
#ifndef SIM_VIEW_PLOT_H
#define SIM_VIEW_PLOT_H

#include "sim/view/drawing/axis.h"
#include "sim/view/drawing/svg.h"

enum { PLOT_WIDTH = 520, PLOT_MARGIN = 12 };

typedef struct {
    double x;
    double y;
    double low, high; /* NAN for no interval */
} PlotPoint;

typedef struct {
    const char *name; /* of a mechanism, which gives it its look */
    struct {
        PlotPoint *items; /* by rising x */
        int count;
        int capacity;
    } points;
} Series;

/* Borrows its strings and owns its series. */
typedef struct {
    const char *heading;
    const char *subheading;
    const char *x_label;
    const char *y_label;
    const char *note; /* under the legend; may be "" */
    Axis x, y;
    /* Each y holds until the next x, and only the last point has a marker. Beyond it a fine line
     * goes on to the edge. */
    bool steps;
    double shade_from, shade_to; /* a range of x to pick out, if the first is less */
    struct {
        Series *items;
        int count;
        int capacity;
    } series;
} Plot;

/* Appends a whole SVG figure. */
void plot_draw(Buffer *out, const Plot *plot);
void plot_free(Plot *plot);

/* For figures of other kinds. The first returns the y below the headings; the second draws grid
 * lines from `top` to `foot`, with the ticks' labels and `label` below, and returns the y there. */
double plot_draw_headings(Buffer *out, const char *heading, const char *subheading);
double plot_draw_x_axis(Buffer *out, const Axis *x, double top, double foot, const char *label);

#endif
