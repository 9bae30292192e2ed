/* What a live agent knows, and all that he can do.
 *
 * He knows the map, the settings, his own vehicle and the orders that he is handed. He reacts to
 * one stimulus at a time: a notice from the world, a message, or one of his timers. What he does
 * takes effect at once, so an action that has to think calls live_solve last, and acts when it is
 * answered. */
#ifndef MECH_LIVE_REACTION_H
#define MECH_LIVE_REACTION_H

#include "mech/agents/agent.h"
#include "mech/live/notices.h"

const Rules *live_terms(const Agent *self);
/* A salesman's own, free at the earliest now. */
Vehicle live_vehicle(const Agent *self);
/* Any salesman's as his shift begins, for a mechanism that has a roster. */
Vehicle live_roster(const Agent *self, int salesman);
const Stops *live_list(const Agent *self);
bool live_has_taken(const Agent *self, const Order *order);

/* With pooling, the deliveries of what he has on board; else empty. */
const Stops *live_load(const Agent *self);
/* Fits a list to what he has done: it takes no order that he has taken, and delivers his live_load.
 */
void live_mend(const Agent *self, Stops *list);
/* Sets a salesman's list, mended so. Unless he pools, it must be a row of trips. */
void live_drive(Agent *self, const Stops *list);
/* Takes over what `content` points to. `to` may be EVERYBODY. `fields` is what the log says of it,
 * as for engine_send: NULL keeps a routine message out of the log. */
void live_send(Agent *self, int to, int signal, Message content, const char *fields);
/* An empty text for such fields, which lasts until he next acts. */
Buffer *live_fields(Agent *self);
/* He hears of no more orders. */
void live_ignore_orders(Agent *self);

/* He has a timer for each signal, as engine_arm describes. A time that has passed stands for now.
 */
void live_arm(Agent *self, int signal, Duration time);
/* Unless it is armed for an earlier time. */
void live_arm_by(Agent *self, int signal, Duration time);
void live_disarm(Agent *self, int signal);
/* For when it is armed, or NEVER. */
Duration live_alarm(const Agent *self, int signal);
/* One more timer, which cannot be disarmed. Takes over what `content` points to. */
void live_after(Agent *self, Duration delay, int signal, Message content);
/* In his chart, once the transition under way is taken. */
int live_state(const Agent *self);

/* A call that ends within the limit. `answered` gets NULL if it has found nothing by then. */
void live_solve(Agent *self, Request request, void (*answered)(Agent *self, const Ints *solution));

/* With a wage. He will be paid so much money if he takes that order. The day's salesmen are then
 * paid only such prices. */
void live_earn(Agent *self, const Order *order, double price);
/* He has accepted or refused one offer, of these orders. */
void live_count_offer(Agent *self, const Orders *orders, bool is_accepted);

/* Logs whom a salesman follows from now on. */
void live_note_switch(Agent *self, bool to_centre);

#endif
