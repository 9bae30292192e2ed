/* Pooling in pairs: no central authority, and pairs meet at the same time. One meeting:
 *
 *   1. The host invites someone whom he has not met since his own cities last changed, and sends
 *      his route with the invitation.
 *   2. The guest solves mtsp for the two of them, and sends the outcome: an exchange if the two new
 *      routes are better by the objective.
 *
 * Guests are sought as in a round-robin tournament, where those whose numbers have the same sum
 * meet in one round. So salesmen who are free together tend to choose each other. A guest cannot
 * answer while he solves, so before a long call he tells the others to look elsewhere. */
#include "mech/agents/invitations.h"
#include "mech/agents/market.h"
#include "mech/agents/salesman.h"

/* A longest route that grows by less has only been summed in another order. */
#define ROUNDING 1e-12

/* With fewer cities a call is too short to be worth telling everybody of. */
enum { LONG_CALL_CITIES = 12 };

enum { OUTCOME = INVITATION_SIGNALS, ENGAGED, PARTED };
static const char *const signals[] = {INVITATION_SIGNAL_NAMES, "outcome", "engaged", "parted",
                                      NULL};

enum { STARTING, ROUTING, IDLE, INVITING, POOLING };
static const char *const states[] = {"starting", "routing", "idle", "inviting", "pooling", NULL};

/* The parties to the market of a guest, each of whom puts up his route. */
enum { HOST, GUEST };

typedef struct {
    bool *has_met;    /* by salesman, since his cities last changed */
    int *engagements; /* by salesman: his long meetings that have not been said to be over */
    int last_partner;
    int host; /* of a guest's meeting */
} Notes;

static void free_notes(void *context) {
    Notes *notes = context;
    free(notes->has_met);
    free(notes->engagements);
}

static void begin_seeking(Agent *self, const Message *message) {
    (void)message;
    Notes *notes = self->notes;
    notes->has_met = NEW_ARRAY(bool, self->salesmen);
    notes->engagements = NEW_ARRAY(int, self->salesmen);
    notes->last_partner = self->salesmen - 1 - self->id;
}

static void end_meeting(Agent *self, int partner, const Message *outcome) {
    Notes *notes = self->notes;
    if (outcome->exchange != 0) {
        bool changed = salesman_settle(self, outcome->exchange, &outcome->cities);
        for (int peer = 0; changed && peer < self->salesmen; peer++) {
            notes->has_met[peer] = false;
        }
    }
    notes->has_met[partner] = true;
    notes->last_partner = partner;
}

static void count_engagements(Agent *self, const Message *message, int change) {
    Notes *notes = self->notes;
    notes->engagements[message->from] += change;
    notes->engagements[message->number.value] += change;
}

static void note_engaged(Agent *self, const Message *message) {
    count_engagements(self, message, 1);
}

static void note_parted(Agent *self, const Message *message) {
    count_engagements(self, message, -1);
}

/* The host */

/* NOBODY if he has met all who are not busy. */
static int next_guest(const Agent *self) {
    const Notes *notes = self->notes;
    for (int step = 1; step <= self->salesmen; step++) {
        int peer = (notes->last_partner + step) % self->salesmen;
        if (peer != self->id && !notes->has_met[peer] && notes->engagements[peer] == 0 &&
            invitation_is_welcome(self, peer)) {
            return peer;
        }
    }
    return NOBODY;
}

static bool has_guest_to_invite(const Agent *self, const Message *message) {
    (void)message;
    return next_guest(self) != NOBODY;
}

static void invite(Agent *self, const Message *message) {
    (void)message;
    invitation_send(self, next_guest(self), (Message){.cities = self->route});
}

static void take_outcome(Agent *self, const Message *outcome) {
    invitation_end(self);
    end_meeting(self, outcome->from, outcome);
}

/* The guest */

static void announce(Agent *self, int signal) {
    const Party *pair = market_of(self)->parties.items;
    const Notes *notes = self->notes;
    int host = notes->host;
    int cities = pair[HOST].reply.cities.count + pair[GUEST].reply.cities.count;
    for (int peer = 0; peer < self->salesmen && cities >= LONG_CALL_CITIES; peer++) {
        if (peer != self->id && peer != host) {
            agent_send(self, peer, signal, &(Message){.number = {"host", host}});
        }
    }
}

static int cities_kept(const Party *party) {
    int kept = 0;
    for (int i = 0; i < party->award.count; i++) {
        kept += ints_find(&party->reply.cities, party->award.items[i]) >= 0 ? 1 : 0;
    }
    return kept;
}

/* From the depot either may take either route, so they share them out to move the fewest cities. */
static void share_out(const Agent *self, Party *pair) {
    int kept = cities_kept(&pair[HOST]) + cities_kept(&pair[GUEST]);
    if (self->start == NO_CITY && 2 * kept < pair[HOST].award.count + pair[GUEST].award.count) {
        Ints swapped = pair[HOST].award;
        pair[HOST].award = pair[GUEST].award;
        pair[GUEST].award = swapped;
    }
}

static void pool_cities(Agent *self, const Message *invitation) {
    Notes *notes = self->notes;
    agent_count_round(self);
    notes->host = invitation->from;
    market_open(self, 0);
    market_enter(self, &(Message){.from = HOST, .cities = invitation->cities});
    market_enter(self, &(Message){.from = GUEST, .cities = self->route});
    agent_aside(self, &(Message){.cities = self->route});
    announce(self, ENGAGED);
    if (!instance_has_one_plan(agent_instance(self), invitation->cities.count + self->route.count,
                               2)) {
        market_divide(self, (Request){.model = MODEL_MTSP}, (CallTerms){0});
    }
}

static bool pooling_pays(const Agent *self, const Party *pair) {
    Plan present = {2, (Ints[]){pair[HOST].reply.cities, pair[GUEST].reply.cities}};
    Plan pooled = {2, (Ints[]){pair[HOST].award, pair[GUEST].award}};
    Lengths before = plan_lengths(&present, agent_instance(self));
    Lengths after = plan_lengths(&pooled, agent_instance(self));
    bool total_falls = after.total < before.total * (1 - LEAST_RELATIVE_GAIN);
    if (self->settings->objective == OBJECTIVE_TOTAL) {
        return total_falls;
    }
    return after.longest < before.longest * (1 - LEAST_RELATIVE_GAIN) ||
           (total_falls && after.longest <= before.longest * (1 + ROUNDING));
}

static void send_outcome(Agent *self, const Message *message) {
    (void)message;
    Notes *notes = self->notes;
    Message outcomes[2] = {0};
    Party *pair = market_of(self)->parties.items;
    if (pooling_pays(self, pair)) {
        share_out(self, pair);
        int exchange = agent_open_exchange(self, 2);
        outcomes[HOST] = (Message){.cities = pair[HOST].award, .exchange = exchange};
        outcomes[GUEST] = (Message){.cities = pair[GUEST].award, .exchange = exchange};
    }
    announce(self, PARTED);
    agent_send(self, notes->host, OUTCOME, &outcomes[HOST]);
    end_meeting(self, notes->host, &outcomes[GUEST]);
}

static const Transition transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, route_own_cities, ROUTING),
    TRANSITION(ROUTING, WHEN_FREE, NULL, begin_seeking, IDLE),

    TRANSITION(IDLE, WHEN_FREE, has_guest_to_invite, invite, INVITING),
    INVITATION_TRANSITIONS(IDLE, INVITING),
    TRANSITION(INVITING, OUTCOME, NULL, take_outcome, IDLE),

    TRANSITION(IDLE, ENGAGED, NULL, note_engaged, IDLE),
    TRANSITION(IDLE, PARTED, NULL, note_parted, IDLE),

    TRANSITION(IDLE, INVITE, NULL, pool_cities, POOLING),
    TRANSITION(POOLING, WHEN_FREE, NULL, send_outcome, IDLE),
};

static const Chart salesman = CHART("salesman", states, signals, transitions);

const Mechanism mechanism_pair_b = {
    .name = "pair_b",
    .revision = 1,
    .models = MODEL_BIT(MODEL_ROUTE) | MODEL_BIT(MODEL_MTSP),
    .salesman = &salesman,
    .roles = {[INVITE] = MEANS_OFFER, [BUSY] = MEANS_REFUSAL, [OUTCOME] = MEANS_AWARD},
    .notes_size = sizeof(Notes),
    .free_notes = free_notes,
};
