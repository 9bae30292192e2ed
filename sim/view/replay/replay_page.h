/* One run as a self-contained page that plays its log. pages/run.js describes the data in it. */
#ifndef SIM_VIEW_REPLAY_PAGE_H
#define SIM_VIEW_REPLAY_PAGE_H

#include "sim/view/replay/survey.h"

/* Appends a whole page for that part of the log, which is not empty. Fails on a damaged log. */
bool replay_page_write(Buffer *out, const Instance *instance, const RunRecord *record, Part part,
                       Error *error);

#endif
