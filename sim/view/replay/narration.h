/* Events in words. All that is appended is valid UTF-8 without control characters, whatever the
 * log holds. */
#ifndef SIM_VIEW_NARRATION_H
#define SIM_VIEW_NARRATION_H

#include "sim/view/replay/playback.h"

/* What the latest event's agent did, without his name: "sends 'offer' to CA: city 5". `authority`
 * is what to call the central authority. */
void narration_of_event(Buffer *out, const Playback *playback, const char *authority);

#endif
