/* Pure centralisation: the salesmen send their cities to the central authority, who solves the
 * whole problem and sends the routes. Each shorter incumbent becomes the plan one latency after
 * she finds it, so the last of them does as her routes arrive. */
#include "mech/agents/market.h"

enum { ROUTE = CITIES + 1 };
static const char *const signals[] = {"cities", "route", NULL};

enum { STARTING, WAITING, SOLVING, DONE };
static const char *const states[] = {"starting", "waiting", "solving", "done", NULL};

static const Transition salesman_transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, send_cities, WAITING),
    TRANSITION(WAITING, ROUTE, NULL, NULL, DONE),
};

static void solve_plan(Agent *self, const Message *message) {
    (void)message;
    if (!instance_has_one_plan(agent_instance(self), agent_instance(self)->n - 1, self->salesmen)) {
        Model model = self->mechanism->selfish ? MODEL_MTSP_S : MODEL_MTSP;
        market_divide(self, (Request){.model = model}, (CallTerms){.takes_effect = true});
    }
}

static void send_routes(Agent *self, const Message *message) {
    (void)message;
    market_send_shares(self, ROUTE, 0);
}

static const Transition authority_transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, await_cities, WAITING),
    TRANSITION(WAITING, CITIES, NULL, note_reply, WAITING),
    TRANSITION(WAITING, WHEN_FREE, has_all_replies, solve_plan, SOLVING),
    TRANSITION(SOLVING, WHEN_FREE, NULL, send_routes, DONE),
};

static const Chart salesman = CHART("salesman", states, signals, salesman_transitions);
static const Chart authority = CHART("central authority", states, signals, authority_transitions);

/* What both kinds have in common. */
#define CENTRE                                                                                     \
    .revision = 1, .in_paper = true, .authority = &authority, .salesman = &salesman,               \
    .roles = {[CITIES] = MEANS_OFFER, [ROUTE] = MEANS_AWARD}

const Mechanism mechanism_centr_b = {
    CENTRE,
    .name = "centr_b",
    .models = MODEL_BIT(MODEL_MTSP),
};

const Mechanism mechanism_centr_s = {
    CENTRE,
    .name = "centr_s",
    .selfish = true,
    .models = MODEL_BIT(MODEL_MTSP_S),
};
