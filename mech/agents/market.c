#include "mech/agents/market.h"

#include <string.h>

#include "mech/agents/salesman.h"
#include "sim/base/alloc.h"

/* Exchanges that gain less are refused, so that rounding cannot keep a protocol going for ever. */
#define LEAST_RELATIVE_GAIN 1e-9

static void clear_party(Party *party) {
    message_clear(&party->reply);
    ints_free(&party->award);
}

static void award_city(Party *party, int city, double gain) {
    party->award.count = 0;
    ints_push(&party->award, city);
    party->gain = gain;
}

void market_open(Agent *self, int awaited) {
    for (int p = 0; p < self->parties.count; p++) {
        clear_party(&self->parties.items[p]);
    }
    self->parties.count = 0;
    self->awaited = awaited;
}

void market_enter(Agent *self, const Message *reply) {
    int at = self->parties.count;
    while (at > 0 && self->parties.items[at - 1].reply.from >= reply->from) {
        at--;
    }
    if (at < self->parties.count && self->parties.items[at].reply.from == reply->from) {
        clear_party(&self->parties.items[at]);
    } else {
        APPEND(&self->parties, (Party){0});
        memmove(&self->parties.items[at + 1], &self->parties.items[at],
                (size_t)(self->parties.count - 1 - at) * sizeof(Party));
    }
    self->parties.items[at] = (Party){.reply = message_copy(reply)};
    award_city(&self->parties.items[at], reply->city, 0);
}

void note_reply(Agent *self, const Message *message) {
    market_enter(self, message);
    self->awaited--;
}

void note_abstention(Agent *self, const Message *message) {
    (void)message;
    self->awaited--;
}

bool has_all_replies(const Agent *self, const Message *message) {
    (void)message;
    return self->awaited == 0;
}

Ints market_offers(const Agent *self) {
    Ints offers = {0};
    for (int p = 0; p < self->parties.count; p++) {
        ints_push(&offers, self->parties.items[p].reply.city);
    }
    return offers;
}

void market_send_offers(Agent *self, int signal) {
    Message list = {.cities = market_offers(self)};
    for (int p = 0; p < self->parties.count; p++) {
        int party = self->parties.items[p].reply.from;
        if (party != self->id) {
            agent_send(self, party, signal, &list);
            self->awaited++;
        }
    }
    message_clear(&list);
}

/* Every party's prices in one list, which borrows their bundles. */
static Bundles all_bids(const Agent *self) {
    Bundles bids = {0};
    for (int p = 0; p < self->parties.count; p++) {
        const Bundles *prices = &self->parties.items[p].reply.prices;
        for (int i = 0; i < prices->count; i++) {
            APPEND(&bids, (Bid){p, prices->items[i].bundle, prices->items[i].price});
        }
    }
    return bids;
}

static void award_bids(Agent *self, const Ints *accepted) {
    for (int p = 0, first = 0; p < self->parties.count; p++) {
        Party *party = &self->parties.items[p];
        const Bundles *prices = &party->reply.prices;
        party->award.count = 0;
        party->gain = party->reply.saving;
        for (int i = 0; i < accepted->count; i++) {
            int own = accepted->items[i] - first;
            if (own >= 0 && own < prices->count) {
                ints_assign(&party->award, &prices->items[own].bundle);
                party->gain -= prices->items[own].price;
            }
        }
        first += prices->count;
    }
}

void market_solve(Agent *self, Model model) {
    Bundles bids = all_bids(self);
    Request request = {.model = model, .bids = bids.items, .bid_count = bids.count};
    request.cities = market_offers(self);
    request.participants = self->parties.count;
    for (int p = 0; p < self->parties.count; p++) {
        if (model == MODEL_ASSIGN || self->parties.items[p].reply.only_city) {
            ints_push(&request.must_win, p);
        }
    }
    agent_solve(self, request, (CallTerms){.answered = award_bids});
    ints_free(&request.must_win);
    ints_free(&request.cities);
    free(bids.items);
}

static void take_best_swap(Agent *self) {
    Party *own = NULL;
    Party *best = NULL;
    double shortest = 0;
    for (int p = 0; p < self->parties.count; p++) {
        Party *party = &self->parties.items[p];
        double length = salesman_length_after_swap(self, party->reply.city);
        if (party->reply.from == self->id) {
            own = party;
        } else if (best == NULL || length < shortest) {
            best = party;
            shortest = length;
        }
    }
    if (own != NULL && best != NULL && shortest <= own->reply.length) {
        award_city(own, best->reply.city, own->reply.length - shortest);
        award_city(best, own->reply.city, best->reply.saving);
    }
}

void decide_as_party(Agent *self, const Message *message) {
    (void)message;
    Message bid = salesman_bid(self);
    market_enter(self, &bid);
    if (self->mechanism->selfish) {
        take_best_swap(self);
    } else {
        market_solve(self, MODEL_ALLOCATE);
    }
}

static bool changes_cities(const Party *party) {
    return party->award.count != 1 || party->award.items[0] != party->reply.city;
}

/* The number of the exchange that the awards make, or 0 if it is not worth making. */
static int open_exchange(Agent *self) {
    int changed = 0;
    double length = 0;
    double gain = 0;
    for (int p = 0; p < self->parties.count; p++) {
        const Party *party = &self->parties.items[p];
        if (changes_cities(party)) {
            changed++;
            length += party->reply.length;
            gain += party->gain;
        }
    }
    return gain > LEAST_RELATIVE_GAIN * length ? agent_open_exchange(self, changed) : 0;
}

void market_announce(Agent *self, int signal, Action *take_outcome) {
    int exchange = open_exchange(self);
    for (int p = 0; p < self->parties.count; p++) {
        Party *party = &self->parties.items[p];
        if (exchange == 0) {
            award_city(party, party->reply.city, 0);
        }
        Message outcome = {.cities = party->award};
        outcome.exchange = changes_cities(party) ? exchange : 0;
        if (party->reply.from == self->id) {
            take_outcome(self, &outcome);
        } else {
            agent_send(self, party->reply.from, signal, &outcome);
        }
    }
}
