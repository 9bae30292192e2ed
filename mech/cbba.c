/* The consensus-based bundle algorithm, with no central authority. teamwork/bidder.h has it. */
#include "mech/teamwork/bidder.h"

enum { STARTING, LISTENING, BUILDING, SETTLING };
static const char *const states[] = {"starting", "waiting for news", "building a bundle",
                                     "awaiting objections", NULL};

static const Transition transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, start_steering, LISTENING),
    BIDDER_ROWS(LISTENING, BUILDING, SETTLING),
};

static const Chart salesman = CHART("salesman", states, team_signals, transitions);

const Mechanism mechanism_cbba = {
    .name = "cbba",
    .revision = 2,
    .is_live = true,
    .models = MODEL_BIT(MODEL_BUNDLE),
    .salesman = &salesman,
    .roles = {[STATUS] = MEANS_BID},
    .rules = &(const Team){.market_states = ~0U},
};
