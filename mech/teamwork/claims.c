#include "mech/teamwork/claims.h"

#include <math.h>

static void claims_free(void *notes) {
    free(((Claims *)notes)->chances.items);
}

Claims *claims_of(const Agent *self) {
    return agent_notes(self, sizeof(Claims), claims_free);
}

/* But for those that a status already entered has too, which may be NULL. */
static void enter_bids(Agent *self, const Status *status, const Status *entered) {
    for (int at = 0; at < status->plan.count; at++) {
        const Stop *stop = &status->plan.items[at];
        if (stop_takes(stop) &&
            (entered == NULL || status_bid(entered, stop->order) != status->bids[at])) {
            Entry *entry = book_entry(self, stop->order);
            Claim claim = {status->bids[at], status->agent};
            entry->best = claim_beats(self, stop->order, claim, entry->best) ? claim : entry->best;
        }
    }
}

static bool has_lapsed(const Agent *self, const Status *status) {
    return is_overdue(self, status)
               ? is_given_up(self,
                             list_end(live_terms(self), status->vehicle, &status->plan).free_at)
               : is_off_shift(self, status);
}

const Orders *claims_tally(Agent *self) {
    const Orders *open = book_open_orders(self);
    if (claims_of(self)->needs_tally) {
        claims_of(self)->needs_tally = false;
        const Ints *known = roster_salesmen(self);
        for (int i = 0; i < known->count; i++) {
            const Status *status = roster_peer(self, known->items[i])->status;
            if (status->plan.count > 0 && !has_lapsed(self, status)) {
                enter_bids(self, status, NULL);
            }
        }
    }
    return open;
}

bool may_reach(const Sketch *sketch, Vehicle vehicle, const Order *order) {
    double least = (sketch_distance(sketch, vehicle.place, order_origin(order)) +
                    sketch_distance(sketch, order_origin(order), order->dropoff)) *
                   SKETCH_OPTIMISM;
    return !sketch->is_flat ||
           vehicle.free_at + travel_time(least, vehicle.speed, 0) <= order->deadline;
}

double claims_ceiling(const Agent *self, const Order *order) {
    Claim best = book_entry(self, order)->best;
    bool wins_tie = claim_beats(self, order, (Claim){best.bid, self->id}, best);
    return wins_tie ? nextafter(best.bid, INFINITY) : best.bid;
}

static void release(Agent *self, const Order *order) {
    Claims *claims = claims_of(self);
    Entry *entry = book_entry(self, order);
    if (entry->is_heard && book_is_open(self, order)) {
        claims->needs_tally = true;
        if (stops_find(&steering_of(self)->plan, order) < 0) {
            APPEND(&claims->chances, (Chance){order, entry->best.bid});
        }
    }
    entry->best = (Claim){INFINITY, NOBODY};
}

static void note_order(Agent *self, const Order *order) {
    APPEND(&claims_of(self)->chances, (Chance){order, -INFINITY});
}

static void note_status(Agent *self, const Status *old, const Status *status) {
    for (int at = 0; old != NULL && old->edition != status->edition && at < old->plan.count; at++) {
        const Stop *stop = &old->plan.items[at];
        if (stop_takes(stop) && status_bid(status, stop->order) > old->bids[at] &&
            book_entry(self, stop->order)->best.salesman == status->agent) {
            release(self, stop->order);
        }
    }
    if (status->plan.count > 0 && !has_lapsed(self, status)) {
        /* In a crowd, looking up what he knows already would take most of a run's time. */
        enter_bids(self, status,
                   is_crowd(self) && old != NULL && !has_lapsed(self, old) ? old : NULL);
    }
}

void claims_hear(Agent *self, const Message *message) {
    static const Listener listener = {note_order, note_status};
    (message->signal == NEW_ORDER ? steering_hear_order : steering_hear)(self, message, &listener);
    Claims *claims = claims_of(self);
    const Stops *plan = &steering_of(self)->plan;
    claims->lost = INFINITY;
    for (const Stop *stop = plan->items; stop != NULL && stop < plan->items + plan->count; stop++) {
        double bid = stop_takes(stop) ? book_entry(self, stop->order)->bid : INFINITY;
        if (bid < claims->lost &&
            (bid >= claims_ceiling(self, stop->order) || !book_is_open(self, stop->order))) {
            claims->lost = bid;
        }
    }
}

void claims_check(Agent *self) {
    const Orders *open = book_open_orders(self);
    claims_of(self)->lost = INFINITY;
    for (int i = 0; i < open->count; i++) {
        int leader = book_entry(self, open->items[i])->best.salesman;
        if (leader != NOBODY && has_lapsed(self, roster_peer(self, leader)->status)) {
            release(self, open->items[i]);
        }
    }
}
