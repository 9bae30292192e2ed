/* The steps of report_build, in their order. */
#ifndef SIM_VIEW_REPORT_PARTS_H
#define SIM_VIEW_REPORT_PARTS_H

#include "sim/view/report/report_build.h"
#include "sim/view/report/run_sets.h"

typedef struct {
    Database *database;
    const ReportRequest *request;
    Report *report;
    RunSet centres;
    bool names_depots; /* titles need them, to tell setups apart */
} ReportJob;

/* `sets` holds the runs of each setup. */
void report_add_groups(const ReportJob *job, const RunSets *sets);
void report_add_size_curves(const ReportJob *job);
bool report_add_limit_curves(const ReportJob *job, Error *error);
/* Also warns of runs that were made under unlike conditions. */
void report_add_provenance(const ReportJob *job);

/* The mechanism's series, which is added if it is new. */
CurveSeries *curve_series(Curve *curve, const char *mechanism);
/* Adds a point at `x` to every series of the curve, and a series for each new mechanism. */
void curve_add_column(Curve *curve, double x, const ReportRows *rows);

/* Of a curve against the limit. */
Crossover crossover_find(const Curve *curve);

#endif
