/* Those who have replied to whoever decides. They are kept in the order of their numbers, so a
 * decision does not depend on who replied first. {0} is the empty list. */
#ifndef MECH_AGENTS_PARTIES_H
#define MECH_AGENTS_PARTIES_H

#include "mech/agents/message.h"

/* One who has replied, and what the outcome holds for him. */
typedef struct {
    Message reply;
    Ints award;
    double gain;
} Party;

typedef LIST_OF(Party) Parties;

/* Copies a reply, in place of its sender's last one. He is awarded the city that he offers. */
void parties_enter(Parties *parties, const Message *reply);
void parties_free(Parties *parties);

/* Awards him just that city, or nothing for NO_CITY. */
void party_award(Party *party, int city, double gain);

#endif
