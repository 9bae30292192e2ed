/* A log in the terminal: a line for each event, and how things stand at one time.
 *
 * `agent` picks one agent, or all with NOBODY. */
#ifndef SIM_VIEW_TIMELINE_H
#define SIM_VIEW_TIMELINE_H

#include <stdio.h>

#include "sim/view/replay/playback.h"

void timeline_print_heading(const Playback *playback, int64_t run_id, FILE *stream);

/* Whether the latest event is his own, a message to him, a change of his route, the opening or
 * closing of a negotiation, or the end. */
bool timeline_concerns(const Playback *playback, int agent);
void timeline_print_event(const Playback *playback, FILE *stream);

/* The score and each agent's state, call and route, with all events up to `time` played. */
void timeline_print_standing(const Playback *playback, Duration time, int agent, FILE *stream);

#endif
