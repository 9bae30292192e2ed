/* A central dispatcher. Salesmen report how they stand, and drive the lists that she tells them. An
 * order can move between them until it is taken. teamwork/dispatcher.h has her part.
 *
 * Under `dispatch` she searches for the best lists on any news. Under `batch` she prices small
 * groups of orders once a period, and GLPK chooses among them. */
#include "mech/teamwork/dispatcher.h"
#include "mech/teamwork/follower.h"

static const Transition transitions[] = {
    TRANSITION(ANY_STATE, WHEN_FREE, has_new_list, follow_list, ANY_STATE),
    FOLLOWER_ROWS,
};

static const Chart salesman = CHART("salesman", follower_states, team_signals, transitions);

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
