#include "mech/teamwork/bidder.h"

#include <float.h>
#include <math.h>

#include "solvers/solution_lists.h"

enum {
    /* He looks this many orders ahead, besides those that came all at once. */
    HORIZON = 8,
    /* A bundle grows by this many between two statuses, as most of a long one would be outbid. */
    GROWTH = 3,
    ROUND_TRIPS_A_BASIS = 10,
    /* He looks at a chance after this part of the time that he would need to get there. */
    HESITATION = 10000,
};
/* Covers the others' thinking, however quick his own was. */
#define LEAST_SETTLING (20 * MILLISECOND)
#define TURN (5 * MICROSECOND)

/* A chance, with a bid that his own cannot be below. */
typedef struct {
    Chance chance;
    double floor;
} Prospect;

typedef struct {
    Orders bundle;
    LIST_OF(Prospect) prospects;
    /* While TIME_TO_THINK is armed: news may have changed what he can win for this much or more. */
    double doubt;
    /* What his bids start from. It stands still while they settle, or they would drift with the
     * clock and never do so. */
    Vehicle basis;
    Duration basis_until;
    int batch; /* how many orders he heard of at the latest instant that brought any */
    Duration batch_heard;
    /* Of his last call. */
    Duration asked;
    Orders offered;
    int most_added;
} Bidder;

static void bidder_free(void *notes) {
    Bidder *bidder = notes;
    orders_free(&bidder->bundle);
    orders_free(&bidder->offered);
    free(bidder->prospects.items);
}

static Bidder *bidder_of(const Agent *self) {
    return agent_notes(self, sizeof(Bidder), bidder_free);
}

static double bid_of(const Agent *self, const Order *order) {
    return book_entry(self, order)->bid;
}

static double base_of(const Agent *self, const Order *order) {
    return bid_base(live_terms(self), order, roster_mean_speed(self));
}

static int longest_bundle(const Bidder *bidder) {
    return HORIZON + bidder->batch;
}

/* News */

static void doubt(Agent *self, double level) {
    Bidder *bidder = bidder_of(self);
    if (!steering_follows(self)) {
        bool has_doubt = live_alarm(self, TIME_TO_THINK) != NEVER;
        bidder->doubt = has_doubt ? fmin(bidder->doubt, level) : level;
        bidder->basis_until = level == -INFINITY ? 0 : bidder->basis_until;
        live_arm_by(self, TIME_TO_THINK, agent_now(self));
    }
}

void bidder_start_afresh(Agent *self) {
    doubt(self, -INFINITY);
}

static void await_chance(Agent *self, Chance chance) {
    Vehicle vehicle = live_vehicle(self);
    Forecast alone = order_forecast(live_terms(self), vehicle, chance.order);
    /* On the way to others, it may add no driving. */
    alone.cost -= steering_of(self)->plan.count > 0 ? alone.outlay : 0;
    if (alone.is_in_time) {
        Duration now = agent_now(self);
        Duration way = vehicle.free_at - now + (alone.due - alone.start);
        APPEND(&bidder_of(self)->prospects,
               (Prospect){chance, base_of(self, chance.order) + alone.cost});
        live_arm_by(self, TIME_TO_LOOK, now + way / HESITATION + self->id * TURN);
    }
}

static void take_up_claims(Agent *self) {
    Claims *claims = claims_of(self);
    for (int i = 0; i < claims->chances.count; i++) {
        if (claims->chances.items[i].level == -INFINITY) {
            Bidder *bidder = bidder_of(self);
            bidder->batch = bidder->batch_heard == agent_now(self) ? bidder->batch + 1 : 1;
            bidder->batch_heard = agent_now(self);
        }
        if (!steering_follows(self)) {
            await_chance(self, claims->chances.items[i]);
        }
    }
    claims->chances.count = 0;
    if (claims->lost < INFINITY) {
        doubt(self, claims->lost);
    }
}

void weigh_news(Agent *self, const Message *message) {
    claims_hear(self, message);
    take_up_claims(self);
}

void beat_and_check(Agent *self, const Message *message) {
    claims_check(self);
    take_up_claims(self);
    beat(self, message);
}

void look_at_chances(Agent *self, const Message *message) {
    (void)message;
    Bidder *bidder = bidder_of(self);
    for (int i = 0; i < bidder->prospects.count; i++) {
        const Prospect *prospect = &bidder->prospects.items[i];
        if (book_is_open(self, prospect->chance.order) &&
            prospect->floor < claims_ceiling(self, prospect->chance.order)) {
            doubt(self, prospect->chance.level);
        }
    }
    bidder->prospects.count = 0;
}

/* Progress as planned changes no bid. */
void note_and_top_up(Agent *self, const Message *message) {
    Bidder *bidder = bidder_of(self);
    bidder->basis_until = 0;
    if (message->signal == FOUND_GONE) {
        bidder_start_afresh(self);
        orders_remove(&bidder->bundle, message->stops.items->order);
    }
    /* From a new place an order may be worth serving that was not. */
    if (message->signal == IS_IDLE ||
        (message->signal == HAS_TAKEN && bidder->bundle.count >= longest_bundle(bidder))) {
        doubt(self, DBL_MAX);
    }
    for (int at = 0; message->signal == HAS_TAKEN && at < message->stops.count; at++) {
        orders_remove(&bidder->bundle, message->stops.items[at].order);
    }
    note_progress(self, message);
}

/* Building */

/* Bids for the last `count` orders of his bundle, all of which are in his plan. */
static void price_last(Agent *self, Vehicle vehicle, int count) {
    const Orders *bundle = &bidder_of(self)->bundle;
    OWNED Stops list = {0};
    stops_assign(&list, &steering_of(self)->plan);
    double with = list_cost(live_terms(self), vehicle, &list);
    for (int i = bundle->count - 1; i >= bundle->count - count; i--) {
        const Order *order = bundle->items[i];
        stops_remove(&list, order);
        double without = list_cost(live_terms(self), vehicle, &list);
        book_entry(self, order)->bid = base_of(self, order) + (with - without);
        with = without;
    }
    for (int i = count < bundle->count ? bundle->count - count : 1; i < bundle->count; i++) {
        double cap = bid_of(self, bundle->items[i - 1]);
        Entry *entry = book_entry(self, bundle->items[i]);
        entry->bid = fmax(entry->bid, cap);
    }
}

void bidder_price_plan(Agent *self) {
    Orders *bundle = &bidder_of(self)->bundle;
    bundle->count = 0;
    stops_add_orders(steering_plan(self), bundle);
    price_last(self, live_vehicle(self), bundle->count);
}

/* He leaves for an order only when he has held it for a round trip of messages, and when his plan
 * has stood for as long as bids on all the new orders may take to settle. */
static void hold_back(Agent *self) {
    const Bidder *bidder = bidder_of(self);
    const Stops *plan = &steering_of(self)->plan;
    const Stops *said = &speech_last(self)->plan;
    Duration now = agent_now(self);
    for (int i = 0; i < bidder->bundle.count; i++) {
        if (stops_find(said, bidder->bundle.items[i]) < 0) {
            book_entry(self, bidder->bundle.items[i])->since = now;
        }
    }
    if (plan->count > 0 && !stops_equal(plan, said)) {
        const Order *first = plan->items->order;
        Duration held = book_entry(self, first)->since + claim_time(self->settings);
        Duration way = order_forecast(live_terms(self), bidder->basis, first).due - now;
        double rounds = fmin(2.0 * bidder->batch * (double)(now - bidder->asked), DURATION_MAX);
        live_arm(self, TIME_TO_COMMIT,
                 later(held, now) + LEAST_SETTLING + 2 * way / HESITATION + (Duration)rounds);
    }
}

static void extend_bundle(Agent *self, const Ints *solution) {
    Bidder *bidder = bidder_of(self);
    int added = solution != NULL ? solution->count / INSERTION_SIZE : 0;
    for (int i = 0; i < added; i++) {
        APPEND(&bidder->bundle, solution_insert(&bidder->offered, solution, i * INSERTION_SIZE,
                                                &steering_of(self)->plan));
    }
    price_last(self, bidder->basis, added);
    if (added == bidder->most_added && bidder->bundle.count < longest_bundle(bidder)) {
        doubt(self, DBL_MAX);
    }
    hold_back(self);
}

/* Returns how many he builds back at once. Those above the doubt may well be outbid again. But he
 * does all at its level, or two with equal bids could make each other retreat for ever. */
static int drop_doubtful(Agent *self) {
    Bidder *bidder = bidder_of(self);
    Orders *bundle = &bidder->bundle;
    int kept = 0;
    while (kept < bundle->count && bid_of(self, bundle->items[kept]) < bidder->doubt &&
           book_is_open(self, bundle->items[kept])) {
        kept++;
    }
    int back = 0;
    for (int i = bundle->count - 1; i >= 0; i--) {
        back += bidder->doubt == -INFINITY || bid_of(self, bundle->items[i]) <= bidder->doubt;
        if (i >= kept) {
            stops_remove(&steering_of(self)->plan, bundle->items[i]);
        }
    }
    bundle->count = kept;
    return back;
}

void build_bundle(Agent *self, const Message *message) {
    (void)message;
    Bidder *bidder = bidder_of(self);
    const Orders *bundle = &bidder->bundle;
    const Stops *plan = steering_plan(self);
    Duration wait = claim_time(self->settings) + LEAST_SETTLING;
    bidder->asked = agent_now(self);
    if (bidder->asked >= bidder->basis_until || bidder->basis.load != live_vehicle(self).load) {
        bidder->basis = steering_vehicle(self, wait);
        bidder->basis_until = bidder->asked + ROUND_TRIPS_A_BASIS * wait + SECOND;
    }
    int wanted = drop_doubtful(self) + GROWTH;
    bidder->most_added =
        (wanted < longest_bundle(bidder) ? wanted : longest_bundle(bidder)) - bundle->count;
    const Orders *open = claims_tally(self);
    OWNED Bidding *biddings = NEW_ARRAY(Bidding, open->count);
    const Sketch sketch = map_sketch(live_terms(self)->map);
    double last_bid =
        bundle->count > 0 ? bid_of(self, bundle->items[bundle->count - 1]) : -INFINITY;
    bidder->offered.count = 0;
    for (int i = 0; i < open->count; i++) {
        const Order *order = open->items[i];
        double ceiling =
            may_reach(&sketch, bidder->basis, order) ? claims_ceiling(self, order) : -INFINITY;
        if (ceiling > last_bid && !stops_have(plan, order)) {
            biddings[bidder->offered.count] = (Bidding){base_of(self, order), ceiling};
            APPEND(&bidder->offered, order);
        }
    }
    if (bidder->offered.count == 0 || bidder->most_added <= 0) {
        hold_back(self);
        return;
    }
    live_solve(self,
               (Request){.model = MODEL_BUNDLE,
                         .orders = bidder->offered,
                         .vehicles = &bidder->basis,
                         .lists = plan,
                         .biddings = biddings,
                         .most_added = bidder->most_added,
                         .last_bid = last_bid},
               extend_bundle);
}

/* Bids that have come while he thought may have beaten his own, which then need not go out. */
void publish_bundle(Agent *self, const Message *message) {
    const Bidder *bidder = bidder_of(self);
    if (bidder->bundle.count == 0 || live_alarm(self, TIME_TO_THINK) == NEVER ||
        bidder->doubt > bid_of(self, *bidder->bundle.items)) {
        steer(self, message);
    }
}

bool is_committed(const Agent *self, const Message *message) {
    (void)message;
    return live_alarm(self, TIME_TO_COMMIT) == NEVER;
}
