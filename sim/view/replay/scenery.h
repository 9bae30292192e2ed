/* What stays the same while a page plays: the rules, the map, the agents and their statecharts. */
#ifndef SIM_VIEW_SCENERY_H
#define SIM_VIEW_SCENERY_H

#include "mech/world/record.h"

/* Appends them as fields of a JSON object, which pages/run.js describes. */
void scenery_write(Buffer *out, const Instance *instance, const RunRecord *record);

#endif
