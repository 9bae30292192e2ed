#include "mech/teamwork/board_price.h"

#include <math.h>

/* As shares of the usual cost of the ride, of the usual wage, and of the ride's time. */
#define FIRST_PRICE 0.8
#define RISE 1.2
#define LEAD 3.0

typedef struct {
    Duration opens;
    double first;
    double rise; /* a second */
} Listing;

static Listing listing_of(const Agent *self, const Order *order) {
    const Rules *rules = live_terms(self);
    const Vehicle usual = {order_origin(order), .speed = roster_mean_speed(self),
                           .costs = rules->usual};
    double ride = duration_seconds(vehicle_way(rules, &usual, order->dropoff));
    Duration lead = (Duration)(LEAD * ride * SECOND) + rules->loading + self->settings->answer;
    return (Listing){later(order->placed, order->ready - lead),
                     FIRST_PRICE *
                         (rules->usual->weight * ride + taking_cost(rules, &usual, order)),
                     RISE * rules->usual->weight};
}

double board_price(const Agent *self, const Order *order) {
    Listing listing = listing_of(self, order);
    return listing.first +
           listing.rise * duration_seconds(later(0, agent_now(self) - listing.opens));
}

Duration board_time(const Agent *self, const Order *order, double outlay) {
    Listing listing = listing_of(self, order);
    double wait = fmax(0, outlay - listing.first) / listing.rise * SECOND;
    return listing.opens + (Duration)fmin(wait, DURATION_MAX) + MICROSECOND;
}
