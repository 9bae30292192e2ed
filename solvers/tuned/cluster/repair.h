/* Local search for a grouping within a given diameter.
 *
 * Points that conflict leave their groups and queue. Each in turn joins the group where it evicts
 * the least weight, and the evicted queue. A point grows heavier whenever it is evicted, so the
 * awkward points settle and the easy ones make room. */
#ifndef SOLVERS_TUNED_CLUSTER_REPAIR_H
#define SOLVERS_TUNED_CLUSTER_REPAIR_H

#include "sim/base/random.h"
#include "solvers/tuned/cluster/points.h"

/* Changes the grouping `group_of` until it is within `diameter`, or gives up after `effort` work
 * and leaves it incomplete. Writes how often each point was evicted. */
bool cluster_repair(const Points *points, double diameter, double effort, Random *random,
                    int *group_of, int *evictions);

#endif
