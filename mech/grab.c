/* A decentralised app. A free salesman picks the trip that gives him the most orders for his time,
 * and claims it by broadcast. His bid is the time of his claim, so the quickest wins and not the
 * nearest. */
#include "mech/couriers/claims.h"

typedef struct {
    Claims claims;
    Ints picked;         /* and not claimed yet */
    Duration busy_until; /* with the orders that he has taken */
} Notes;

static void start_grabbing(Agent *self, const Message *message) {
    (void)message;
    claims_init(self);
    claims_of(self)->draws_lots = true;
    courier_act(self);
}

static void want_order(Agent *self, const Message *message) {
    hear_order(self, message);
    roster_note_news(self);
}

static void note_and_look(Agent *self, const Message *message) {
    note_progress(self, message);
    if (message->signal == HAS_TAKEN) {
        ((Notes *)self->notes)->busy_until = live_vehicle(self).free_at;
    } else if (message->signal == IS_IDLE) {
        roster_note_news(self);
    }
}

static void keep_pick(Agent *self, const Ints *solution) {
    if (solution != NULL) {
        ints_assign(&((Notes *)self->notes)->picked, solution);
    }
}

static void pick_trip(Agent *self, const Message *message) {
    (void)message;
    Courier *courier = courier_of(self);
    roster_of(self)->will_think = false;
    const Ints *open = claims_tally(self);
    Request request = {.model = MODEL_PICK};
    for (int i = 0; i < open->count; i++) {
        int order = open->items[i];
        if (claims_of(self)->leader[order] == NOBODY) {
            ints_push(&request.cities, order);
        } else if (courier->bids[order] >= claims_ceiling(self, order)) {
            list_remove(&courier->plan, order);
        }
    }
    courier_act(self);
    Vehicle vehicle = courier_vehicle(self, claim_time(self->settings) + MILLISECOND);
    request.vehicles = &vehicle;
    if (courier->plan.count == 0 && request.cities.count > 0 &&
        agent_now(self) >= ((const Notes *)self->notes)->busy_until) {
        live_solve(self, request, keep_pick);
    }
    ints_free(&request.cities);
}

static bool has_picked(const Agent *self, const Message *message) {
    (void)message;
    return ((const Notes *)self->notes)->picked.count > 0;
}

/* Claims that have come while he thought are earlier than his own could be. */
static void claim_trip(Agent *self, const Message *message) {
    (void)message;
    Courier *courier = courier_of(self);
    Ints *picked = &((Notes *)self->notes)->picked;
    bool is_free = true;
    for (int at = 0; at < picked->count - 1; at++) {
        is_free &= claims_of(self)->leader[picked->items[at]] == NOBODY;
        courier->bids[picked->items[at]] = duration_seconds(agent_now(self));
    }
    if (is_free) {
        ints_assign(&courier->plan, picked);
        courier->held_until = agent_now(self) + claim_time(self->settings);
        courier_act(self);
    } else {
        roster_note_news(self);
    }
    picked->count = 0;
}

static const char *const signals[] = {COURIER_SIGNAL_NAMES, NULL};

enum { STARTING, GRABBING };
static const char *const states[] = {"starting", "grabbing", NULL};

static const Transition transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, start_grabbing, GRABBING),
    TRANSITION(GRABBING, NEW_ORDER, NULL, want_order, GRABBING),
    TRANSITION(GRABBING, STATUS, NULL, hear_claims, GRABBING),
    TRANSITION(GRABBING, TIME_TO_THINK, NULL, pick_trip, GRABBING),
    TRANSITION(GRABBING, WHEN_FREE, has_picked, claim_trip, GRABBING),
    TRANSITION(GRABBING, TIME_TO_SPEAK, NULL, speak_and_check, GRABBING),
    COURIER_ROWS(GRABBING, note_and_look),
};

static const Chart salesman = CHART("salesman", states, signals, transitions);

static void free_notes(void *context) {
    Notes *notes = context;
    claims_free(&notes->claims);
    ints_free(&notes->picked);
}

const Mechanism mechanism_grab = {
    .name = "grab",
    .revision = 2,
    .is_live = true,
    .models = MODEL_BIT(MODEL_PICK),
    .salesman = &salesman,
    .roles = {[STATUS] = MEANS_BID},
    .notes_size = sizeof(Notes),
    .free_notes = free_notes,
};
