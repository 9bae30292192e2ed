/* Switching between centre and market. A salesman follows the dispatcher while he hears her, and
 * otherwise runs the bundle algorithm with those whom he hears.
 *
 * A follower's status has bids too, so the market respects his orders unless it can serve them
 * better. She hears the market's bids, first or second hand, and leaves it those orders. */
#include "mech/teamwork/bidder.h"
#include "mech/teamwork/dispatcher.h"
#include "mech/teamwork/follower.h"

/* A silence of this many mean spells has another cause than his being offline. */
enum { LONGEST_SPELLS = 4 };

static void follow_and_price(Agent *self, const Message *message) {
    if (follower_take_list(self)) {
        live_disarm(self, TIME_TO_COMMIT);
        bidder_price_plan(self);
    }
    steer(self, message);
}

static void join_centre(Agent *self, const Message *message) {
    live_note_switch(self, true);
    live_disarm(self, TIME_TO_THINK);
    /* His bids may rest on old news, so she gets a moment to change his plan. */
    live_arm(self, TIME_TO_COMMIT, agent_now(self) + claim_time(self->settings) + SECOND);
    steer(self, message);
}

static bool is_wanted(const Agent *self) {
    const Status *hers = roster_peer(self, CENTRAL_AUTHORITY)->status;
    return hers == NULL || (hers->follows && ints_find(&hers->unheard, self->id) < 0);
}

static bool has_centre(const Agent *self, const Message *message) {
    return hears_centre(self, message) && is_wanted(self);
}

/* One who hears of no new order either is probably offline or out of range himself, and would bid
 * on old news. */
static bool misses_centre(const Agent *self, const Message *message) {
    if (hears_centre(self, message)) {
        return !is_wanted(self);
    }
    const Settings *settings = self->settings;
    Duration heard = follower_centre_heard(self);
    Vehicle vehicle = live_vehicle(self);
    bool is_within_range = settings->range == 0 || (vehicle.free_at <= agent_now(self) &&
                                                    !is_out_of_range(self, vehicle.place));
    return speech_newest_order(self) > heard + settings->heartbeat ||
           (is_within_range && (settings->offline == 0 ||
                                agent_now(self) - heard >= LONGEST_SPELLS * settings->spell));
}

/* He may only just have come back within her reach. */
static void call_centre(Agent *self, const Message *message) {
    (void)message;
    Duration wait = is_wanted(self) ? 2 * claim_time(self->settings) + SECOND : 0;
    speech_soon(self);
    live_arm(self, TIME_TO_CHECK, agent_now(self) + wait);
}

static void stop_calling(Agent *self, const Message *message) {
    (void)message;
    live_disarm(self, TIME_TO_CHECK);
}

static void join_market(Agent *self, const Message *message) {
    (void)message;
    live_note_switch(self, false);
    bidder_start_afresh(self);
}

enum { STARTING, FOLLOWING, CALLING, LISTENING, BUILDING, SETTLING };
static const char *const states[] = {"starting",
                                     "following",
                                     "calling the centre",
                                     "waiting for news",
                                     "building a bundle",
                                     "awaiting objections",
                                     NULL};

static const Transition transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, start_steering, FOLLOWING),
    TRANSITION(FOLLOWING, WHEN_FREE, misses_centre, call_centre, CALLING),
    TRANSITION(CALLING, WHEN_FREE, has_centre, stop_calling, FOLLOWING),
    TRANSITION(CALLING, TIME_TO_CHECK, NULL, join_market, LISTENING),
    TRANSITION(LISTENING, WHEN_FREE, has_centre, join_centre, FOLLOWING),
    TRANSITION(SETTLING, WHEN_FREE, has_centre, join_centre, FOLLOWING),
    BIDDER_ROWS(LISTENING, BUILDING, SETTLING),
    ALWAYS(LIST, weigh_news),
    ALWAYS(BEAT, weigh_news),
    TRANSITION(ANY_STATE, WHEN_FREE, has_new_list, follow_and_price, ANY_STATE),
};

static const Chart salesman = CHART("salesman", states, team_signals, transitions);

const Mechanism mechanism_switch = {
    .name = "switch",
    .revision = 2,
    .is_live = true,
    .keeps_periods = true,
    .models = MODEL_BIT(MODEL_SCHEDULE) | MODEL_BIT(MODEL_BUNDLE),
    .salesman = &salesman,
    .authority = &dispatcher_chart,
    .roles = {TEAM_ROLES},
    .rules = &(const Team){.market_states = 1U << LISTENING | 1U << BUILDING | 1U << SETTLING},
};
