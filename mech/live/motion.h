/* A salesman works through his list, one move at a time:
 *
 *   idle -> heading -> waiting -> delivering <-> serving -> free -> heading, or idle
 *
 * A wasted trip, or a changed list, leads from waiting to free. With pooling he heads for each
 * stop, and serves right after waiting. On roads a changed list ends his leg at the next node. */
#ifndef MECH_LIVE_MOTION_H
#define MECH_LIVE_MOTION_H

#include "mech/live/state.h"

void motion_open(Motion *motion, LiveDay *day, int salesman);
/* If he is to break down. */
void motion_await_breakdown(Motion *motion);
/* Because of that event. */
void motion_set_list(Motion *motion, const Stops *list, int cause);
/* Where and when he expects to be free, at the earliest now. */
Vehicle motion_vehicle(Motion *motion);
/* Once every order is gone. */
void motion_wind_down(Motion *motion);
/* At the run's end. Unless that cut him short, he then drives home. */
void motion_close(Motion *motion, bool goes_home);

#endif
