/* What the world tells a live agent. Every live chart's signals begin with these. */
#ifndef MECH_LIVE_NOTICES_H
#define MECH_LIVE_NOTICES_H

/* The first has the `order`. The rest tell a salesman his progress, with the deliveries or the bare
 * drive of the trip, or the deliveries struck from it, as `stops`. With pooling each stop stands
 * for a trip, and one that is struck for lack of room has a `number`. */
enum { NEW_ORDER, HAS_LEFT, HAS_TAKEN, FOUND_GONE, IS_IDLE, FIRST_OWN_SIGNAL };
#define NOTICE_NAMES "order", "left", "taken", "gone", "idle"

#endif
