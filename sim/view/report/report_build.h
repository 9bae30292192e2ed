/* From a database to a Report. */
#ifndef SIM_VIEW_REPORT_BUILD_H
#define SIM_VIEW_REPORT_BUILD_H

#include "sim/view/report/report.h"

typedef REPORT_LIST(Duration) Limits;

typedef struct {
    const char *database_path; /* for the provenance */
    const char *condition;     /* SQL on the view `runs` */
    const char *in_any_study;  /* the same without its choice of a study; NULL if it has none */
    Limits limits;             /* for the curves; with none, the runs' own and some shorter ones */
    bool thorough_curves;      /* whether curves against the limit get intervals and rankings */
} ReportRequest;

/* Fails if no run counts. The caller frees the report, whatever happens. */
bool report_build(Database *database, const ReportRequest *request, Report *report, Error *error);

#endif
