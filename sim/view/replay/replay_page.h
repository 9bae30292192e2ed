/* One run as a self-contained page that plays its log. pages/run.js describes the data in it. */
#ifndef SIM_VIEW_REPLAY_PAGE_H
#define SIM_VIEW_REPLAY_PAGE_H

#include "mech/world/record.h"

/* Appends the whole page. Fails on a damaged log. */
bool replay_page_write(Buffer *out, const Instance *instance, const RunRecord *record,
                       Error *error);

#endif
