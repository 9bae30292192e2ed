/* mtsp_s as set partitioning: column generation and cuts give a bound, and then the few routes
 * that can be in a better plan are listed for a MILP. It is fastest where routes are short. */
#ifndef SOLVERS_TUNED_SIZED_PARTITION_H
#define SOLVERS_TUNED_SIZED_PARTITION_H

#include "solvers/tuned/sized/problem.h"

typedef struct SizedPartition SizedPartition;

SizedPartition *sized_partition_new(Sized *sized);
void sized_partition_delete(SizedPartition *model);

/* Works on the proof for about `effort`. Returns false if the routes are too many for memory, so
 * that only a better plan can take it further. */
bool sized_partition_advance(SizedPartition *model, double effort);

#endif
