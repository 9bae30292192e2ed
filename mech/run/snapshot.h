/* The instance that one of a day's negotiations is about.
 *
 * City 0 is the depot, and cities 1 to m are the salesmen's starts: where each will next be free.
 * The orders follow, numbered so that city order is the order in which each would visit his. */
#ifndef MECH_RUN_SNAPSHOT_H
#define MECH_RUN_SNAPSHOT_H

#include "mech/run/fleet.h"

typedef struct {
    Instance *instance;
    Ints numbers; /* each city's number in the day */
} Snapshot;

/* Of this moment. Each of `new_orders` goes to its first owner, after what he has ahead of him. */
Snapshot snapshot_take(const Fleet *fleet, const Ints *new_orders);
void snapshot_free(Snapshot *snapshot);

#endif
