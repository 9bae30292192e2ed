/* A report gives a measure, against a setting, for each contestant.
 *
 * statistics/ computes it, as the data of findings.h; presentation/ only shows that data. Titles,
 * names and sentences are safe on a terminal, but may hold users' text, so markup escapes them. */
#ifndef SIM_VIEW_REPORT_H
#define SIM_VIEW_REPORT_H

#include "sim/view/report/statistics/findings.h"

/* Fails if no run counts. The caller frees the report, whatever happens. */
bool report_build(Database *database, const ReportRequest *request, Report *report, Error *error);
void report_free(Report *report);

/* Those at the limits asked for, if there are any. */
const Groups *report_groups(const Report *report);

#endif
