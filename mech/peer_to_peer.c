/* Peer to peer: no central authority, and pairs meet at the same time. One meeting:
 *
 *   1. The host invites the salesman to whom he has offered the fewest of his cities.
 *   2. The guest offers a city that he has not yet offered to this host, or declines.
 *   3. The host picks a city too. A benevolent host sends it with his prices for either city and
 *      for both; a selfish one proposes to swap them, or leaves.
 *   4. The guest prices, decides and sends the outcome. */
#include "mech/agents/invitations.h"
#include "mech/agents/market.h"
#include "mech/agents/salesman.h"

enum { DECLINE = INVITATION_SIGNALS, OFFER, PROPOSAL, LEAVE, OUTCOME };
static const char *const signals[] = {
    INVITATION_SIGNAL_NAMES, "decline", "offer", "proposal", "leave", "outcome", NULL};

enum {
    STARTING,
    ROUTING,
    IDLE,
    INVITING,
    HOST_CHOOSING,
    HOST_PRICING,
    AWAITING_OUTCOME,
    GUEST_CHOOSING,
    AWAITING_PROPOSAL,
    GUEST_PRICING,
    DECIDING,
};
static const char *const states[] = {"starting",         "routing",        "idle",
                                     "inviting",         "host_choosing",  "host_pricing",
                                     "awaiting_outcome", "guest_choosing", "awaiting_proposal",
                                     "guest_pricing",    "deciding",       NULL};

static void remember_offer(Agent *self) {
    offer_memory_add(offer_memory_of(self), deal_of(self)->offer, deal_of(self)->partner);
}

static void take_outcome(Agent *self, const Message *outcome) {
    if (salesman_take_outcome(self, outcome)) {
        offer_memory_forget_peer(offer_memory_of(self), deal_of(self)->partner);
        offer_memory_forget_city(offer_memory_of(self), deal_of(self)->offer);
        offer_memory_forget_city(offer_memory_of(self), deal_of(self)->incoming);
    }
}

/* The host */

/* NOBODY once he has offered all the cities that he can trade to all the others. */
static int next_guest(const Agent *self) {
    const OfferMemory *offered = offer_memory_of(self);
    int guest = NOBODY;
    int most = 0;
    for (int peer = 0; peer < self->salesmen && most < self->cities.count; peer++) {
        int fresh = 0;
        for (int i = 0; peer != self->id && i < self->cities.count; i++) {
            int city = self->cities.items[i];
            fresh += city != self->start && !offer_memory_has(offered, city, peer) ? 1 : 0;
        }
        if (fresh > most) {
            guest = peer;
            most = fresh;
        }
    }
    return guest;
}

static bool has_guest_to_invite(const Agent *self, const Message *message) {
    (void)message;
    int guest = next_guest(self);
    return guest != NOBODY && invitation_is_welcome(self, guest);
}

static void invite(Agent *self, const Message *message) {
    (void)message;
    invitation_send(self, next_guest(self), (Message){0});
}

static void give_up_on_guest(Agent *self, const Message *decline) {
    for (int i = 0; i < self->cities.count; i++) {
        offer_memory_add(offer_memory_of(self), self->cities.items[i], decline->from);
    }
    invitation_end(self);
}

static void choose_answer(Agent *self, const Message *offer) {
    invitation_end(self);
    salesman_begin_deal(self, offer->from, offer->city);
    if (self->mechanism->selfish) {
        salesman_choose_swap(self, offer->from);
    } else {
        salesman_choose_offer(self, offer->from);
    }
}

static void leave(Agent *self, const Message *message) {
    (void)message;
    agent_send(self, deal_of(self)->partner, LEAVE, NULL);
}

static void propose(Agent *self, const Message *message) {
    (void)message;
    remember_offer(self);
    salesman_send_bid(self, PROPOSAL);
}

/* The guest */

static void choose_offer(Agent *self, const Message *invitation) {
    salesman_begin_deal(self, invitation->from, NO_CITY);
    salesman_choose_offer(self, invitation->from);
}

static void decline(Agent *self, const Message *message) {
    (void)message;
    agent_send(self, deal_of(self)->partner, DECLINE, NULL);
}

static void send_offer(Agent *self, const Message *message) {
    (void)message;
    agent_count_round(self);
    remember_offer(self);
    salesman_send_bid(self, OFFER);
}

static void take_proposal(Agent *self, const Message *proposal) {
    deal_of(self)->incoming = proposal->city;
    market_open(self, 0);
    market_enter(self, proposal);
    salesman_list_pair(self, self->mechanism->selfish ? 1 : 2);
}

static void send_outcome(Agent *self, const Message *message) {
    (void)message;
    market_announce(self, OUTCOME, take_outcome);
}

static const Transition transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, route_own_cities, ROUTING),
    TRANSITION(ROUTING, WHEN_FREE, NULL, NULL, IDLE),

    TRANSITION(IDLE, WHEN_FREE, has_guest_to_invite, invite, INVITING),
    INVITATION_TRANSITIONS(IDLE, INVITING),
    TRANSITION(INVITING, DECLINE, NULL, give_up_on_guest, IDLE),
    TRANSITION(INVITING, OFFER, NULL, choose_answer, HOST_CHOOSING),
    TRANSITION(HOST_CHOOSING, WHEN_FREE, has_no_offer, leave, IDLE),
    TRANSITION(HOST_CHOOSING, WHEN_FREE, NULL, list_pair_unless_selfish, HOST_PRICING),
    TRANSITION(HOST_PRICING, WHEN_FREE, has_unpriced, price_next, HOST_PRICING),
    TRANSITION(HOST_PRICING, WHEN_FREE, NULL, propose, AWAITING_OUTCOME),
    TRANSITION(AWAITING_OUTCOME, OUTCOME, NULL, take_outcome, IDLE),

    TRANSITION(IDLE, INVITE, NULL, choose_offer, GUEST_CHOOSING),
    TRANSITION(GUEST_CHOOSING, WHEN_FREE, has_no_offer, decline, IDLE),
    TRANSITION(GUEST_CHOOSING, WHEN_FREE, NULL, send_offer, AWAITING_PROPOSAL),
    TRANSITION(AWAITING_PROPOSAL, LEAVE, NULL, NULL, IDLE),
    TRANSITION(AWAITING_PROPOSAL, PROPOSAL, NULL, take_proposal, GUEST_PRICING),
    TRANSITION(GUEST_PRICING, WHEN_FREE, has_unpriced, price_next, GUEST_PRICING),
    TRANSITION(GUEST_PRICING, WHEN_FREE, NULL, decide_as_party, DECIDING),
    TRANSITION(DECIDING, WHEN_FREE, NULL, send_outcome, IDLE),
};

static const Chart salesman = CHART("salesman", states, signals, transitions);

/* What both kinds have in common. */
#define PEER_TO_PEER                                                                               \
    .revision = 1, .in_paper = true, .remembers_offers = true, .salesman = &salesman,              \
    .roles = {[OFFER] = MEANS_OFFER,                                                               \
              [PROPOSAL] = MEANS_OFFER,                                                            \
              [LEAVE] = MEANS_END,                                                                 \
              [OUTCOME] = MEANS_AWARD}

const Mechanism mechanism_p2p_b = {
    PEER_TO_PEER,
    .name = "p2p_b",
    .models = MODEL_BIT(MODEL_ROUTE) | MODEL_BIT(MODEL_OFFER) | MODEL_BIT(MODEL_ALLOCATE),
};

const Mechanism mechanism_p2p_s = {
    PEER_TO_PEER,
    .name = "p2p_s",
    .selfish = true,
    .models = MODEL_BIT(MODEL_ROUTE) | MODEL_BIT(MODEL_OFFER),
};
