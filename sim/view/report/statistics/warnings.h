/* What the reader of a report should know before he trusts it. */
#ifndef SIM_VIEW_WARNINGS_H
#define SIM_VIEW_WARNINGS_H

#include "sim/view/report/statistics/findings.h"

/* Takes users' text, and makes it safe to show. */
void warnings_add(Report *report, const char *format, ...) PRINTF_LIKE(2, 3);

/* Of runs that were left out, and of questions that the runs cannot answer. */
void warnings_of_statistics(Report *report);
/* Of runs made on unlike hosts or by unlike versions. Also fills in the provenance. */
void warnings_of_origins(Report *report, const Observations *runs);
/* Of runs that `--study` hides, though the study may rely on them. */
bool warnings_of_study(Report *report, Database *database, Error *error);

#endif
