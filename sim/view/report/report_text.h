/* A report on stdout. `at_limits` says that the user asked for limits of his own. */
#ifndef SIM_VIEW_REPORT_TEXT_H
#define SIM_VIEW_REPORT_TEXT_H

#include "sim/view/report/report.h"
#include "store/rows.h"

void report_print(const Report *report, bool at_limits);

/* For programs: a row for each group and mechanism, or for each point of the curves against the
 * limit. Those curves must have rankings. */
void report_give_rows(const Report *report, bool at_limits, const RowSink *sink);

#endif
