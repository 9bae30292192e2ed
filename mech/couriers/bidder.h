/* A salesman's part in the consensus-based bundle algorithm (Choi, Brunet and How, 2009), for
 * `cbba` and `switch`.
 *
 * His bundle is the orders of his plan in the order in which he added them, each the cheapest for
 * which he could outbid the others. A bid is the order's bid_base plus the rise in his cost,
 * but no less than the bid before it; without that cap the bids may never settle. So news about
 * bids above some level leaves those below it alone, and he builds again only from there. */
#ifndef MECH_COURIERS_BIDDER_H
#define MECH_COURIERS_BIDDER_H

#include "mech/couriers/claims.h"

/* His notes. */
typedef struct {
    Claims claims;
    Ints bundle;
    Duration *won; /* by city: since when he has held it */
    /* What his bids start from. It stands still while they settle, or they would drift with the
     * clock and never do so. */
    Vehicle basis;
    Duration based;
    int batch; /* how many orders he heard of at the latest instant that brought any */
    Duration batch_heard;
    /* Of his last call. */
    Duration asked;
    int most_added;
    bool has_built; /* and not acted yet */
} Bidder;

void bidder_free(Bidder *bidder);
/* Bids for the orders of a plan that he was given, as if he had added them one after another. */
void bidder_price_plan(Agent *self);
/* He builds his bundle from nothing. */
void bidder_start_afresh(Agent *self);

/* Guards and actions. */
void start_bidder(Agent *self, const Message *message);
void want_order(Agent *self, const Message *message);
void note_and_top_up(Agent *self, const Message *message);
void build_bundle(Agent *self, const Message *message);
bool has_built(const Agent *self, const Message *message);
void publish_bundle(Agent *self, const Message *message);

/* The rows of a state in which he bids. */
#define BIDDER_ROWS(state)                                                                         \
    TRANSITION(state, NEW_ORDER, NULL, want_order, state),                                         \
        TRANSITION(state, STATUS, NULL, hear_claims, state),                                       \
        TRANSITION(state, TIME_TO_THINK, NULL, build_bundle, state),                               \
        TRANSITION(state, WHEN_FREE, has_built, publish_bundle, state),                            \
        TRANSITION(state, TIME_TO_SPEAK, NULL, speak_and_check, state),                            \
        COURIER_ROWS(state, note_and_top_up)

#endif
