#include "mech/teamwork/status.h"

#include <math.h>

Status *status_after(const Status *last, Duration now) {
    Status *status = NEW(Status);
    *status = (Status){.holders = 1,
                       .agent = last->agent,
                       .is_list = last->is_list,
                       .number = last->number + 1,
                       .edition = last->edition,
                       .made = now,
                       .tender = {.round = last->tender.round,
                                  .invited = ints_copy(&last->tender.invited),
                                  .bids = bundles_copy(&last->tender.bids)}};
    orders_assign(&status->tender.orders, &last->tender.orders);
    FOR_EACH(ask, last->tender.asks) {
        APPEND(&status->tender.asks, *ask);
    }
    return status;
}

Status *status_hold(Status *status) {
    status->holders++;
    return status;
}

void tender_free(Tender *tender) {
    orders_free(&tender->orders);
    ints_free(&tender->invited);
    bundles_free(&tender->bids);
    free(tender->asks.items);
}

void status_release(Status *status) {
    if (status != NULL && --status->holders == 0) {
        stops_free(&status->plan);
        orders_free(&status->closed);
        ints_free(&status->unheard);
        demand_free(&status->demand);
        tender_free(&status->tender);
        free(status->bids);
        free(status);
    }
}

double status_bid(const Status *status, const Order *order) {
    int at = stops_find(&status->plan, order);
    return at >= 0 ? status->bids[at] : INFINITY;
}

Orders status_closed_since(const Status *status, const Status *old) {
    int seen = old != NULL ? old->forgotten + old->closed.count - status->forgotten : 0;
    seen = seen > 0 ? seen : 0;
    return seen < status->closed.count ? (Orders){.items = status->closed.items + seen,
                                                  .count = status->closed.count - seen}
                                       : (Orders){0};
}
