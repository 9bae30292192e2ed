/* Switching between centre and market. A salesman follows the dispatcher while he hears her, and
 * otherwise runs the bundle algorithm with those whom he hears.
 *
 * A follower's status has bids too, so the market respects his orders unless it can serve them
 * better. She hears the market's bids, first or second hand, and leaves it those orders. */
#include "mech/couriers/bidder.h"
#include "mech/couriers/dispatcher.h"

/* A silence of this many mean spells has another cause than his being offline. */
enum { LONGEST_SPELLS = 4 };

static void follow_and_price(Agent *self, const Message *message) {
    courier_adopt_list(self, message);
    courier_of(self)->held_until = 0;
    bidder_price_plan(self);
    courier_act(self);
    hear_centre(self, message);
}

static void join_centre(Agent *self, const Message *message) {
    Courier *courier = courier_of(self);
    live_note_switch(self, true);
    courier->follows = true;
    /* His bids may rest on old news, so she gets a moment to change his plan. */
    courier->held_until = agent_now(self) + claim_time(self->settings) + SECOND;
    if (message->signal == LIST) {
        follow_and_price(self, message);
    } else {
        courier_act(self);
        hear_centre(self, message);
    }
}

/* One who has heard nothing else either is probably offline himself, and would bid on old news. */
static bool misses_centre(const Agent *self, const Message *message) {
    (void)message;
    const Settings *settings = self->settings;
    Duration heard = courier_of(self)->heard_centre;
    bool seems_offline = settings->offline > 0 &&
                         courier_of(self)->heard_others <= heard + settings->heartbeat &&
                         agent_now(self) - heard < LONGEST_SPELLS * settings->spell;
    return is_cut_off(self, heard, live_vehicle(self).place) && !seems_offline;
}

static void join_market(Agent *self, const Message *message) {
    live_note_switch(self, false);
    courier_of(self)->follows = false;
    bidder_start_afresh(self);
    speak_if_time(self, message);
}

static void stop_thinking(Agent *self, const Message *message) {
    (void)message;
    roster_of(self)->will_think = false;
}

static const char *const signals[] = {COURIER_SIGNAL_NAMES, NULL};

enum { STARTING, FOLLOWING, BIDDING };
static const char *const states[] = {"starting", "following", "bidding", NULL};

static const Transition transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, start_bidder, FOLLOWING),
    TRANSITION(FOLLOWING, LIST, NULL, follow_and_price, FOLLOWING),
    TRANSITION(FOLLOWING, TIME_TO_SPEAK, misses_centre, join_market, BIDDING),
    TRANSITION(FOLLOWING, TIME_TO_THINK, NULL, stop_thinking, FOLLOWING),
    FOLLOWER_ROWS(FOLLOWING),
    TRANSITION(BIDDING, LIST, NULL, join_centre, FOLLOWING),
    TRANSITION(BIDDING, BEAT, NULL, join_centre, FOLLOWING),
    BIDDER_ROWS(BIDDING),
};

static const Chart salesman = CHART("salesman", states, signals, transitions);

typedef union {
    Bidder bidder;
    Dispatcher dispatcher;
} Notes;

static void free_notes(void *context) {
    if (((const Roster *)context)->of_authority) {
        dispatcher_free(context);
    } else {
        bidder_free(context);
    }
}

const Mechanism mechanism_switch = {
    .name = "switch",
    .revision = 2,
    .is_live = true,
    .models = MODEL_BIT(MODEL_SCHEDULE) | MODEL_BIT(MODEL_BUNDLE),
    .salesman = &salesman,
    .authority = &dispatcher_chart,
    .roles = {COURIER_ROLES},
    .rules = &(const DispatchRules){.salesmen_work_alone = true},
    .notes_size = sizeof(Notes),
    .free_notes = free_notes,
};
