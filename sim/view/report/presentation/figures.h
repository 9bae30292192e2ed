/* A report's figures of quantiles and of winners. Each function appends a whole SVG figure, or
 * nothing where there is nothing to draw. A `bare` one has no title and no caption. */
#ifndef SIM_VIEW_FIGURES_H
#define SIM_VIEW_FIGURES_H

#include "sim/view/drawing/look.h"
#include "sim/view/report/presentation/tables.h"
#include "sim/view/wording.h"

/* It takes two points, and for the decile two instances. A curve's figures share their axes. */
void figures_draw_curve(Buffer *out, const Curve *curve, Quantile quantile, bool bare);
void figures_draw_ranking(Buffer *out, const Group *group, bool bare);
void figures_draw_winners(Buffer *out, const WinnerMap *map, bool bare);

/* Appends a sentence, and says so, if the group has too few instances for its tests. */
bool figures_warn(Buffer *note, const Group *group);
/* Of an axis. */
Phrase figures_label(const Setting *setting);
Look figures_look(const Contestant *contestant);

#endif
