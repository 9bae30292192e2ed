#include "mech/agents/parties.h"

#include <string.h>

#include "sim/base/alloc.h"

static void clear_party(Party *party) {
    message_clear(&party->reply);
    ints_free(&party->award);
}

void parties_enter(Parties *parties, const Message *reply) {
    int at = parties->count;
    while (at > 0 && parties->items[at - 1].reply.from >= reply->from) {
        at--;
    }
    if (at < parties->count && parties->items[at].reply.from == reply->from) {
        clear_party(&parties->items[at]);
    } else {
        APPEND(parties, (Party){0});
        memmove(&parties->items[at + 1], &parties->items[at],
                (size_t)(parties->count - 1 - at) * sizeof(Party));
    }
    parties->items[at] = (Party){.reply = message_copy(reply)};
    party_award(&parties->items[at], reply->city, 0);
}

void parties_free(Parties *parties) {
    for (int p = 0; p < parties->count; p++) {
        clear_party(&parties->items[p]);
    }
    free(parties->items);
    *parties = (Parties){0};
}

void party_award(Party *party, int city, double gain) {
    party->award.count = 0;
    if (city != NO_CITY) {
        ints_push(&party->award, city);
    }
    party->gain = gain;
}
