#include "mech/teamwork/auctioneer.h"

#include <math.h>

#include "mech/teamwork/centre.h"
#include "sim/base/order.h"

/* With instant messages, more orders a round would only mean more bids in vain. */
enum { MOST_ORDERS_A_ROUND = 16 };
enum { MOST_INVITED = 24 }; /* for each order */
enum { TRY_AGAIN = NOBODY - 1 };
/* She reckons with only so many wages, so she takes a bid as a range this wide. */
#define BID_BLUR 0.05

typedef struct {
    Orders orders; /* of the round */
    Ints invited;
    Orders unsold; /* nobody could take them */
} Auctioneer;

static void auctioneer_free(void *notes) {
    Auctioneer *auctioneer = notes;
    orders_free(&auctioneer->orders);
    orders_free(&auctioneer->unsold);
    ints_free(&auctioneer->invited);
}

static Auctioneer *auctioneer_of(const Agent *self) {
    return agent_notes(self, sizeof(Auctioneer), auctioneer_free);
}

/* Choosing orders and bidders */

/* After his list, from now on. */
static Vehicle vehicle_when_done(const Agent *self, int salesman) {
    Vehicle vehicle = centre_of(self)->contacts[salesman].end;
    vehicle_idle_until(&vehicle, agent_now(self));
    return vehicle;
}

/* An unsold order is offered again once a salesman is free who could serve it. */
static void review_unsold(Agent *self) {
    Orders *unsold = &auctioneer_of(self)->unsold;
    Ints *freed = &centre_of(self)->freed;
    int kept = 0;
    for (int i = 0; i < unsold->count; i++) {
        const Order *order = unsold->items[i];
        bool stays = book_is_open(self, order) && *centre_holder(self, order) == NOBODY;
        for (int k = 0; stays && k < freed->count; k++) {
            stays =
                !order_forecast(live_terms(self), vehicle_when_done(self, freed->items[k]), order)
                     .is_in_time;
        }
        if (stays) {
            unsold->items[kept++] = order;
            *centre_holder(self, order) = CENTRAL_AUTHORITY;
        }
    }
    unsold->count = kept;
    freed->count = 0;
}

/* Of the orders that nobody holds, or NULL. */
static const Order *first_ready(const Agent *self, const Orders *open) {
    const Order *first = NULL;
    for (int i = 0; i < open->count; i++) {
        const Order *order = open->items[i];
        if ((first == NULL || order->ready < first->ready) &&
            *centre_holder(self, order) == NOBODY) {
            first = order;
        }
    }
    return first;
}

typedef struct {
    int salesman;
    Duration coming; /* how long he takes to finish his list and come */
    Duration rank;   /* the same, or 0 if he is bound for its pickup anyway */
} Candidate;

typedef LIST_OF(Candidate) Candidates;

static int compare_candidates(const void *a, const void *b) {
    const Candidate *first = a;
    const Candidate *second = b;
    int order = ORDER(first->rank, second->rank);
    return order != 0 ? order : ORDER(first->salesman, second->salesman);
}

/* One who pools may turn off after any stop that leaves him room. A guess will do. */
static Duration soonest_detour(const Agent *self, const Sketch *sketch, const Order *order,
                               int salesman) {
    const Stops *list = &centre_of(self)->contacts[salesman].list;
    Vehicle vehicle = centre_vehicle(self, salesman);
    Duration soonest = NEVER;
    for (int at = 0; at < list->count && vehicle.free_at < soonest; at++) {
        if (order->size <= vehicle.capacity - vehicle.load) {
            double way = sketch_distance(sketch, vehicle.place, order_origin(order));
            soonest = earlier(soonest, later(vehicle.free_at, agent_now(self)) +
                                           travel_time(way, vehicle.speed, 0));
        }
        double way = sketch_distance(sketch, vehicle.place, list->items[at].site);
        vehicle_make(live_terms(self), &vehicle, &list->items[at],
                     travel_time(way, vehicle.speed, 0));
    }
    return soonest;
}

static void rate(const Agent *self, const Sketch *sketch, const Order *order,
                 Candidate *candidate) {
    const Stops *list = &centre_of(self)->contacts[candidate->salesman].list;
    Vehicle end = vehicle_when_done(self, candidate->salesman);
    candidate->coming =
        end.free_at - agent_now(self) + vehicle_way(live_terms(self), &end, order_origin(order));
    if (live_terms(self)->pools) {
        Duration soonest = soonest_detour(self, sketch, order, candidate->salesman);
        candidate->coming = earlier(candidate->coming, soonest - agent_now(self));
    }
    candidate->rank = agent_now(self) + candidate->coming < end.off ? candidate->coming : NEVER;
    for (int at = 0; at < list->count; at++) {
        candidate->rank = list->items[at].site == order->pickup ? 0 : candidate->rank;
    }
}

/* An award is final, so she keeps an order back until one of the quicker salesmen, who takes half
 * the mean time to come, would have to leave for it. Returns whether it is put up now. */
static bool put_up(Agent *self, const Order *order, Candidates *candidates) {
    Auctioneer *auctioneer = auctioneer_of(self);
    const Sketch sketch = map_sketch(live_terms(self)->map);
    double coming = 0;
    for (int i = 0; i < candidates->count; i++) {
        rate(self, &sketch, order, &candidates->items[i]);
        coming += (double)candidates->items[i].coming / candidates->count;
    }
    Duration due = order->ready - self->settings->loading - 2 * claim_time(self->settings) -
                   (Duration)(coming / 2) - 3 * team_hesitation(self);
    if (due > agent_now(self) + SECOND) {
        live_arm_by(self, TIME_TO_THINK, due);
        return false;
    }
    APPEND(&auctioneer->orders, order);
    *centre_holder(self, order) = CENTRAL_AUTHORITY;
    qsort(candidates->items, (size_t)candidates->count, sizeof(Candidate), compare_candidates);
    for (int i = 0, added = 0; i < candidates->count && added < MOST_INVITED; i++) {
        /* Orders of one round need a winner each, so each brings at least one more bidder. */
        if (ints_find(&auctioneer->invited, candidates->items[i].salesman) < 0) {
            ints_push(&auctioneer->invited, candidates->items[i].salesman);
            added = i + 1;
        }
    }
    return true;
}

static void find_loose_orders(Agent *self, const Message *message) {
    (void)message;
    Auctioneer *auctioneer = auctioneer_of(self);
    const Settings *settings = self->settings;
    const Ints *known = centre_review(self);
    OWNED Candidates candidates = {0};
    for (int i = 0; i < known->count; i++) {
        centre_update(self, known->items[i]);
        /* One who has not been heard may well hear her, if links fail one way and for long. */
        if (centre_reaches(self, known->items[i]) ||
            (has_long_bursts(settings) &&
             !is_off_shift(self, roster_peer(self, known->items[i])->status))) {
            APPEND(&candidates, (Candidate){.salesman = known->items[i]});
        }
    }
    review_unsold(self);
    centre_of(self)->has_leftovers = auctioneer->unsold.count > 0;
    auctioneer->invited.count = 0;
    int most = settings->latency > 0 || settings_have_faults(settings) ? MOST_ORDERS_A_ROUND : 1;
    most = team_hesitation(self) > 0 ? MOST_ORDERS_A_ROUND + self->salesmen / 8 : most;
    const Orders *open = book_open_orders(self);
    while (candidates.count > 0 && auctioneer->orders.count < most) {
        const Order *order = first_ready(self, open);
        if (order == NULL || !put_up(self, order, &candidates)) {
            break;
        }
    }
}

/* A round */

static bool has_orders(const Agent *self, const Message *message) {
    (void)message;
    return auctioneer_of(self)->orders.count > 0;
}

static void call_for_bids(Agent *self, const Message *message) {
    (void)message;
    const Auctioneer *auctioneer = auctioneer_of(self);
    Status *status = centre_draft(self);
    Message call = {.number = {"round", ++status->tender.round}};
    orders_assign(&status->tender.orders, &auctioneer->orders);
    ints_assign(&status->tender.invited, &auctioneer->invited);
    for (int i = 0; i < auctioneer->orders.count; i++) {
        ints_push(&call.cities, auctioneer->orders.items[i]->city);
    }
    Buffer *fields = live_fields(self);
    message_describe(&call, NULL, fields);
    message_clear(&call);
    agent_count_round(self);
    centre_of(self)->has_leftovers = true;
    speech_tell(self, status, CALL, EVERYBODY, buffer_text(fields));
    live_arm(self, TIME_TO_CLOSE,
             agent_now(self) + answer_time(self->settings) + team_hesitation(self));
}

/* His answer to this round's call, or NULL. */
static const Bundles *bids_of(const Agent *self, int salesman) {
    const Tender *tender = &roster_peer(self, salesman)->status->tender;
    return tender->round == speech_last(self)->tender.round ? &tender->bids : NULL;
}

static int count_answers(const Agent *self) {
    const Ints *invited = &auctioneer_of(self)->invited;
    int count = 0;
    for (int i = 0; i < invited->count; i++) {
        count += bids_of(self, invited->items[i]) != NULL;
    }
    return count;
}

static bool has_all_bids(const Agent *self, const Message *message) {
    (void)message;
    const Ints *invited = &auctioneer_of(self)->invited;
    for (int i = invited->count - 1; i >= 0; i--) {
        if (bids_of(self, invited->items[i]) == NULL) {
            return false;
        }
    }
    return true;
}

/* Without faults she waits for every bid, however slow, but not past a salesman's shift. With them
 * she waits for one, unless somebody else has come free, and asks the rest whether they are there.
 */
static void stop_awaiting(Agent *self, const Message *message) {
    (void)message;
    Ints *invited = &auctioneer_of(self)->invited;
    bool has_faults = settings_have_faults(self->settings);
    bool has_enough = has_faults && count_answers(self) > 0;
    const Ints *freed = &centre_of(self)->freed;
    for (int i = 0; i < freed->count; i++) {
        has_enough |= has_faults && ints_find(invited, freed->items[i]) < 0;
    }
    for (int i = invited->count - 1; i >= 0; i--) {
        int salesman = invited->items[i];
        if (bids_of(self, salesman) != NULL) {
            continue;
        }
        if (has_faults && !centre_of(self)->contacts[salesman].is_asked) {
            centre_ask(self, salesman);
        }
        bool is_lost =
            !centre_reaches(self, salesman) && self->salesmen > auctioneer_of(self)->invited.count;
        if (has_enough || is_lost || is_off_shift(self, roster_peer(self, salesman)->status)) {
            ints_remove(invited, salesman);
        }
    }
    live_arm(self, TIME_TO_CLOSE,
             agent_now(self) + answer_time(self->settings) + team_hesitation(self));
}

static Claim lowest_bid(const Agent *self, const Order *order) {
    const Ints *invited = &auctioneer_of(self)->invited;
    Claim best = {INFINITY, NOBODY};
    for (int i = 0; i < invited->count; i++) {
        const Bundles *bids = bids_of(self, invited->items[i]);
        for (int b = 0; b < bids->count; b++) {
            Claim claim = {bids->items[b].price, invited->items[i]};
            if (*bids->items[b].bundle.items == order->city &&
                claim_beats(self, order, claim, best)) {
                best = claim;
            }
        }
    }
    return best;
}

/* The winner among selfish bidders, with the order's price set; or NOBODY if none can take it; or
 * TRY_AGAIN, with a higher ceiling. */
static int sell(Agent *self, const Order *order) {
    const Ints *invited = &auctioneer_of(self)->invited;
    OWNED Ask *asks = NEW_ARRAY(Ask, invited->count);
    OWNED double *ceilings = NEW_ARRAY(double, invited->count);
    OWNED Ints bidders = {0};
    Entry *entry = book_entry(self, order);
    for (int i = 0; i < invited->count; i++) {
        const Tender *answer = &roster_peer(self, invited->items[i])->status->tender;
        for (int b = 0; b < answer->bids.count; b++) {
            if (*answer->bids.items[b].bundle.items == order->city) {
                asks[bidders.count] = answer->asks.items[b];
                ceilings[bidders.count] =
                    bid_ceiling(centre_belief(self, invited->items[i]),
                                (Job){1, answer->asks.items[b].work}, entry->failed_rounds);
                ints_push(&bidders, invited->items[i]);
            }
        }
    }
    if (bidders.count == 0) {
        return NOBODY;
    }
    Sale sale = sell_at_second_price(asks, ceilings, bidders.count);
    if (sale.winner < 0) {
        return ++entry->failed_rounds < MOST_FAILED_ROUNDS ? TRY_AGAIN : NOBODY;
    }
    const Ask *ask = &asks[sale.winner];
    belief_learn(centre_belief(self, bidders.items[sale.winner]), (Job){1, ask->work},
                 ask->cost * (1 - BID_BLUR), ask->cost * (1 + BID_BLUR));
    entry->bid = sale.price;
    return bidders.items[sale.winner];
}

static void award(Agent *self, const Message *message) {
    (void)message;
    Auctioneer *auctioneer = auctioneer_of(self);
    OWNED Ints winners = {0};
    for (int i = 0; i < auctioneer->orders.count; i++) {
        const Order *order = auctioneer->orders.items[i];
        int winner =
            self->mechanism->selfish ? sell(self, order) : lowest_bid(self, order).salesman;
        if (winner == NOBODY && auctioneer->invited.count > 0) {
            APPEND(&auctioneer->unsold, order);
        } else if (winner >= 0 && ints_find(&winners, winner) < 0) {
            Contact *contact = &centre_of(self)->contacts[winner];
            Stops *list = &contact->list;
            contact->end = vehicle_when_done(self, winner);
            ints_push(&winners, winner);
            stops_insert(list, order, (Gap){list->count, list->count});
            centre_ask(self, winner);
        }
    }
    auctioneer->orders.count = 0;
    live_disarm(self, TIME_TO_CLOSE);
    centre_think_soon(self);
}

enum { STARTING, WAITING, TENDERING };
static const char *const states[] = {"starting", "waiting for orders", "awaiting bids", NULL};

static const Transition transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, open_centre, WAITING),
    TRANSITION(WAITING, TIME_TO_THINK, NULL, find_loose_orders, WAITING),
    TRANSITION(WAITING, WHEN_FREE, has_orders, call_for_bids, TENDERING),
    TRANSITION(TENDERING, TIME_TO_CLOSE, NULL, stop_awaiting, TENDERING),
    TRANSITION(TENDERING, WHEN_FREE, has_all_bids, award, WAITING),
    ALWAYS(BIDS, file_bulletin),
    CENTRE_ROWS,
};

const Chart auctioneer_chart = CHART("central authority", states, team_signals, transitions);
