/* The contract net: the salesmen host in turn, from 0 up and round again. One turn:
 *
 *   1. The host calls for bids on a city that he has not yet offered to all. With none he passes,
 *      and the run ends when every salesman in a row has.
 *   2. Each guest answers with a city of his own, or with nothing. A benevolent guest adds his
 *      prices for either city and for both; a selfish one proposes to swap them.
 *   3. With richer bids the guests price only once the host has sent them all the offers.
 *   4. The host prices the offers, decides, sends the outcome and hands the turn on. */
#include "mech/agents/market.h"
#include "mech/agents/salesman.h"

enum { TURN, CALL, OFFER, NOTHING, LIST, PRICES, OUTCOME };
static const char *const signals[] = {"turn", "call",   "offer",   "nothing",
                                      "list", "prices", "outcome", NULL};

enum {
    STARTING,
    ROUTING,
    IDLE,
    HOST_CHOOSING,
    AWAITING_OFFERS,
    HOST_PRICING,
    AWAITING_PRICES,
    DECIDING,
    GUEST_CHOOSING,
    AWAITING_LIST,
    GUEST_PRICING,
    AWAITING_OUTCOME,
};
static const char *const states[] = {
    "starting",      "routing",          "idle",     "host_choosing",  "awaiting_offers",
    "host_pricing",  "awaiting_prices",  "deciding", "guest_choosing", "awaiting_list",
    "guest_pricing", "awaiting_outcome", NULL};

typedef struct {
    int passes; /* in a row, before his turn */
} Notes;

static bool has_richer_bids(const Agent *self, const Message *message) {
    (void)message;
    return self->mechanism->prices_bundles && self->settings->bids != BIDS_OWN;
}

/* What the host prices, and with richer bids every guest too. */
static void list_bundles(Agent *self, const Ints *offers, int hosts_offer) {
    int bids = self->settings->bids == BIDS_LISTED ? BIDS_OWN : self->settings->bids;
    salesman_list_offers(self, offers, bids, hosts_offer);
}

/* The host's partner is EVERYONE. */
static void take_outcome(Agent *self, const Message *outcome) {
    offer_memory_add(offer_memory_of(self), deal_of(self)->offer, deal_of(self)->partner);
    if (salesman_take_outcome(self, outcome)) {
        offer_memory_forget_all(offer_memory_of(self));
    }
}

/* The host */

static bool hosts_first(const Agent *self, const Message *message) {
    (void)message;
    return self->id == 0 && self->salesmen > 1;
}

static void choose_call(Agent *self, const Message *turn) {
    Notes *notes = self->notes;
    notes->passes = turn != NULL ? (int)turn->number.value : 0;
    salesman_begin_deal(self, EVERYONE, NO_CITY);
    salesman_choose_offer(self, EVERYONE);
}

static void hand_on(Agent *self, int passes) {
    agent_send(self, (self->id + 1) % self->salesmen, TURN,
               &(Message){.number = {"passes", passes}});
}

static bool is_last_to_pass(const Agent *self, const Message *message) {
    (void)message;
    const Notes *notes = self->notes;
    return notes->passes == self->salesmen - 1;
}

static void pass(Agent *self, const Message *message) {
    (void)message;
    const Notes *notes = self->notes;
    hand_on(self, notes->passes + 1);
}

static void call_for_bids(Agent *self, const Message *message) {
    (void)message;
    Message bid = salesman_bid(self);
    agent_count_round(self);
    market_open(self, self->salesmen - 1);
    market_enter(self, &bid);
    agent_broadcast(self, CALL, &bid);
}

static bool has_no_bidder(const Agent *self, const Message *message) {
    return has_all_replies(self, message) && market_of(self)->parties.count == 1;
}

static void list_offers(Agent *self, const Message *message) {
    if (has_richer_bids(self, message)) {
        market_send_offers(self, LIST);
    }
    OWNED Ints offers = market_offers(self);
    list_bundles(self, &offers, deal_of(self)->offer);
}

static void end_turn(Agent *self, const Message *message) {
    (void)message;
    market_announce(self, OUTCOME, take_outcome);
    hand_on(self, 0);
}

/* A guest */

static void choose_answer(Agent *self, const Message *call) {
    salesman_begin_deal(self, call->from, call->city);
    if (self->mechanism->selfish) {
        salesman_choose_swap(self, EVERYONE);
    } else {
        salesman_choose_offer(self, call->from);
    }
}

static void send_nothing(Agent *self, const Message *message) {
    (void)message;
    agent_send(self, deal_of(self)->partner, NOTHING, NULL);
}

static void send_offer(Agent *self, const Message *message) {
    (void)message;
    salesman_send_bid(self, OFFER);
}

static void send_prices(Agent *self, const Message *message) {
    (void)message;
    salesman_send_bid(self, PRICES);
}

static void take_list(Agent *self, const Message *list) {
    list_bundles(self, &list->cities, deal_of(self)->incoming);
}

static const Transition transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, route_own_cities, ROUTING),
    TRANSITION(ROUTING, WHEN_FREE, hosts_first, choose_call, HOST_CHOOSING),
    TRANSITION(ROUTING, WHEN_FREE, NULL, NULL, IDLE),

    TRANSITION(IDLE, TURN, NULL, choose_call, HOST_CHOOSING),
    TRANSITION(HOST_CHOOSING, WHEN_FREE, has_offer, call_for_bids, AWAITING_OFFERS),
    TRANSITION(HOST_CHOOSING, WHEN_FREE, is_last_to_pass, NULL, IDLE),
    TRANSITION(HOST_CHOOSING, WHEN_FREE, NULL, pass, IDLE),
    TRANSITION(AWAITING_OFFERS, OFFER, NULL, note_reply, AWAITING_OFFERS),
    TRANSITION(AWAITING_OFFERS, NOTHING, NULL, note_abstention, AWAITING_OFFERS),
    TRANSITION(AWAITING_OFFERS, WHEN_FREE, has_no_bidder, end_turn, IDLE),
    TRANSITION(AWAITING_OFFERS, WHEN_FREE, has_all_replies, list_offers, HOST_PRICING),
    TRANSITION(HOST_PRICING, WHEN_FREE, has_unpriced, price_next, HOST_PRICING),
    TRANSITION(HOST_PRICING, WHEN_FREE, NULL, NULL, AWAITING_PRICES),
    TRANSITION(AWAITING_PRICES, PRICES, NULL, note_reply, AWAITING_PRICES),
    TRANSITION(AWAITING_PRICES, WHEN_FREE, has_all_replies, decide_as_party, DECIDING),
    TRANSITION(DECIDING, WHEN_FREE, NULL, end_turn, IDLE),

    TRANSITION(IDLE, CALL, NULL, choose_answer, GUEST_CHOOSING),
    TRANSITION(GUEST_CHOOSING, WHEN_FREE, has_no_offer, send_nothing, IDLE),
    TRANSITION(GUEST_CHOOSING, WHEN_FREE, has_richer_bids, send_offer, AWAITING_LIST),
    TRANSITION(GUEST_CHOOSING, WHEN_FREE, NULL, list_pair_unless_selfish, GUEST_PRICING),
    TRANSITION(AWAITING_LIST, LIST, NULL, take_list, GUEST_PRICING),
    TRANSITION(GUEST_PRICING, WHEN_FREE, has_unpriced, price_next, GUEST_PRICING),
    TRANSITION(GUEST_PRICING, WHEN_FREE, has_richer_bids, send_prices, AWAITING_OUTCOME),
    TRANSITION(GUEST_PRICING, WHEN_FREE, NULL, send_offer, AWAITING_OUTCOME),
    TRANSITION(AWAITING_OUTCOME, OUTCOME, NULL, take_outcome, IDLE),
};

static const Chart salesman = CHART("salesman", states, signals, transitions);

/* What both kinds have in common. */
#define CONTRACT_NET                                                                               \
    .revision = 1, .in_paper = true, .remembers_offers = true, .notes_size = sizeof(Notes),        \
    .salesman = &salesman,                                                                         \
    .roles = {                                                                                     \
        [TURN] = MEANS_END,  [CALL] = MEANS_OFFER, [OFFER] = MEANS_OFFER,  [NOTHING] = MEANS_PASS, \
        [LIST] = MEANS_CALL, [PRICES] = MEANS_BID, [OUTCOME] = MEANS_AWARD}

const Mechanism mechanism_cnp_b = {
    CONTRACT_NET,
    .name = "cnp_b",
    .prices_bundles = true,
    .models = MODEL_BIT(MODEL_ROUTE) | MODEL_BIT(MODEL_OFFER) | MODEL_BIT(MODEL_ALLOCATE),
};

const Mechanism mechanism_cnp_s = {
    CONTRACT_NET,
    .name = "cnp_s",
    .selfish = true,
    .models = MODEL_BIT(MODEL_ROUTE) | MODEL_BIT(MODEL_OFFER),
};
