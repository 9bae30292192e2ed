/* Which runs are on the same instance, and which run of the baseline divides each. */
#ifndef SIM_VIEW_PAIRING_H
#define SIM_VIEW_PAIRING_H

#include "sim/view/report/statistics/group.h"

/* Fills in `pairing` and `baselines`, from all the results, chosen or not. The caller frees the
 * latter's items. */
void pairing_prepare(Comparison *comparison, Results *results);

Observation pairing_observe(const Comparison *comparison, Result *run, Duration limit);

/* Of the baseline's runs that pair with it, the latest with the shortest limit that is at least
 * its own; or NULL. */
Result *pairing_baseline(const Comparison *comparison, const Observation *observation);

/* The shorter limit first, then the later run. */
int pairing_prefer(const Result *a, const Result *b);

#endif
