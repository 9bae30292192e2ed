/* Testing every pair of a group's contestants, and what follows from the tests. */
#ifndef SIM_VIEW_RANKING_H
#define SIM_VIEW_RANKING_H

#include "sim/view/report/statistics/group.h"

/* Puts the best of each group first, and sets all that follows from the tests. */
void ranking_make(Groups *groups);

/* With fewer instances, none of so many tests can show a difference. */
int ranking_fewest_instances(int pairs);
/* Whether the group has fewer than that. */
bool ranking_lacks_instances(const Group *group);
/* The share by which the other is worse, on the median instance. */
double ranking_excess(const PairTest *test);

/* "≫", ">", "≈", "<" or "≪"; "?" if the two share no instance. */
const char *ranking_sign(const Contestant *a, const Contestant *b);

extern const char *const standing_names[];

#endif
