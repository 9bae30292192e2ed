/* The channel, which alone decides whether a message arrives, and the spells offline. */
#ifndef MECH_LIVE_RADIO_H
#define MECH_LIVE_RADIO_H

#include "mech/live/state.h"

/* `on_online` is called for an agent whose spell has ended. */
void radios_open(LiveDay *day, void (*on_online)(LiveDay *day, int agent));
void radios_close(const LiveDay *day);
/* Opens or closes an agent's outage, after he has come on shift or left it. */
void radio_note_outage(LiveDay *day, int agent);
/* Whether range and loss let an announcement through to him now. */
bool radio_hears_beacon(const LiveDay *day, int agent);
/* Where he is now. It needs coordinates. */
Position radio_position(const LiveDay *day, int agent);

#endif
