/* A decentralised app. A free salesman picks the trip that gives him the most orders for his time,
 * and claims it by broadcast. His bid is the time of his claim, so the quickest wins. The app
 * shows him an order later the farther he is from it, so that is usually the nearest.
 *
 * Under `grab_s` he is selfish. All see an order at once, at a price that rises, and he picks the
 * trip that leaves him most for his time as soon as one order leaves him anything. */
#include <math.h>

#include "mech/teamwork/board_price.h"
#include "mech/teamwork/claims.h"
#include "solvers/solution_lists.h"

/* Those who see an order at once react within this time, each by his lot, so few claims cross. */
#define REACTION MILLISECOND

enum { STARTING, LOOKING, PICKING, CLAIMING, FETCHING, DELIVERING };
static const char *const states[] = {"starting",
                                     "looking for work",
                                     "picking a trip",
                                     "awaiting objections",
                                     "fetching",
                                     "delivering",
                                     NULL};

typedef struct {
    Orders offered; /* in his last call */
    Stops picked;
} Notes;

static void free_notes(void *context) {
    Notes *notes = context;
    orders_free(&notes->offered);
    stops_free(&notes->picked);
}

/* When the app shows it to him, where he is next free; if he is selfish, when it begins to pay. */
static Duration shown_at(const Agent *self, const Order *order) {
    Vehicle vehicle = live_vehicle(self);
    const Rules *rules = live_terms(self);
    if (self->mechanism->selfish) {
        return board_time(self, order, order_forecast(rules, vehicle, order).outlay);
    }
    double way = (double)vehicle_way(rules, &vehicle, order_origin(order));
    if (rules->usual != NULL) { /* what it costs him more than another counts as a longer way */
        double own = order_forecast(rules, vehicle, order).outlay;
        vehicle.costs = rules->usual;
        double usual = order_forecast(rules, vehicle, order).outlay;
        way = fmax(0, way + (own - usual) / (1 + rules->driving_weight) * SECOND);
    }
    return order->placed + self->settings->latency +
           (Duration)fmin(self->settings->stagger * way, DURATION_MAX);
}

static void look_for(Agent *self, const Order *order) {
    live_arm_by(self, TIME_TO_THINK,
                later(agent_now(self), shown_at(self, order)) + team_hesitation(self) +
                    (Duration)(REACTION * claim_rank(self, order, self->id)));
}

static bool is_unclaimed(const Agent *self, const Order *order) {
    return book_entry(self, order)->best.salesman == NOBODY;
}

static bool is_on_offer(const Agent *self, const Order *order) {
    return is_unclaimed(self, order) &&
           shown_at(self, order) + team_hesitation(self) <= agent_now(self);
}

/* A selfish salesman may add an order that would not pay by itself. */
static bool may_pick(const Agent *self, const Order *order) {
    return self->mechanism->selfish
               ? is_unclaimed(self, order) && board_time(self, order, 0) <= agent_now(self)
               : is_on_offer(self, order);
}

static void take_up_claims(Agent *self) {
    Claims *claims = claims_of(self);
    bool is_free = live_state(self) == LOOKING || live_state(self) == PICKING;
    for (int i = 0; is_free && i < claims->chances.count; i++) {
        look_for(self, claims->chances.items[i].order);
    }
    claims->chances.count = 0;
    if (claims->lost < INFINITY) {
        Stops *plan = &steering_of(self)->plan;
        for (int at = plan->count - 1; at >= 0; at--) {
            const Stop stop = plan->items[at];
            /* What is left of a trip may not pay. */
            if (stop_takes(&stop) &&
                (self->mechanism->selfish || claims->lost >= claims_ceiling(self, stop.order))) {
                stops_remove(plan, stop.order);
            }
        }
        steer(self, NULL);
    }
}

static void weigh_news(Agent *self, const Message *message) {
    claims_hear(self, message);
    take_up_claims(self);
}

static void beat_and_check(Agent *self, const Message *message) {
    claims_check(self);
    take_up_claims(self);
    beat(self, message);
}

/* For each unclaimed order, or only for those that are yet to be shown. */
static void look_for_all(Agent *self, bool only_hidden) {
    const Orders *open = book_open_orders(self);
    for (int i = 0; i < open->count; i++) {
        const Order *order = open->items[i];
        if (is_unclaimed(self, order) && !(only_hidden && is_on_offer(self, order))) {
            look_for(self, order);
        }
    }
}

static void look_around(Agent *self, const Message *message) {
    (void)message;
    live_disarm(self, TIME_TO_COMMIT);
    look_for_all(self, false);
}

static void await_more(Agent *self, const Message *message) {
    (void)message;
    look_for_all(self, true);
}

static void note_and_look(Agent *self, const Message *message) {
    note_progress(self, message);
    look_around(self, message);
}

static bool sees_work(const Agent *self, const Message *message) {
    (void)message;
    const Orders *open = book_open_orders(self);
    for (int i = open->count - 1; i >= 0; i--) {
        if (is_on_offer(self, open->items[i])) {
            return true;
        }
    }
    return false;
}

static void keep_pick(Agent *self, const Ints *solution) {
    Notes *notes = self->notes;
    if (solution != NULL) {
        solution_read_list(&notes->offered, solution, &(int){0}, &notes->picked);
    }
}

static void pick_trip(Agent *self, const Message *message) {
    (void)message;
    Notes *notes = self->notes;
    const Orders *open = claims_tally(self);
    notes->offered.count = notes->picked.count = 0;
    OWNED Bidding *prices = self->mechanism->selfish ? NEW_ARRAY(Bidding, open->count) : NULL;
    for (int i = 0; i < open->count; i++) {
        if (may_pick(self, open->items[i])) {
            if (prices != NULL) {
                prices[notes->offered.count].base = board_price(self, open->items[i]);
            }
            APPEND(&notes->offered, open->items[i]);
        }
    }
    Vehicle vehicle = steering_vehicle(self, claim_time(self->settings) + 2 * REACTION);
    live_solve(self,
               (Request){.model = MODEL_PICK,
                         .orders = notes->offered,
                         .groups = 1,
                         .vehicles = &vehicle,
                         .biddings = prices},
               keep_pick);
}

static bool has_picked(const Agent *self, const Message *message) {
    (void)message;
    return ((const Notes *)self->notes)->picked.count > 0;
}

/* Claims that have come while he thought are earlier than his own could be. */
static bool is_forestalled(const Agent *self, const Message *message) {
    (void)message;
    const Stops *picked = &((const Notes *)self->notes)->picked;
    for (int at = 0; at < picked->count; at++) {
        if (!is_unclaimed(self, picked->items[at].order)) {
            return true;
        }
    }
    return false;
}

static void claim_trip(Agent *self, const Message *message) {
    const Stops *picked = &((const Notes *)self->notes)->picked;
    for (int at = 0; at < picked->count; at++) {
        const Order *order = picked->items[at].order;
        book_entry(self, order)->bid = duration_seconds(agent_now(self));
        if (self->mechanism->selfish) {
            live_earn(self, order, settings_money(self->settings, board_price(self, order)));
        }
    }
    stops_assign(&steering_of(self)->plan, picked);
    live_disarm(self, TIME_TO_THINK);
    live_arm(self, TIME_TO_COMMIT, agent_now(self) + claim_time(self->settings));
    steer(self, message);
}

static bool takes_orders(const Agent *self, const Message *message) {
    (void)self;
    return message->stops.items->order != NULL;
}

static const Transition transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, start_steering, LOOKING),
    TRANSITION(LOOKING, TIME_TO_THINK, sees_work, pick_trip, PICKING),
    TRANSITION(LOOKING, TIME_TO_THINK, NULL, await_more, LOOKING),
    TRANSITION(LOOKING, IS_IDLE, NULL, note_and_look, LOOKING),
    TRANSITION(PICKING, WHEN_FREE, is_forestalled, look_around, LOOKING),
    TRANSITION(PICKING, WHEN_FREE, has_picked, claim_trip, CLAIMING),
    TRANSITION(PICKING, WHEN_FREE, NULL, await_more, LOOKING),
    TRANSITION(CLAIMING, TIME_TO_COMMIT, NULL, steer, FETCHING),
    TRANSITION(CLAIMING, HAS_TAKEN, takes_orders, note_progress, DELIVERING),
    TRANSITION(CLAIMING, WHEN_FREE, has_no_plan, look_around, LOOKING),
    TRANSITION(FETCHING, HAS_TAKEN, takes_orders, note_progress, DELIVERING),
    TRANSITION(FETCHING, WHEN_FREE, has_no_plan, look_around, LOOKING),
    TRANSITION(DELIVERING, TIME_TO_COMMIT, NULL, steer, DELIVERING),
    TRANSITION(DELIVERING, IS_IDLE, NULL, note_and_look, LOOKING),
    ALWAYS(STATUS, weigh_news),
    ALWAYS(NEW_ORDER, weigh_news),
    STEERING_ROWS(note_progress, beat_and_check),
};

static const Chart salesman = CHART("salesman", states, team_signals, transitions);

const Mechanism mechanism_grab = {
    .name = "grab",
    .revision = 2,
    .is_live = true,
    .models = MODEL_BIT(MODEL_PICK),
    .salesman = &salesman,
    .roles = {[STATUS] = MEANS_BID},
    .rules = &(const Team){.market_states = ~0U, .draws_lots = true},
    .notes_size = sizeof(Notes),
    .free_notes = free_notes,
};

const Mechanism mechanism_grab_s = {
    .name = "grab_s",
    .revision = 1,
    .is_live = true,
    .selfish = true,
    .models = MODEL_BIT(MODEL_PICK),
    .salesman = &salesman,
    .roles = {[STATUS] = MEANS_BID},
    .rules = &(const Team){.market_states = ~0U, .draws_lots = true},
    .notes_size = sizeof(Notes),
    .free_notes = free_notes,
};
