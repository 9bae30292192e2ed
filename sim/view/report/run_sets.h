/* Sets of runs, as a report sorts and pairs them. A set borrows its runs. */
#ifndef SIM_VIEW_RUN_SETS_H
#define SIM_VIEW_RUN_SETS_H

#include "sim/view/report/setups.h"

typedef REPORT_LIST(Result *) RunSet;

bool run_is_centre(const Result *run);

void run_set_add(RunSet *runs, Result *run);

/* By mechanism, then pairing, then limit, and then the latest first. Each run is kept once. */
void run_set_sort(RunSet *runs);

/* A sorted set of the chosen runs for each setup, in the order of the setups. */
typedef REPORT_LIST(RunSet) RunSets;
RunSets run_sets_by_setup(const Results *results, Varied varied);
void run_sets_free(RunSets *sets);

/* All centres, chosen or not, sorted. */
RunSet run_set_of_centres(const Results *results);

/* Of the centres that pair with `run`, the position of the latest one with the shortest limit that
 * is at least `limit`; or -1. */
int run_set_find_centre(const RunSet *centres, const Result *run, Duration limit);

#endif
