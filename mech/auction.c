/* The auction, with the central authority as auctioneer. One round:
 *
 *   1. She asks for offers.
 *   2. Each salesman offers a city that he does not remember offering, or nothing. With fewer than
 *      two offers the run ends.
 *   3. She sends the list of offered cities to those who offered.
 *   4. Each prices every city alone and, if benevolent, some bundles.
 *   5. She solves allocate, or assign if they are selfish, and sends the outcome. */
#include "mech/agents/market.h"
#include "mech/agents/salesman.h"

enum { ASK, OFFER, NOTHING, LIST, PRICES, OUTCOME };
static const char *const signals[] = {"ask", "offer", "nothing", "list", "prices", "outcome", NULL};

/* The salesman */

enum { STARTING, ROUTING, IDLE, CHOOSING, AWAITING_LIST, PRICING, AWAITING_OUTCOME };
static const char *const salesman_states[] = {
    "starting", "routing",          "idle", "choosing", "awaiting_list",
    "pricing",  "awaiting_outcome", NULL};

static void choose_offer(Agent *self, const Message *ask) {
    salesman_begin_deal(self, ask->from, NO_CITY);
    salesman_choose_offer(self, EVERYONE);
}

static void send_offer(Agent *self, const Message *message) {
    (void)message;
    salesman_send_bid(self, OFFER);
}

static void send_nothing(Agent *self, const Message *message) {
    (void)message;
    agent_send(self, CENTRAL_AUTHORITY, NOTHING, NULL);
}

/* Between them, the participants' own bundles are all the pairs. */
static void list_bundles(Agent *self, const Message *list) {
    int bids = self->settings->bids == BIDS_LISTED ? 2 : self->settings->bids;
    salesman_list_offers(self, &list->cities, bids, deal_of(self)->offer);
}

static void send_prices(Agent *self, const Message *message) {
    (void)message;
    salesman_send_bid(self, PRICES);
}

static void take_outcome(Agent *self, const Message *outcome) {
    offer_memory_add(offer_memory_of(self), deal_of(self)->offer, EVERYONE);
    if (salesman_take_outcome(self, outcome)) {
        offer_memory_forget_all(offer_memory_of(self));
    }
}

static const Transition salesman_transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, route_own_cities, ROUTING),
    TRANSITION(ROUTING, WHEN_FREE, NULL, NULL, IDLE),
    TRANSITION(IDLE, ASK, NULL, choose_offer, CHOOSING),
    TRANSITION(CHOOSING, WHEN_FREE, has_offer, send_offer, AWAITING_LIST),
    TRANSITION(CHOOSING, WHEN_FREE, NULL, send_nothing, IDLE),
    TRANSITION(AWAITING_LIST, LIST, NULL, list_bundles, PRICING),
    TRANSITION(PRICING, WHEN_FREE, has_unpriced, price_next, PRICING),
    TRANSITION(PRICING, WHEN_FREE, NULL, send_prices, AWAITING_OUTCOME),
    TRANSITION(AWAITING_OUTCOME, OUTCOME, NULL, take_outcome, IDLE),
};

/* The auctioneer */

enum { OPENING, AWAITING_OFFERS, AWAITING_PRICES, DECIDING, DONE };
static const char *const auctioneer_states[] = {
    "opening", "awaiting_offers", "awaiting_prices", "deciding", "done", NULL};

static bool has_one_salesman(const Agent *self, const Message *message) {
    (void)message;
    return self->salesmen == 1;
}

static void ask_for_offers(Agent *self, const Message *message) {
    (void)message;
    market_open(self, self->salesmen);
    agent_broadcast(self, ASK, NULL);
}

static bool has_too_few_offers(const Agent *self, const Message *message) {
    return has_all_replies(self, message) && market_of(self)->parties.count < 2;
}

static void send_list(Agent *self, const Message *message) {
    (void)message;
    agent_count_round(self);
    market_send_offers(self, LIST);
}

static void decide(Agent *self, const Message *message) {
    (void)message;
    market_solve(self, self->mechanism->selfish ? MODEL_ASSIGN : MODEL_ALLOCATE);
}

static void send_outcome(Agent *self, const Message *message) {
    (void)message;
    market_announce(self, OUTCOME, take_outcome);
}

static const Transition auctioneer_transitions[] = {
    TRANSITION(OPENING, WHEN_FREE, has_one_salesman, NULL, DONE),
    TRANSITION(OPENING, WHEN_FREE, NULL, ask_for_offers, AWAITING_OFFERS),
    TRANSITION(AWAITING_OFFERS, OFFER, NULL, note_reply, AWAITING_OFFERS),
    TRANSITION(AWAITING_OFFERS, NOTHING, NULL, note_abstention, AWAITING_OFFERS),
    TRANSITION(AWAITING_OFFERS, WHEN_FREE, has_too_few_offers, NULL, DONE),
    TRANSITION(AWAITING_OFFERS, WHEN_FREE, has_all_replies, send_list, AWAITING_PRICES),
    TRANSITION(AWAITING_PRICES, PRICES, NULL, note_reply, AWAITING_PRICES),
    TRANSITION(AWAITING_PRICES, WHEN_FREE, has_all_replies, decide, DECIDING),
    TRANSITION(DECIDING, WHEN_FREE, NULL, send_outcome, OPENING),
};

static const Chart salesman = CHART("salesman", salesman_states, signals, salesman_transitions);
static const Chart auctioneer =
    CHART("central authority", auctioneer_states, signals, auctioneer_transitions);

/* What both kinds have in common. */
#define AUCTION                                                                                    \
    .revision = 1, .in_paper = true, .remembers_offers = true, .authority = &auctioneer,           \
    .salesman = &salesman,                                                                         \
    .roles = {[ASK] = MEANS_CALL,  [OFFER] = MEANS_OFFER, [NOTHING] = MEANS_PASS,                  \
              [LIST] = MEANS_CALL, [PRICES] = MEANS_BID,  [OUTCOME] = MEANS_AWARD}

const Mechanism mechanism_auction_b = {
    AUCTION,
    .name = "auction_b",
    .prices_bundles = true,
    .models = MODEL_BIT(MODEL_ROUTE) | MODEL_BIT(MODEL_OFFER) | MODEL_BIT(MODEL_ALLOCATE),
};

const Mechanism mechanism_auction_s = {
    AUCTION,
    .name = "auction_s",
    .selfish = true,
    .models = MODEL_BIT(MODEL_ROUTE) | MODEL_BIT(MODEL_OFFER) | MODEL_BIT(MODEL_ASSIGN),
};
