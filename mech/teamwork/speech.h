/* When an agent speaks, what he says, and how he takes in what others say.
 *
 * A message is a bulletin: his status and, where links can fail, all else that he knows. Under
 * faults he repeats his news, passes on that of others, answers one who has been silent, and speaks
 * once a heartbeat. In a crowd he passes on only the latest facts between heartbeats, and none once
 * he has heard a few others do so.
 */
#ifndef MECH_TEAMWORK_SPEECH_H
#define MECH_TEAMWORK_SPEECH_H

#include "mech/teamwork/roster.h"

/* What an agent does with news. */
typedef struct {
    /* NULL if he cares only for the orders of his list. */
    void (*on_order)(Agent *self, const Order *order);
    /* Of a salesman. `old` may be NULL. */
    void (*on_status)(Agent *self, const Status *old, const Status *status);
} Listener;

/* The status that he has last made, or NULL. */
static inline const Status *speech_last(const Agent *self) {
    return roster_peer(self, self->id)->status;
}

/* His next status, for him to fill in and then hand to one of the next three. */
Status *speech_draft(Agent *self);
/* Sends it as news, with that signal and those fields for the log. */
void speech_tell(Agent *self, Status *status, int signal, int to, const char *fields);
/* Sends it with no news. */
void speech_answer(Agent *self, Status *status, int to);
/* The central authority sends it with a list, which she hands over too. */
void speech_tell_list(Agent *self, Status *status, Status *list, const char *fields);

/* Has him speak in a moment. */
void speech_soon(Agent *self);
/* For the timers TIME_TO_SPEAK and HEARTBEAT: whether he is to answer now. */
bool speech_is_due(Agent *self, int timer);

/* Takes a bulletin in. Returns whether he should answer its sender at once, who is new to him. */
bool speech_hear(Agent *self, const Message *message, const Listener *listener);
/* The same for the notice of an order. */
void speech_hear_order(Agent *self, const Message *message, const Listener *listener);
/* When he, or one whom he hears by any way, was last in range of the orders or bound there. */
Duration speech_in_range(const Agent *self);
/* When the newest order that he has heard of was placed. */
Duration speech_newest_order(const Agent *self);

#endif
