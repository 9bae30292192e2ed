/* Groups at limits at which nobody need have run, read from the progress of longer runs. */
#ifndef SIM_VIEW_SHORTER_LIMITS_H
#define SIM_VIEW_SHORTER_LIMITS_H

#include "sim/view/report/statistics/group.h"

typedef LIST_OF(Duration) Limits;

/* `runs` differ in no condition but the limit and the compared one, and the results' progress is
 * loaded. With no limits `asked`, these are the runs' own, and round ones where those are sparse.
 */
void shorter_limits_add_groups(Groups *groups, const Comparison *comparison,
                               const Observation *runs, int count, const Limits *asked);

#endif
