/* The report's figures of ratios. Each function appends a whole SVG figure. */
#ifndef SIM_VIEW_FIGURES_H
#define SIM_VIEW_FIGURES_H

#include "sim/view/report/report.h"

typedef enum { AGAINST_SIZE, AGAINST_LIMIT } CurveKind;
typedef enum { PANEL_MEDIAN, PANEL_DECILE9 } Panel;

/* How many panels are worth drawing: none without two points to join, and only the median's where
 * no point has more than one instance. */
int figures_panel_count(const Curve *curve, CurveKind kind);
/* A curve's panels share their axes. */
void figures_draw_curve(Buffer *out, const Curve *curve, CurveKind kind, Panel panel);

/* Appends nothing if the group has no ratios. */
void figures_draw_ranking(Buffer *out, const ReportGroup *group);

#endif
