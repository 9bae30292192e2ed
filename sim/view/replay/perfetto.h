/* A log in the Trace Event Format, which Perfetto and chrome://tracing open.
 *
 * Each agent is a thread. A solver call is a slice, a message is a flow between two slices of no
 * length, and the total is a counter. Slices on the critical path have the category "critical". */
#ifndef SIM_VIEW_PERFETTO_H
#define SIM_VIEW_PERFETTO_H

#include "mech/world/record.h"

/* Appends the whole file. Fails on a damaged log. */
bool perfetto_write(Buffer *out, const Instance *instance, const RunRecord *record, Error *error);

#endif
