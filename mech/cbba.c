/* The consensus-based bundle algorithm, with no central authority. couriers/bidder.h has it. */
#include "mech/couriers/bidder.h"

static const char *const signals[] = {COURIER_SIGNAL_NAMES, NULL};

enum { STARTING, BIDDING };
static const char *const states[] = {"starting", "bidding", NULL};

static const Transition transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, start_bidder, BIDDING),
    BIDDER_ROWS(BIDDING),
};

static const Chart salesman = CHART("salesman", states, signals, transitions);

static void free_notes(void *context) {
    bidder_free(context);
}

const Mechanism mechanism_cbba = {
    .name = "cbba",
    .revision = 2,
    .is_live = true,
    .models = MODEL_BIT(MODEL_BUNDLE),
    .salesman = &salesman,
    .roles = {[STATUS] = MEANS_BID},
    .notes_size = sizeof(Bidder),
    .free_notes = free_notes,
};
