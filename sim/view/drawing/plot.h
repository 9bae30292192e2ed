/* A figure of series: labelled axes, a marker and an interval at each point, and a legend. */
#ifndef SIM_VIEW_PLOT_H
#define SIM_VIEW_PLOT_H

#include "sim/base/alloc.h"
#include "sim/view/drawing/axis.h"
#include "sim/view/drawing/svg.h"

enum { PLOT_WIDTH = 520, PLOT_MARGIN = 12 };

typedef struct {
    double x;
    double y;
    double low,
        high; /* NAN where the interval is open: a bar then runs out, and a band ends at y */
} PlotPoint;

typedef struct {
    const char *name;
    Look look;
    LIST_OF(PlotPoint) points; /* by rising x */
} Series;

typedef struct {
    char *name;
    char *remark;
} PlotRow;

/* Borrows its headings and its series' names, and owns the rest. */
typedef struct {
    const char *heading;
    const char *subheading;
    Buffer x_label;
    Buffer y_label;
    Buffer note; /* under the legend */
    bool bare;   /* without the headings and the note */
    bool no_legend;
    Axis x, y;
    /* With rows, the figure lies on its side: y runs to the right, row i has the x from i to
     * i + 1, and points are not joined. */
    LIST_OF(PlotRow) rows;
    /* Each y holds until the next x, and only the last point has a marker. Beyond it a fine line
     * goes on to the edge. */
    bool steps;
    double shade_from, shade_to; /* a range of x to pick out, if the first is less */
    LIST_OF(Series) series;
} Plot;

void plot_add_row(Plot *plot, const char *name, const char *remark);
/* At the top of any figure of that width. Returns the y below them. */
double plot_draw_headings(Buffer *out, double width, const char *heading, const char *subheading);
/* Appends a whole SVG figure. */
void plot_draw(Buffer *out, const Plot *plot);
void plot_free(Plot *plot);

#endif
