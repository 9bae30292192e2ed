#include "mech/agents/centre.h"

void send_cities(Agent *self, const Message *message) {
    (void)message;
    agent_send(self, CENTRAL_AUTHORITY, CITIES, &(Message){.cities = self->cities});
}

void await_cities(Agent *self, const Message *message) {
    (void)message;
    market_open(self, self->salesmen);
    agent_count_round(self);
}

void centre_send_shares(Agent *self, int signal, int exchange) {
    for (int s = 0; s < self->salesmen; s++) {
        Message share = {.cities = market_of(self)->parties.items[s].award, .exchange = exchange};
        agent_send(self, s, signal, &share);
    }
}
