/* What a live agent is told, and all that he can do.
 *
 * He reacts to one stimulus at a time: a notice from the world, a message, or one of his timers.
 * What he does takes effect at once, so an action that has to think calls live_solve last, and acts
 * when it is answered. */
#ifndef MECH_LIVE_REACTION_H
#define MECH_LIVE_REACTION_H

#include "mech/agents/agent.h"

/* The world's notices, with which every live chart's signals begin. The first has the order as its
 * `city`. The rest tell a salesman his progress, with the trip or the struck orders as `cities`. */
enum { NEW_ORDER, HAS_LEFT, HAS_TAKEN, FOUND_GONE, IS_IDLE, FIRST_OWN_SIGNAL };
#define NOTICE_NAMES "order", "left", "taken", "gone", "idle"

const Rules *live_terms(const Agent *self);
/* A salesman's own, free at the earliest now. */
Vehicle live_vehicle(const Agent *self);
const Ints *live_list(const Agent *self);

/* NULL if he may set this list, or else what is wrong, as from list_fault. */
const char *live_list_fault(const Agent *self, const Ints *list);
/* Sets a salesman's list, less the orders that he has taken. An impossible one is a mistake. */
void live_drive(Agent *self, const Ints *list);
/* Takes over what `content` points to. `to` may be EVERYBODY. `fields` is what the log says of it,
 * as for engine_send: NULL keeps a routine message out of the log. */
void live_send(Agent *self, int to, int signal, Message content, const char *fields);
/* A timer, which cannot be stopped. Takes over what `content` points to. */
void live_after(Agent *self, Duration delay, int signal, Message content);
/* A call that ends within the limit. `answered` gets NULL if it has found nothing by then. */
void live_solve(Agent *self, Request request, void (*answered)(Agent *self, const Ints *solution));
/* Logs whom a salesman follows from now on. */
void live_note_switch(Agent *self, bool to_centre);

#endif
