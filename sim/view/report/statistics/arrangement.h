/* Which conditions keep a report's runs apart, and which of them its request names. */
#ifndef SIM_VIEW_ARRANGEMENT_H
#define SIM_VIEW_ARRANGEMENT_H

#include "sim/view/report/statistics/findings.h"

/* Fills in the report's `x` and `y`, and its comparison up to `by_day`. Each of the runs then has
 * the conditions of its group, and is repeated if it stands in several. */
bool arrangement_make(Report *report, Observations *runs, Error *error);

#endif
