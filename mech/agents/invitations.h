/* How salesmen without a centre come to meet in pairs, one meeting at a time.
 *
 * Crossing invitations are settled by age. An invitation waits for a guest who is in a meeting, or
 * whose own invitation is younger. A guest whose own is older answers `busy`, and says `free` once
 * that has been answered. So waiting leads only to younger invitations and cannot go round in a
 * circle; nobody retries until something has moved; and a refused host keeps his age, so that he
 * comes to be the oldest.
 *
 * A mechanism that uses this has these signals first. */
#ifndef MECH_AGENTS_INVITATIONS_H
#define MECH_AGENTS_INVITATIONS_H

#include "mech/agents/agent.h"

enum { INVITE, BUSY, FREE, INVITATION_SIGNALS };
#define INVITATION_SIGNAL_NAMES "invite", "busy", "free"

/* Whether `guest` has not said that he is busy. */
bool invitation_is_welcome(const Agent *self, int guest);
void invitation_send(Agent *self, int guest, Message content);
/* For any answer but `busy`. */
void invitation_end(Agent *self);

Guard is_younger;
Action refuse;
Action note_busy;
Action note_free;

/* The rows for a host's states before he has invited anybody, and while he awaits the answer. */
#define INVITATION_TRANSITIONS(idle, inviting)                                                     \
    TRANSITION(idle, FREE, NULL, note_free, idle),                                                 \
        TRANSITION(inviting, INVITE, is_younger, refuse, inviting),                                \
        TRANSITION(inviting, BUSY, NULL, note_busy, idle)

#endif
