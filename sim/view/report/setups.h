/* A run's setup: all its settings but mechanism, instance and repeat. Reports keep setups apart,
 * and name them. */
#ifndef SIM_VIEW_SETUPS_H
#define SIM_VIEW_SETUPS_H

#include "sim/view/report/report.h"

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

/* The setting that is left out of a comparison or a name, because a curve varies it. */
typedef enum { VARY_NOTHING, VARY_SIZE, VARY_LIMIT } Varied;

/* A total order; 0 for the same setup. */
int setup_compare(const Result *a, const Result *b, Varied varied);

/* A total order in which 0 means that, at equal limits, one centre serves both runs. */
int setup_compare_pairing(const Result *a, const Result *b);

/* To be freed. Names the size, the limit and whatever is not at its default. */
char *setup_title(const Result *run, Varied varied, bool with_depot);

/* Every setting, by its option's name. */
ReportFacts setup_facts(const Result *run);

#endif
