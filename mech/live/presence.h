/* The starting and ending of a live day's agents. */
#ifndef MECH_LIVE_PRESENCE_H
#define MECH_LIVE_PRESENCE_H

#include "mech/live/state.h"

void presence_start(LiveDay *day, int agent);
/* Unless he has ended already. */
void presence_end(LiveDay *day, int agent);

#endif
