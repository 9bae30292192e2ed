/* No reallocation: each salesman routes his endowment. */
#include "mech/agents/salesman.h"

enum { STARTING, ROUTING, DONE };
static const char *const states[] = {"starting", "routing", "done", NULL};
static const char *const signals[] = {NULL};

static const Transition transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, route_own_cities, ROUTING),
    TRANSITION(ROUTING, WHEN_FREE, NULL, NULL, DONE),
};
static const Chart salesman = CHART("salesman", states, signals, transitions);

const Mechanism mechanism_norealloc = {
    .name = "norealloc",
    .revision = 1,
    .in_paper = true,
    .models = MODEL_BIT(MODEL_ROUTE),
    .salesman = &salesman,
};
