/* Where an idle salesman waits: at a pickup that has had many orders, is near, and has few others
 * waiting there, as far as he has heard. */
#ifndef MECH_TEAMWORK_RESTING_H
#define MECH_TEAMWORK_RESTING_H

#include "mech/teamwork/roster.h"

static inline bool salesmen_move_idle(const Agent *self) {
    return self->settings->idle == IDLE_MOVE && live_terms(self)->has_pickups;
}

/* It may be where he is. */
int resting_place(const Agent *self, const Demand *demand);

#endif
