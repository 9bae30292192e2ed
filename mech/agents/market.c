#include "mech/agents/market.h"

#include <math.h>

#include "mech/agents/salesman.h"
#include "sim/base/alloc.h"

void market_open(Agent *self, int awaited) {
    parties_free(&self->parties);
    self->awaited = awaited;
}

void market_enter(Agent *self, const Message *reply) {
    parties_enter(&self->parties, reply);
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
        int city = self->parties.items[p].reply.city;
        if (city != NO_CITY) {
            ints_push(&offers, city);
        }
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

/* What the parties minimise: the sum of their lengths, or of their burdens. */
typedef struct {
    bool balances;
    double cap; /* the longest of their present routes */
} Measure;

static Measure measure_of(const Agent *self) {
    Measure measure = {.balances = self->settings->objective == OBJECTIVE_LONGEST &&
                                   !self->mechanism->selfish};
    for (int p = 0; p < self->parties.count; p++) {
        measure.cap = fmax(measure.cap, self->parties.items[p].reply.length);
    }
    return measure;
}

/* (length / cap)^16, by squaring, which every C library rounds alike. */
static double burden(const Measure *measure, double length) {
    double power = measure->cap > 0 ? length / measure->cap : 0;
    for (int exponent = 1; exponent < 16; exponent *= 2) {
        power *= power;
    }
    return power;
}

/* In this order, winning his own offer back gives exactly his present length. */
static double length_at_price(const Message *reply, double price) {
    return reply->length + (price - reply->saving);
}

static bool is_allowed(const Measure *measure, const Message *reply, double price) {
    return !measure->balances || length_at_price(reply, price) <= measure->cap;
}

/* What winning at that price adds to the sum, as against winning nothing where that is allowed. */
static double cost_of(const Measure *measure, const Message *reply, double price) {
    if (!measure->balances) {
        return price;
    }
    double without = is_allowed(measure, reply, 0) ? burden(measure, length_at_price(reply, 0)) : 0;
    return burden(measure, length_at_price(reply, price)) - without;
}

/* Every party's allowed bids in one list, at their costs. It borrows their bundles. */
static Bundles all_bids(const Agent *self, const Measure *measure) {
    Bundles bids = {0};
    for (int p = 0; p < self->parties.count; p++) {
        const Message *reply = &self->parties.items[p].reply;
        for (int i = 0; i < reply->prices.count; i++) {
            const Bid *bid = &reply->prices.items[i];
            if (is_allowed(measure, reply, bid->price)) {
                APPEND(&bids, (Bid){p, bid->bundle, cost_of(measure, reply, bid->price)});
            }
        }
    }
    return bids;
}

static void award_bids(Agent *self, const Ints *accepted) {
    Measure measure = measure_of(self);
    for (int p = 0; p < self->parties.count; p++) {
        Party *party = &self->parties.items[p];
        party_award(party, NO_CITY, cost_of(&measure, &party->reply, party->reply.saving));
    }
    OWNED Bundles bids = all_bids(self, &measure);
    for (int i = 0; i < accepted->count && accepted->items[i] < bids.count; i++) {
        const Bid *bid = &bids.items[accepted->items[i]];
        Party *party = &self->parties.items[bid->participant];
        ints_assign(&party->award, &bid->bundle);
        party->gain -= bid->price;
    }
}

void market_solve(Agent *self, Model model) {
    Measure measure = measure_of(self);
    OWNED Bundles bids = all_bids(self, &measure);
    Request request = {.model = model, .bids = bids.items, .bid_count = bids.count};
    request.cities = market_offers(self);
    request.participants = self->parties.count;
    for (int p = 0; p < self->parties.count; p++) {
        const Message *reply = &self->parties.items[p].reply;
        if (model == MODEL_ASSIGN || reply->only_city || !is_allowed(&measure, reply, 0)) {
            ints_push(&request.must_win, p);
        }
    }
    if (request.cities.count > 0) {
        agent_solve(self, request, (CallTerms){.answered = award_bids});
    }
    ints_free(&request.must_win);
    ints_free(&request.cities);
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
        party_award(own, best->reply.city, own->reply.length - shortest);
        party_award(best, own->reply.city, best->reply.saving);
    }
}

void decide_as_party(Agent *self, const Message *message) {
    (void)message;
    Message bid = salesman_bid(self);
    agent_aside(self, &bid);
    market_enter(self, &bid);
    if (self->mechanism->selfish) {
        take_best_swap(self);
    } else {
        market_solve(self, MODEL_ALLOCATE);
    }
}

static bool changes_cities(const Party *party) {
    int award = party->award.count > 0 ? party->award.items[0] : NO_CITY;
    return party->award.count > 1 || award != party->reply.city;
}

/* The number of the exchange that the awards make, or 0 if it is not worth making. */
static int open_exchange(Agent *self) {
    Measure measure = measure_of(self);
    int changed = 0;
    double lengths = 0; /* of those who change */
    double burdens = 0; /* of all */
    double gain = 0;
    for (int p = 0; p < self->parties.count; p++) {
        const Party *party = &self->parties.items[p];
        burdens += burden(&measure, party->reply.length);
        if (changes_cities(party)) {
            changed++;
            lengths += party->reply.length;
            gain += party->gain;
        }
    }
    bool pays = gain > LEAST_RELATIVE_GAIN * (measure.balances ? burdens : lengths);
    return pays ? agent_open_exchange(self, changed) : 0;
}

void market_announce(Agent *self, int signal, Action *take_outcome) {
    int exchange = open_exchange(self);
    for (int p = 0; p < self->parties.count; p++) {
        Party *party = &self->parties.items[p];
        if (exchange == 0) {
            party_award(party, party->reply.city, 0);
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
