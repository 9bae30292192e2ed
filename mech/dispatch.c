/* A central dispatcher. Salesmen report how they stand, and drive the lists that she tells them. An
 * order can move between them until it is taken. teamwork/dispatcher.h has her part.
 *
 * Under `dispatch` she searches for the best lists on any news. Under `batch` she prices small
 * groups of orders once a period, and GLPK chooses among them. Under `dispatch_s` the salesmen are
 * selfish: a list with new orders is an offer at her price, which he may refuse. */
#include "mech/teamwork/dispatcher.h"
#include "mech/teamwork/follower.h"
#include "mech/teamwork/offers.h"

static const Transition transitions[] = {
    TRANSITION(ANY_STATE, WHEN_FREE, has_new_list, follow_list, ANY_STATE),
    FOLLOWER_ROWS,
};

static const Chart salesman = CHART("salesman", follower_states, team_signals, transitions);

static bool has_offer(const Agent *self, const Message *message) {
    return !is_considering(self) && has_new_list(self, message) && follower_is_offered(self);
}

static bool has_other_list(const Agent *self, const Message *message) {
    return !is_considering(self) && has_new_list(self, message);
}

static void answer_offer(Agent *self, const Message *message) {
    OWNED Stops before = {0};
    stops_assign(&before, steering_plan(self));
    follower_take_list(self);
    follower_bargain(self, &before);
    steer(self, message);
}

static const Transition selfish_transitions[] = {
    TRANSITION(ANY_STATE, WHEN_FREE, has_offer, start_considering, FOLLOWER_CONSIDERING),
    TRANSITION(ANY_STATE, WHEN_FREE, has_other_list, follow_list, ANY_STATE),
    TRANSITION(FOLLOWER_CONSIDERING, TIME_TO_CLOSE, NULL, answer_offer, FOLLOWER_FOLLOWING),
    TRANSITION(FOLLOWER_CONSIDERING, TIME_TO_REST, NULL, NULL, FOLLOWER_CONSIDERING),
    FOLLOWER_ROWS,
};

static const Chart selfish_salesman =
    CHART("salesman", selfish_follower_states, team_signals, selfish_transitions);

const Mechanism mechanism_dispatch = {
    .name = "dispatch",
    .revision = 2,
    .is_live = true,
    .keeps_periods = true,
    .models = MODEL_BIT(MODEL_SCHEDULE),
    .salesman = &salesman,
    .authority = &dispatcher_chart,
    .roles = {TEAM_ROLES},
    .rules = &(const Team){0},
};

const Mechanism mechanism_batch = {
    .name = "batch",
    .revision = 1,
    .is_live = true,
    .keeps_periods = true,
    .is_named_only = true,
    .models = MODEL_BIT(MODEL_GROUPS) | MODEL_BIT(MODEL_PACK),
    .salesman = &salesman,
    .authority = &dispatcher_chart,
    .roles = {TEAM_ROLES},
    .rules = &(const Team){.usual_period = 30 * SECOND},
};

const Mechanism mechanism_dispatch_s = {
    .name = "dispatch_s",
    .revision = 1,
    .is_live = true,
    .selfish = true,
    .keeps_periods = true,
    .models = MODEL_BIT(MODEL_SCHEDULE),
    .salesman = &selfish_salesman,
    .authority = &dispatcher_chart,
    .roles = {TEAM_ROLES},
    .rules = &(const Team){.on_answer = offers_note_answer},
};
