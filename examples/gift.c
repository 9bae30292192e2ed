/* A planner to learn from, as docs/new-mechanism.md describes: each salesman in turn offers his
 * costliest city to the next one, who takes it if the total falls. */
#include "mech/agents/market.h"
#include "mech/agents/salesman.h"

enum { OFFER, OUTCOME };
static const char *const signals[] = {"offer", "outcome", NULL};

enum { STARTING, ROUTING, WAITING, WEIGHING, PRICING, DECIDING, READY, CHOOSING, OFFERED, DONE };
static const char *const states[] = {"starting", "routing",  "waiting", "weighing",
                                     "pricing",  "deciding", "ready",   "choosing",
                                     "offered",  "done",     NULL};

static bool is_first(const Agent *self, const Message *message) {
    (void)message;
    return self->id == 0;
}

static bool is_last(const Agent *self, const Message *message) {
    (void)message;
    return self->id == self->salesmen - 1;
}

static void choose_gift(Agent *self, const Message *message) {
    (void)message;
    salesman_begin_deal(self, self->id + 1, NO_CITY);
    salesman_choose_offer(self, EVERYONE);
}

/* He bids for his own city alone, so he either keeps it or gives it away. */
static void offer_gift(Agent *self, const Message *message) {
    (void)message;
    const Ints gift = {.items = &deal_of(self)->offer, .count = 1};
    salesman_list_bundles(self, bundles_up_to(&gift, 1));
    price_next(self, NULL);
    salesman_send_bid(self, OFFER);
}

/* Every party to a market puts up a city, so the receiver picks one too. */
static void weigh(Agent *self, const Message *offer) {
    agent_count_round(self);
    market_open(self, 0);
    market_enter(self, offer);
    salesman_begin_deal(self, offer->from, offer->city);
    salesman_choose_offer(self, EVERYONE);
}

static void take_outcome(Agent *self, const Message *outcome) {
    salesman_take_outcome(self, outcome);
}

static void announce(Agent *self, const Message *message) {
    (void)message;
    market_announce(self, OUTCOME, take_outcome);
}

static const Transition transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, route_own_cities, ROUTING),
    TRANSITION(ROUTING, WHEN_FREE, is_first, NULL, READY),
    TRANSITION(ROUTING, WHEN_FREE, NULL, NULL, WAITING),

    TRANSITION(WAITING, OFFER, NULL, weigh, WEIGHING),
    TRANSITION(WEIGHING, WHEN_FREE, NULL, list_pair_unless_selfish, PRICING),
    TRANSITION(PRICING, WHEN_FREE, has_unpriced, price_next, PRICING),
    TRANSITION(PRICING, WHEN_FREE, NULL, decide_as_party, DECIDING),
    TRANSITION(DECIDING, WHEN_FREE, NULL, announce, READY),

    TRANSITION(READY, WHEN_FREE, is_last, NULL, DONE),
    TRANSITION(READY, WHEN_FREE, NULL, choose_gift, CHOOSING),
    TRANSITION(CHOOSING, WHEN_FREE, NULL, offer_gift, OFFERED),
    TRANSITION(OFFERED, OUTCOME, NULL, take_outcome, DONE),
};

static const Chart salesman = CHART("salesman", states, signals, transitions);

const Mechanism mechanism_gift = {
    .name = "gift",
    .revision = 1,
    .models = MODEL_BIT(MODEL_ROUTE) | MODEL_BIT(MODEL_OFFER) | MODEL_BIT(MODEL_ALLOCATE),
    .salesman = &salesman,
    .roles = {[OFFER] = MEANS_OFFER, [OUTCOME] = MEANS_AWARD},
};
