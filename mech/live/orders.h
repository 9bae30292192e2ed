/* A live day's orders: each is placed, then heard of, and gone once it is taken or past its
 * deadline.
 */
#ifndef MECH_LIVE_ORDERS_H
#define MECH_LIVE_ORDERS_H

#include "mech/live/state.h"

void orders_open(LiveDay *day);
void orders_close(LiveDay *day);
/* Tells an agent of those that he has not heard of, if he can hear now. */
void orders_tell(LiveDay *day, int agent);

#endif
