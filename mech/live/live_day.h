/* A live day: agents who last all day, in a world of orders, moving salesmen and a radio.
 *
 * The world knows nothing of mechanisms. It tells agents what notices.h lists, and does what their
 * lists say. docs/live-days.md states its laws. */
#ifndef MECH_LIVE_LIVE_DAY_H
#define MECH_LIVE_LIVE_DAY_H

#include "mech/agents/mechanism.h"
#include "mech/world/world.h"

RunStatus live_day_run(World *world, const Mechanism *mechanism, const Instance *instance);

#endif
