#include "mech/couriers/claims.h"

#include <math.h>

#include "sim/base/hash.h"
#include "sim/base/random.h"

void claims_init(Agent *self) {
    Claims *claims = claims_of(self);
    courier_init(self);
    claims->best = NEW_ARRAY(double, self->map->n);
    claims->leader = NEW_ARRAY(int, self->map->n);
    claims->doubt = INFINITY;
    for (int city = 0; city < self->map->n; city++) {
        claims->best[city] = INFINITY;
        claims->leader[city] = NOBODY;
    }
}

void claims_free(Claims *claims) {
    courier_free(&claims->courier);
    free(claims->best);
    free(claims->leader);
}

void claims_doubt(Agent *self, double bid) {
    claims_of(self)->doubt = fmin(claims_of(self)->doubt, bid);
    roster_note_news(self);
}

static uint64_t rank(const Claims *claims, int order, int salesman) {
    return claims->draws_lots
               ? random_bits(&(Random){hash_int(hash_int(HASH_START, order), salesman)})
               : (uint64_t)salesman;
}

static void enter_bids(Claims *claims, const Status *status) {
    for (int at = 0; at < status->plan.count; at++) {
        int order = status->plan.items[at];
        if (order != END_OF_TRIP && status->bids[at] <= claims->best[order] &&
            (status->bids[at] < claims->best[order] ||
             rank(claims, order, status->salesman) < rank(claims, order, claims->leader[order]))) {
            claims->best[order] = status->bids[at];
            claims->leader[order] = status->salesman;
        }
    }
}

static bool has_lapsed(const Agent *self, const Status *status) {
    Duration promised = is_silent(self, status->made)
                            ? list_end(live_terms(self), status->vehicle, &status->plan).free_at
                            : NEVER;
    return is_given_up(self, status, promised);
}

const Ints *claims_tally(Agent *self) {
    Claims *claims = claims_of(self);
    const Ints *open = roster_open_orders(self);
    for (int i = 0; i < open->count; i++) {
        claims->best[open->items[i]] = INFINITY;
        claims->leader[open->items[i]] = NOBODY;
    }
    const Ints *known = roster_salesmen(self);
    for (int i = 0; i < known->count; i++) {
        const Status *status = roster_of(self)->peers[known->items[i]].status;
        if (status->plan.count > 0 && !has_lapsed(self, status)) {
            enter_bids(claims, status);
        }
    }
    return open;
}

double claims_ceiling(const Agent *self, int order) {
    const Claims *claims = claims_of(self);
    bool wins_tie = claims->leader[order] != NOBODY &&
                    rank(claims, order, self->id) < rank(claims, order, claims->leader[order]);
    return wins_tie ? nextafter(claims->best[order], INFINITY) : claims->best[order];
}

static void weigh_status(Agent *self, const Status *old, const Status *status) {
    Claims *claims = claims_of(self);
    const Courier *courier = &claims->courier;
    for (int at = 0; old != NULL && old->edition != status->edition && at < old->plan.count; at++) {
        int order = old->plan.items[at];
        if (order != END_OF_TRIP && claims->leader[order] == status->salesman &&
            status_bid(status, order) > old->bids[at] && roster_is_open(self, order) &&
            ints_find(&courier->plan, order) < 0 && ints_find(&courier->roster.heard, order) >= 0) {
            claims_doubt(self, claims->best[order]);
        }
    }
    enter_bids(claims, status);
    for (int at = 0; at < courier->plan.count; at++) {
        int order = courier->plan.items[at];
        if (order != END_OF_TRIP && (courier->bids[order] >= claims_ceiling(self, order) ||
                                     courier->roster.is_closed[order])) {
            claims_doubt(self, courier->bids[order]);
        }
    }
}

void hear_claims(Agent *self, const Message *message) {
    courier_hear(self, message, weigh_status);
}

void speak_and_check(Agent *self, const Message *message) {
    const Claims *claims = claims_of(self);
    const Ints *open =
        agent_now(self) >= claims->courier.next_heartbeat ? roster_open_orders(self) : &(Ints){0};
    for (int i = 0; i < open->count; i++) {
        int leader = claims->leader[open->items[i]];
        const Status *status = leader != NOBODY ? roster_of(self)->peers[leader].status : NULL;
        if (status != NULL && has_lapsed(self, status)) {
            claims_doubt(self, claims->best[open->items[i]]);
        }
    }
    speak_if_time(self, message);
}
