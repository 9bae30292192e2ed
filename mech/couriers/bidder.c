#include "mech/couriers/bidder.h"

#include <float.h>
#include <math.h>

enum {
    /* He looks this many orders ahead, besides those that came all at once. */
    HORIZON = 8,
    /* A bundle grows by this many between two statuses, as most of a long one would be outbid. */
    GROWTH = 3,
    ROUND_TRIPS_A_BASIS = 10,
};
/* Covers the others' thinking, however quick his own was. */
#define LEAST_SETTLING (20 * MILLISECOND)

static Bidder *bidder_of(const Agent *self) {
    return self->notes;
}

void start_bidder(Agent *self, const Message *message) {
    (void)message;
    claims_init(self);
    bidder_of(self)->won = NEW_ARRAY(Duration, self->map->n);
    bidder_of(self)->based = NOT_YET;
    courier_of(self)->follows = self->mechanism->authority != NULL;
    courier_act(self);
}

void bidder_free(Bidder *bidder) {
    claims_free(&bidder->claims);
    ints_free(&bidder->bundle);
    free(bidder->won);
}

void bidder_start_afresh(Agent *self) {
    bidder_of(self)->based = NOT_YET;
    claims_doubt(self, -INFINITY);
}

void want_order(Agent *self, const Message *message) {
    Bidder *bidder = bidder_of(self);
    hear_order(self, message);
    bidder->batch = bidder->batch_heard == agent_now(self) ? bidder->batch + 1 : 1;
    bidder->batch_heard = agent_now(self);
    bidder_start_afresh(self);
}

static int longest_bundle(const Bidder *bidder) {
    return HORIZON + bidder->batch;
}

/* Progress as planned changes no bid. */
void note_and_top_up(Agent *self, const Message *message) {
    Bidder *bidder = bidder_of(self);
    bidder->based = NOT_YET;
    if (message->signal == FOUND_GONE) {
        bidder_start_afresh(self);
    } else if (message->signal == IS_IDLE) {
        /* From here an order may be worth serving that was not. */
        claims_doubt(self, DBL_MAX);
    } else if (message->signal == HAS_TAKEN) {
        if (bidder->bundle.count >= longest_bundle(bidder)) {
            claims_doubt(self, DBL_MAX);
        }
        for (int i = 0; i < message->cities.count; i++) {
            ints_remove(&bidder->bundle, message->cities.items[i]);
        }
    }
    note_progress(self, message);
}

/* Bids for the last `count` orders of his bundle, all of which are in his plan. */
static void price_last(Agent *self, Vehicle vehicle, int count) {
    const Ints *bundle = &bidder_of(self)->bundle;
    Courier *courier = courier_of(self);
    Ints list = ints_copy(&courier->plan);
    double with = list_cost(live_terms(self), vehicle, &list);
    for (int i = bundle->count - 1; i >= bundle->count - count; i--) {
        int order = bundle->items[i];
        list_remove(&list, order);
        double without = list_cost(live_terms(self), vehicle, &list);
        courier->bids[order] = bid_base(live_terms(self), order) + (with - without);
        with = without;
    }
    for (int i = bundle->count - count; i < bundle->count; i++) {
        double *bid = &courier->bids[bundle->items[i]];
        *bid = i > 0 ? fmax(*bid, courier->bids[bundle->items[i - 1]]) : *bid;
    }
    ints_free(&list);
}

void bidder_price_plan(Agent *self) {
    Ints *bundle = &bidder_of(self)->bundle;
    const Ints *plan = &courier_of(self)->plan;
    bundle->count = 0;
    for (int at = 0; at < plan->count; at++) {
        if (plan->items[at] != END_OF_TRIP) {
            ints_push(bundle, plan->items[at]);
        }
    }
    price_last(self, live_vehicle(self), bundle->count);
}

static void extend_bundle(Agent *self, const Ints *solution) {
    Bidder *bidder = bidder_of(self);
    bidder->has_built = true;
    if (solution == NULL) {
        return;
    }
    int at = 0;
    Ints list = lists_next(solution, &at);
    int added = solution->count - at;
    ints_assign(&courier_of(self)->plan, &list);
    ints_append(&bidder->bundle, solution->items + at, added);
    price_last(self, bidder->basis, added);
    if (added == bidder->most_added && bidder->bundle.count < longest_bundle(bidder)) {
        claims_doubt(self, DBL_MAX);
    }
}

static void drop_doubtful(Agent *self) {
    Bidder *bidder = bidder_of(self);
    Courier *courier = courier_of(self);
    Ints *bundle = &bidder->bundle;
    int kept = 0;
    while (kept < bundle->count && courier->bids[bundle->items[kept]] < bidder->claims.doubt &&
           roster_is_open(self, bundle->items[kept])) {
        kept++;
    }
    while (bundle->count > kept) {
        list_remove(&courier->plan, bundle->items[--bundle->count]);
    }
    bidder->claims.doubt = INFINITY;
}

/* He does not build back at once what lay above the doubt, as he may well be outbid again. But he
 * does all at its level, or two with equal bids could make each other retreat for ever. */
static int built_back(const Agent *self) {
    const Bidder *bidder = bidder_of(self);
    double doubt = bidder->claims.doubt;
    int count = 0;
    for (int i = 0; i < bidder->bundle.count; i++) {
        count += doubt == -INFINITY || courier_of(self)->bids[bidder->bundle.items[i]] <= doubt;
    }
    return count;
}

void build_bundle(Agent *self, const Message *message) {
    (void)message;
    Bidder *bidder = bidder_of(self);
    const Courier *courier = courier_of(self);
    Duration wait = claim_time(self->settings) + LEAST_SETTLING;
    roster_of(self)->will_think = false;
    bidder->asked = agent_now(self);
    if (bidder->based == NOT_YET ||
        bidder->asked - bidder->based > ROUND_TRIPS_A_BASIS * wait + SECOND) {
        bidder->basis = courier_vehicle(self, wait);
        bidder->based = bidder->asked;
    }
    const Ints *bundle = &bidder->bundle;
    int wanted = built_back(self) + GROWTH;
    drop_doubtful(self);
    const Ints *open = claims_tally(self);
    bidder->most_added =
        (wanted < longest_bundle(bidder) ? wanted : longest_bundle(bidder)) - bundle->count;
    bidder->has_built = true;
    if (open->count == bundle->count || bidder->most_added <= 0) {
        return;
    }
    double *ceilings = NEW_ARRAY(double, open->count);
    for (int i = 0; i < open->count; i++) {
        ceilings[i] = claims_ceiling(self, open->items[i]);
    }
    live_solve(self,
               (Request){.model = MODEL_BUNDLE,
                         .cities = *open,
                         .hint = courier->plan,
                         .vehicles = &bidder->basis,
                         .ceilings = ceilings,
                         .most_added = bidder->most_added,
                         .last_bid = bundle->count > 0
                                         ? courier->bids[bundle->items[bundle->count - 1]]
                                         : -INFINITY},
               extend_bundle);
    free(ceilings);
}

bool has_built(const Agent *self, const Message *message) {
    (void)message;
    return bidder_of(self)->has_built;
}

/* He leaves for an order only when he has held it for a round trip of messages, and when his plan
 * has stood for as long as bids on all the new orders may take to settle. */
static void hold_back(Agent *self) {
    Bidder *bidder = bidder_of(self);
    Courier *courier = courier_of(self);
    Duration now = agent_now(self);
    for (int i = 0; i < bidder->bundle.count; i++) {
        if (ints_find(&courier->said->plan, bidder->bundle.items[i]) < 0) {
            bidder->won[bidder->bundle.items[i]] = now;
        }
    }
    if (courier->plan.count > 0 && !ints_equal(&courier->plan, &courier->said->plan)) {
        Duration held = bidder->won[*courier->plan.items] + claim_time(self->settings);
        double rounds = fmin(2.0 * bidder->batch * (double)(now - bidder->asked), DURATION_MAX);
        courier->held_until = (held > now ? held : now) + LEAST_SETTLING + (Duration)rounds;
    }
}

/* Bids that have come while he thought may have beaten his own, which then need not go out. */
void publish_bundle(Agent *self, const Message *message) {
    (void)message;
    Bidder *bidder = bidder_of(self);
    const Ints *bundle = &bidder->bundle;
    bidder->has_built = false;
    if (bundle->count == 0 || bidder->claims.doubt > courier_of(self)->bids[*bundle->items]) {
        hold_back(self);
        courier_act(self);
    }
}
