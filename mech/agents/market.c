#include "mech/agents/market.h"

#include <math.h>
#include <string.h>

#include "mech/agents/salesman.h"

static void clear_party(Party *party) {
    message_clear(&party->reply);
    ints_free(&party->award);
}

static void free_market(void *notes) {
    Market *market = notes;
    for (int p = 0; p < market->parties.count; p++) {
        clear_party(&market->parties.items[p]);
    }
    free(market->parties.items);
}

Market *market_of(const Agent *self) {
    return agent_notes(self, sizeof(Market), free_market);
}

void market_open(Agent *self, int awaited) {
    free_market(market_of(self));
    *market_of(self) = (Market){.awaited = awaited};
}

/* Awards him just that city, or nothing for NO_CITY. */
static void party_award(Party *party, int city, double gain) {
    party->award.count = 0;
    if (city != NO_CITY) {
        ints_push(&party->award, city);
    }
    party->gain = gain;
}

void market_enter(Agent *self, const Message *reply) {
    Parties *parties = &market_of(self)->parties;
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
    ints_append(&parties->items[at].award, reply->cities.items, reply->cities.count);
}

void note_reply(Agent *self, const Message *message) {
    market_enter(self, message);
    market_of(self)->awaited--;
}

void note_abstention(Agent *self, const Message *message) {
    (void)message;
    market_of(self)->awaited--;
}

bool has_all_replies(const Agent *self, const Message *message) {
    (void)message;
    return market_of(self)->awaited == 0;
}

void send_cities(Agent *self, const Message *message) {
    (void)message;
    agent_send(self, CENTRAL_AUTHORITY, CITIES, &(Message){.cities = self->cities});
}

void await_cities(Agent *self, const Message *message) {
    (void)message;
    market_open(self, self->salesmen);
    agent_count_round(self);
}

Ints market_offers(const Agent *self) {
    const Parties *parties = &market_of(self)->parties;
    Ints offers = {0};
    for (int p = 0; p < parties->count; p++) {
        int city = parties->items[p].reply.city;
        if (city != NO_CITY) {
            ints_push(&offers, city);
        }
    }
    return offers;
}

void market_send_offers(Agent *self, int signal) {
    const Parties *parties = &market_of(self)->parties;
    OWNED Ints offers = market_offers(self);
    for (int p = 0; p < parties->count; p++) {
        int party = parties->items[p].reply.from;
        if (party != self->id) {
            agent_send(self, party, signal, &(Message){.cities = offers});
            market_of(self)->awaited++;
        }
    }
}

/* What the parties minimise: the sum of their lengths, or of their burdens. */
typedef struct {
    bool balances;
    double cap; /* the longest of their present routes */
} Measure;

static Measure measure_of(const Agent *self) {
    const Parties *parties = &market_of(self)->parties;
    Measure measure = {.balances = self->settings->objective == OBJECTIVE_LONGEST &&
                                   !self->mechanism->selfish};
    for (int p = 0; p < parties->count; p++) {
        measure.cap = fmax(measure.cap, parties->items[p].reply.length);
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
    const Parties *parties = &market_of(self)->parties;
    Bundles bids = {0};
    for (int p = 0; p < parties->count; p++) {
        const Message *reply = &parties->items[p].reply;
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
    const Parties *parties = &market_of(self)->parties;
    Measure measure = measure_of(self);
    for (int p = 0; p < parties->count; p++) {
        Party *party = &parties->items[p];
        party_award(party, NO_CITY, cost_of(&measure, &party->reply, party->reply.saving));
    }
    OWNED Bundles bids = all_bids(self, &measure);
    for (int i = 0; i < accepted->count && accepted->items[i] < bids.count; i++) {
        const Bid *bid = &bids.items[accepted->items[i]];
        Party *party = &parties->items[bid->participant];
        ints_assign(&party->award, &bid->bundle);
        party->gain -= bid->price;
    }
}

void market_solve(Agent *self, Model model) {
    const Parties *parties = &market_of(self)->parties;
    Measure measure = measure_of(self);
    OWNED Bundles bids = all_bids(self, &measure);
    Request request = {.model = model, .bids = bids.items, .bid_count = bids.count};
    request.cities = market_offers(self);
    request.participants = parties->count;
    for (int p = 0; p < parties->count; p++) {
        const Message *reply = &parties->items[p].reply;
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

static void award_shares(Agent *self, const Ints *solution) {
    const Parties *parties = &market_of(self)->parties;
    if (solution != NULL) {
        Plan shares = plan_from_solution(solution, parties->count);
        for (int s = 0; s < shares.m; s++) {
            ints_assign(&parties->items[s].award, &shares.routes[s]);
        }
        plan_free(&shares);
    }
}

void market_divide(Agent *self, Request request, CallTerms terms) {
    const Parties *parties = &market_of(self)->parties;
    OWNED Ints sizes = {0};
    for (int s = 0; s < parties->count; s++) {
        const Ints *sent = &parties->items[s].reply.cities;
        request_add_route(&request, agent_instance(self), sent);
        ints_push(&sizes, sent->count);
    }
    ints_sort(&request.cities);
    request.sizes = self->mechanism->selfish ? sizes.items : NULL;
    terms.answered = award_shares;
    agent_solve(self, request, terms);
    request_free_routes(&request);
}

void market_send_shares(Agent *self, int signal, int exchange) {
    for (int s = 0; s < self->salesmen; s++) {
        Message share = {.cities = market_of(self)->parties.items[s].award, .exchange = exchange};
        agent_send(self, s, signal, &share);
    }
}

static void take_best_swap(Agent *self) {
    const Parties *parties = &market_of(self)->parties;
    Party *own = NULL;
    Party *best = NULL;
    double shortest = 0;
    for (int p = 0; p < parties->count; p++) {
        Party *party = &parties->items[p];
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
    const Parties *parties = &market_of(self)->parties;
    Measure measure = measure_of(self);
    int changed = 0;
    double lengths = 0; /* of those who change */
    double burdens = 0; /* of all */
    double gain = 0;
    for (int p = 0; p < parties->count; p++) {
        const Party *party = &parties->items[p];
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
    const Parties *parties = &market_of(self)->parties;
    int exchange = open_exchange(self);
    for (int p = 0; p < parties->count; p++) {
        Party *party = &parties->items[p];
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
