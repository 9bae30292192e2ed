/* A salesman's part in the consensus-based bundle algorithm (Choi, Brunet and How, 2009), for
 * `cbba` and `switch`.
 *
 * His bundle is the orders of his plan in the order in which he added them, each the cheapest for
 * which he could outbid the others. A bid is the order's bid_base plus the rise in his cost,
 * but no less than the bid before it; without that cap the bids may never settle. So news about
 * bids above some level leaves those below it alone, and he builds again only from there.
 *
 * He looks at a chance a little later the worse he is placed for it. By then he has often heard a
 * bid that he cannot beat, and need neither think nor speak. */
#ifndef MECH_TEAMWORK_BIDDER_H
#define MECH_TEAMWORK_BIDDER_H

#include "mech/teamwork/claims.h"

/* Bids for the orders of a plan that he was given, as if he had added them one after another. */
void bidder_price_plan(Agent *self);
/* He builds his bundle from nothing. */
void bidder_start_afresh(Agent *self);

/* Guards and actions. */
void weigh_news(Agent *self, const Message *message);
void look_at_chances(Agent *self, const Message *message);
void note_and_top_up(Agent *self, const Message *message);
void beat_and_check(Agent *self, const Message *message);
void build_bundle(Agent *self, const Message *message);
void publish_bundle(Agent *self, const Message *message);
bool is_committed(const Agent *self, const Message *message);

/* He waits for news, for his solver, and for objections to his bids. */
#define BIDDER_ROWS(listening, building, settling)                                                 \
    TRANSITION(listening, TIME_TO_THINK, NULL, build_bundle, building),                            \
        TRANSITION(building, WHEN_FREE, NULL, publish_bundle, settling),                           \
        TRANSITION(settling, TIME_TO_THINK, NULL, build_bundle, building),                         \
        TRANSITION(settling, WHEN_FREE, is_committed, NULL, listening),                            \
        ALWAYS(STATUS, weigh_news), ALWAYS(NEW_ORDER, weigh_news),                                 \
        ALWAYS(TIME_TO_LOOK, look_at_chances), ALWAYS(TIME_TO_COMMIT, steer),                      \
        STEERING_ROWS(note_and_top_up, beat_and_check)

#endif
