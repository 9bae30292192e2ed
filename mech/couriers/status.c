#include "mech/couriers/status.h"

#include <math.h>

Status *status_hold(Status *status) {
    status->holders++;
    return status;
}

void status_release(Status *status) {
    if (status != NULL && --status->holders == 0) {
        ints_free(&status->plan);
        ints_free(&status->closed);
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
