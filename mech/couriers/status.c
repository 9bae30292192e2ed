#include "mech/couriers/status.h"

#include <math.h>

void demand_add(Demand *demand, int pickup) {
    int at = ints_find(&demand->pickups, pickup);
    if (at < 0) {
        ints_push(&demand->pickups, pickup);
        ints_push(&demand->orders, 1);
    } else {
        demand->orders.items[at]++;
    }
    demand->total++;
}

void demand_assign(Demand *demand, const Demand *other) {
    ints_assign(&demand->pickups, &other->pickups);
    ints_assign(&demand->orders, &other->orders);
    demand->total = other->total;
}

void demand_free(Demand *demand) {
    ints_free(&demand->pickups);
    ints_free(&demand->orders);
}

Status *status_hold(Status *status) {
    status->holders++;
    return status;
}

void status_release(Status *status) {
    if (status != NULL && --status->holders == 0) {
        ints_free(&status->plan);
        ints_free(&status->closed);
        demand_free(&status->demand);
        free(status->bids);
        free(status);
    }
}

double status_bid(const Status *status, int order) {
    int at = ints_find(&status->plan, order);
    return at >= 0 ? status->bids[at] : INFINITY;
}

static void free_bulletin(void *body) {
    Bulletin *bulletin = body;
    for (int i = 0; i < bulletin->count; i++) {
        status_release(bulletin->items[i]);
    }
    free((void *)bulletin->items);
    free(bulletin);
}

Message bulletin_message(Bulletin bulletin) {
    Bulletin *body = NEW(Bulletin);
    *body = bulletin;
    return (Message){.body = body, .free_body = free_bulletin};
}
