/* Which cities one salesman has offered to whom. A `peer` is another salesman, or EVERYONE: all
 * the others. */
#ifndef MECH_AGENTS_OFFER_MEMORY_H
#define MECH_AGENTS_OFFER_MEMORY_H

#include "mech/agents/agent.h"

enum { EVERYONE = -1 };

typedef struct OfferMemory OfferMemory;

OfferMemory *offer_memory_of(const Agent *self);

bool offer_memory_has(const OfferMemory *memory, int city, int peer);
void offer_memory_add(OfferMemory *memory, int city, int peer);

void offer_memory_forget_city(OfferMemory *memory, int city);
/* For one salesman, not EVERYONE. */
void offer_memory_forget_peer(OfferMemory *memory, int peer);
void offer_memory_forget_all(OfferMemory *memory);

#endif
