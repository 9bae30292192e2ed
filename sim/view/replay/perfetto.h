/* A log in the Trace Event Format, which Perfetto and chrome://tracing open.
 *
 * Each agent is a thread. A solver call is a slice, a message is a flow between two slices of no
 * length, and the score is a counter. A day has threads for its negotiations and its vehicles.
 * Slices on the critical path also have the category "critical". */
#ifndef SIM_VIEW_PERFETTO_H
#define SIM_VIEW_PERFETTO_H

#include "sim/view/replay/survey.h"

/* Appends a whole file for that part of the log. Fails on a damaged log. */
bool perfetto_write(Buffer *out, const Instance *instance, const RunRecord *record, Part part,
                    Error *error);

#endif
