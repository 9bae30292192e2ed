/* The part of a playback that follows a day: its orders, its salesmen on the road and its faults.
 */
#ifndef SIM_VIEW_DAY_EVENTS_H
#define SIM_VIEW_DAY_EVENTS_H

#include "sim/view/replay/playback.h"

void day_events_begin(Playback *playback);
void day_events_free(Playback *playback);

/* Takes the latest event, which is the run's end or of a kind that only days have. Returns what is
 * wrong with it, or NULL. */
const char *day_events_take(Playback *playback);

#endif
