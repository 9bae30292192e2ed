/* Which runs are on the same instance, and which run of the baseline divides each. */
#ifndef SIM_VIEW_PAIRING_H
#define SIM_VIEW_PAIRING_H

#include "sim/base/alloc.h"
#include "sim/view/report/statistics/measure.h"
#include "sim/view/report/statistics/parameters.h"

/* A run's instance and repeat: what pairs it with another contestant's run. */
typedef struct {
    uint64_t instance;
    int repeat;
} Trial;

/* A run as it stood at a limit: its own, or a shorter one. */
typedef struct {
    Result *run;
    Setup setup; /* the run's, with that limit */
    Trial trial;
    double ratio;
    bool derived;
    bool gave_up;  /* its contestant did, in its group */
    bool borrowed; /* a baseline's run that joins a group without having been chosen for it */
} Observation;
typedef LIST_OF(Observation) Observations;

/* What all groups of a report have in common. */
typedef struct {
    Measure measure;
    char *recorded; /* the name of MEASURE_RECORDED, safe to show; owned */
    /* Of planners, then of live days, then NULL. All are NULL for the measure itself. */
    const char *baseline_names[3];
    const Setting *compare; /* or NULL */
    SettingList parameters; /* owned */
    SettingList shared;     /* by the runs of a group */
    SettingList varying;    /* among the chosen runs */
    SettingList by_file;    /* under --over source, those that may differ from file to file */
    SettingList by_day;     /* under --each, those that differ from day to day */
    SettingList pairing;    /* shared by a run and its baseline, apart from the limit */
    Observations baselines; /* by trial, pairing and limit, and then the latest first */
} Comparison;

int trial_compare(Trial a, Trial b);

void observations_sort(Observations *observations, SettingList list);
/* How many, from `start` on, agree in the settings by which they were sorted. */
int observations_alike(const Observations *sorted, int start, const SettingList *list);

/* Gives a mechanism's runs each value of a shared parameter that it lacks, so that they stand in
 * all of its groups. */
void pairing_spread(const Comparison *comparison, Observations *runs);

/* Fills in `pairing` and `baselines`, from all the results, chosen or not. The caller frees the
 * latter's items. */
void pairing_prepare(Comparison *comparison, Results *results);

Observation pairing_observe(const Comparison *comparison, Result *run, Duration limit);

/* Of the runs of the baseline `name` that pair with it, the latest with the shortest limit that is
 * at least its own; or NULL. */
Result *pairing_baseline(const Comparison *comparison, const char *name,
                         const Observation *observation);
/* The same for the baseline of its own kind of run. */
Result *pairing_own_baseline(const Comparison *comparison, const Observation *observation);

/* The shorter limit first, then the later run. */
int pairing_prefer(const Result *a, const Result *b);

#endif
