/* Runs, agents and events in words, the same in the terminal, in traces and on pages.
 *
 * All that is appended is valid UTF-8 without control characters, whatever the log holds. */
#ifndef SIM_VIEW_WORDING_H
#define SIM_VIEW_WORDING_H

#include "sim/view/replay/playback.h"

typedef struct {
    char text[24];
} AgentName;

/* "salesman 3", "CA", or "" for NOBODY. */
AgentName wording_agent(int agent);
/* The same with the name that his file gave him, cut short if it is long: "salesman 3 (Ana)". */
void wording_named_agent(Buffer *out, const Instance *instance, int agent);

/* "auction_b on polar, n = 37, m = 4" */
void wording_run(Buffer *out, const Instance *instance, const RunSummary *summary);
/* A sentence that warns of computed positions, or "". */
const char *wording_positions(const Instance *instance);

/* What the latest event's agent did, without his name: "tells CA offer: city 5". */
void wording_event(Buffer *out, const Playback *playback);

#endif
