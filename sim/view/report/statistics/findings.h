/* What a report is asked, and what it finds. */
#ifndef SIM_VIEW_FINDINGS_H
#define SIM_VIEW_FINDINGS_H

#include "sim/view/report/statistics/curve.h"
#include "sim/view/report/statistics/shorter_limits.h"
#include "sim/view/report/statistics/winners.h"
#include "sim/view/table.h"
#include "store/rows.h"

typedef struct {
    const char *database_path;
    Buffer condition;    /* SQL on the view `runs` */
    Buffer in_any_study; /* the same without its choice of a study; empty if it has none */
    Measure measure;
    Buffer recorded;  /* the name of MEASURE_RECORDED */
    Buffer baseline;  /* a mechanism; empty for the centre */
    bool no_baseline; /* the measure itself is wanted */
    bool over_source; /* each file is one instance */
    /* The names of settings or parameters, or NULL. */
    const char *x; /* NULL for each that varies */
    const char *y; /* with `x`: maps are wanted in place of curves */
    const char *compare;
    Limits limits;         /* at which to read the runs; none for their own */
    bool all_limit_curves; /* with no `x`: also those of runs that all had one limit */
} ReportRequest;

/* Borrows its request. */
typedef struct {
    const ReportRequest *request;
    const Setting *x, *y; /* as the request names them */
    Results results;
    Comparison comparison;
    Groups groups;    /* of the runs as they were made */
    Groups at_limits; /* of the same, read at other limits */
    Curves curves;
    WinnerMaps maps;
    LIST_OF(char *) warnings;
    Table provenance;
} Report;

#endif
