/* A live day: agents who last all day, in a world of orders, vans and a channel.
 *
 * The world knows nothing of mechanisms. It tells agents what reaction.h lists, and does what their
 * lists say. docs/live-days.md states its laws. */
#ifndef MECH_LIVE_LIVE_DAY_H
#define MECH_LIVE_LIVE_DAY_H

#include "mech/agents/mechanism.h"
#include "mech/world/world.h"

RunStatus live_day_run(World *world, const Mechanism *mechanism, const Instance *instance);

Rules live_rules(const Settings *settings, const Instance *instance);
/* A salesman's shift, with the speed and the capacity that hold for him. */
Shift live_shift(const Settings *settings, const Instance *instance, int salesman);
/* The distance that a message has to carry. */
double live_straight_line(const Instance *map, City from, City to);
/* In seconds: the mean wait of the record's visits, a missed one as twice the patience. */
double live_score(const RunRecord *record, const Instance *instance);

#endif
