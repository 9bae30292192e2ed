/* A central dispatcher. Salesmen report how they stand, and drive the lists that she tells them. An
 * order can move between them until it is taken. couriers/dispatcher.h has her part. */
#include "mech/couriers/courier.h"
#include "mech/couriers/dispatcher.h"

static const char *const signals[] = {COURIER_SIGNAL_NAMES, NULL};

enum { STARTING, FOLLOWING };
static const char *const states[] = {"starting", "following", NULL};

static const Transition transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, start_following, FOLLOWING),
    TRANSITION(FOLLOWING, LIST, NULL, follow_list, FOLLOWING),
    FOLLOWER_ROWS(FOLLOWING),
};

static const Chart salesman = CHART("salesman", states, signals, transitions);

typedef union {
    Courier courier;
    Dispatcher dispatcher;
} Notes;

static void free_notes(void *context) {
    if (((const Roster *)context)->of_authority) {
        dispatcher_free(context);
    } else {
        courier_free(context);
    }
}

const Mechanism mechanism_dispatch = {
    .name = "dispatch",
    .revision = 2,
    .is_live = true,
    .models = MODEL_BIT(MODEL_SCHEDULE),
    .salesman = &salesman,
    .authority = &dispatcher_chart,
    .roles = {COURIER_ROLES},
    .rules = &(const DispatchRules){.salesmen_work_alone = false},
    .notes_size = sizeof(Notes),
    .free_notes = free_notes,
};
