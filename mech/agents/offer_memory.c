#include "mech/agents/offer_memory.h"

#include <string.h>

typedef struct {
    int peers; /* how many others it has been offered to */
    bool to[]; /* by salesman; the owner's own entry means nothing */
} OfferedCity;

struct OfferMemory {
    int n;
    int m;
    OfferedCity *cities[]; /* by city; NULL for one offered to nobody */
};

static void free_memory(void *notes) {
    offer_memory_forget_all(notes);
}

OfferMemory *offer_memory_of(const Agent *self) {
    size_t size = sizeof(OfferMemory) + (size_t)agent_instance(self)->n * sizeof(OfferedCity *);
    OfferMemory *memory = agent_notes(self, size, free_memory);
    *memory = (OfferMemory){agent_instance(self)->n, self->salesmen};
    return memory;
}

bool offer_memory_has(const OfferMemory *memory, int city, int peer) {
    const OfferedCity *offered = memory->cities[city];
    if (offered == NULL) {
        return false;
    }
    return peer == EVERYONE ? offered->peers == memory->m - 1 : offered->to[peer];
}

void offer_memory_add(OfferMemory *memory, int city, int peer) {
    if (memory->cities[city] == NULL) {
        memory->cities[city] = alloc_zeroed(1, sizeof(OfferedCity) + (size_t)memory->m);
    }
    OfferedCity *offered = memory->cities[city];
    if (peer == EVERYONE) {
        memset(offered->to, true, (size_t)memory->m);
        offered->peers = memory->m - 1;
    } else if (!offered->to[peer]) {
        offered->to[peer] = true;
        offered->peers++;
    }
}

void offer_memory_forget_city(OfferMemory *memory, int city) {
    free(memory->cities[city]);
    memory->cities[city] = NULL;
}

void offer_memory_forget_peer(OfferMemory *memory, int peer) {
    for (int city = 0; city < memory->n; city++) {
        if (offer_memory_has(memory, city, peer)) {
            memory->cities[city]->to[peer] = false;
            memory->cities[city]->peers--;
        }
    }
}

void offer_memory_forget_all(OfferMemory *memory) {
    for (int city = 0; city < memory->n; city++) {
        offer_memory_forget_city(memory, city);
    }
}
