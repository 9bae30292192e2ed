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

bool centre_has_choice(const Agent *self) {
    return self->salesmen > 1 && self->salesmen < self->map->n - 1;
}

void centre_keep_endowment(Agent *self) {
    for (int s = 0; s < self->salesmen; s++) {
        Party *party = &self->parties.items[s];
        ints_assign(&party->award, &party->reply.cities);
    }
}

static void award_shares(Agent *self, const Ints *solution) {
    if (solution != NULL) {
        Plan shares = plan_from_solution(solution, self->salesmen);
        for (int s = 0; s < shares.m; s++) {
            ints_assign(&self->parties.items[s].award, &shares.routes[s]);
        }
        plan_free(&shares);
    }
}

void centre_solve(Agent *self, Request request, CallTerms terms) {
    OWNED Ints sizes = {0};
    for (int s = 0; s < self->salesmen; s++) {
        const Ints *sent = &self->parties.items[s].reply.cities;
        request_add_route(&request, self->map, sent);
        ints_push(&sizes, sent->count);
    }
    ints_sort(&request.cities);
    request.sizes = self->mechanism->selfish ? sizes.items : NULL;
    terms.answered = award_shares;
    agent_solve(self, request, terms);
    request_free_routes(&request);
}

void centre_send_shares(Agent *self, int signal, int exchange) {
    for (int s = 0; s < self->salesmen; s++) {
        Message share = {.cities = self->parties.items[s].award, .exchange = exchange};
        agent_send(self, s, signal, &share);
    }
}
