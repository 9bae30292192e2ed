/* How many orders the busiest pickups have had so far. */
#ifndef MECH_TEAMWORK_DEMAND_H
#define MECH_TEAMWORK_DEMAND_H

#include "sim/base/ints.h"

typedef struct {
    Ints pickups;
    Ints orders; /* by position in `pickups` */
    int total;
} Demand;

void demand_add(Demand *demand, int pickup);
void demand_assign(Demand *demand, const Demand *other);
void demand_free(Demand *demand);

#endif
