#include "mech/teamwork/offers.h"

#include <math.h>

#include "mech/teamwork/centre.h"

/* An offer is made so many answers early, which leaves time for a refusal or two. */
enum { ANSWERS_AHEAD = 3 };

/* An offer that has not been answered. */
typedef struct {
    Orders orders;
    Job job;
    double price;
} Offer;

typedef LIST_OF(Offer) Offers; /* by salesman */

static void offers_free(void *notes) {
    FOR_EACH(offer, *(Offers *)notes) {
        orders_free(&offer->orders);
    }
    free(((Offers *)notes)->items);
}

static Offer *offer_to(const Agent *self, int salesman) {
    Offers *offers = agent_notes(self, sizeof(Offers), offers_free);
    while (offers->count <= salesman) {
        APPEND(offers, (Offer){0});
    }
    return &offers->items[salesman];
}

const Costs *offers_costs(Agent *self, int salesman) {
    Costs *costs = &centre_belief(self, salesman)->costs;
    costs->pinned.count = 0;
    stops_add_orders(&centre_of(self)->contacts[salesman].list, &costs->pinned);
    for (int i = costs->barred.count - 1; i >= 0; i--) {
        if (!book_is_open(self, costs->barred.items[i])) {
            orders_remove(&costs->barred, costs->barred.items[i]);
        }
    }
    return costs;
}

/* What the order would cost her more with the next best salesman, after the orders that he has. */
static double regret_of(const Agent *self, const Draft *draft, int salesman, const Order *order,
                        Vehicle vehicle) {
    const Rules *rules = live_terms(self);
    double own = order_forecast(rules, vehicle, order).cost;
    double next = INFINITY;
    for (int i = 0; i < draft->shares.count && next > own; i++) {
        int other = draft->shares.items[i].salesman;
        Vehicle end = centre_of(self)->contacts[other].end;
        end.costs = draft->vehicles.items[i].costs;
        vehicle_idle_until(&end, agent_now(self) + 2 * self->settings->answer);
        if (other != salesman && duration_seconds(end.free_at - order->placed) < next &&
            orders_find(&end.costs->barred, order) < 0) {
            Forecast forecast = order_forecast(rules, end, order);
            next = forecast.is_in_time ? fmin(next, forecast.cost) : next;
        }
    }
    /* With nobody else she can ask him again, and loses only the time. */
    return (next < INFINITY ? fmax(0, next - own) : 0) + duration_seconds(self->settings->answer);
}

/* Sets the price of the offer, whose orders are in `list`. Each order bears an equal part. */
static void set_price(Agent *self, int salesman, Vehicle vehicle, const Stops *list,
                      double regret) {
    Offer *offer = offer_to(self, salesman);
    OWNED Stops without = {0};
    stops_assign(&without, list);
    int failed_rounds = 0;
    for (int i = 0; i < offer->orders.count; i++) {
        stops_remove(&without, offer->orders.items[i]);
        int own = book_entry(self, offer->orders.items[i])->failed_rounds;
        failed_rounds = own > failed_rounds ? own : failed_rounds;
    }
    offer->job = (Job){offer->orders.count, added_work(live_terms(self), vehicle, list, &without)};
    offer->price = offer_price(centre_belief(self, salesman), offer->job, regret, failed_rounds);
    for (int i = 0; i < offer->orders.count; i++) {
        book_entry(self, offer->orders.items[i])->bid = offer->price / offer->orders.count;
    }
}

static Duration notice(const Settings *settings) {
    return ANSWERS_AHEAD * (settings->answer + claim_time(settings)) + settings->period + SECOND;
}

/* Sorts the new orders of a share into those to offer now and those to save. Returns the regret of
 * the former. */
static double sort_out(Agent *self, const Draft *draft, int index, bool may_offer, Stops *told) {
    const Share *share = &draft->shares.items[index];
    Contact *contact = &centre_of(self)->contacts[share->salesman];
    Vehicle vehicle = draft->vehicles.items[index];
    double regret = 0;
    for (int first = 0, end; first < share->rest.count; first = end) {
        end = list_step_end(live_terms(self), &share->rest, first);
        const Stops step = stops_slice(&share->rest, first, end);
        const Vehicle before = vehicle;
        Duration early = vehicle_walk(live_terms(self), &vehicle, &step).start -
                         notice(self->settings) - agent_now(self);
        FOR_EACH(stop, step) {
            *centre_holder(self, stop->order) = share->salesman;
            if (stops_have(&contact->list, stop->order) || !stop_takes(stop)) {
                continue;
            }
            if (may_offer && early < SECOND) {
                APPEND(&offer_to(self, share->salesman)->orders, stop->order);
                regret += regret_of(self, draft, share->salesman, stop->order, before);
            } else {
                stops_remove(told, stop->order);
            }
            if (may_offer && early >= SECOND) {
                centre_think_after(self, early);
            }
        }
    }
    return regret;
}

static void make_offer(Agent *self, const Draft *draft, int index) {
    const Share *share = &draft->shares.items[index];
    Contact *contact = &centre_of(self)->contacts[share->salesman];
    Offer *offer = offer_to(self, share->salesman);
    bool may_offer = centre_reaches(self, share->salesman) && !contact->is_asked;
    offer->orders.count = may_offer ? 0 : offer->orders.count;
    OWNED Stops told = {0};
    stops_assign(&told, &share->rest);
    double regret = sort_out(self, draft, index, may_offer, &told);
    contact->saved.count = 0;
    FOR_EACH(stop, share->rest) {
        if (!stops_have(&told, stop->order)) {
            APPEND(&contact->saved, *stop);
        }
    }
    if (may_offer) {
        if (offer->orders.count > 0) {
            set_price(self, share->salesman, draft->vehicles.items[index], &told, regret);
        }
        stops_assign(&contact->list, &share->fixed);
        stops_append(&contact->list, &told);
        centre_mend(self, share->salesman);
    }
}

/* Those who have refused an order that nobody else can take are asked again, at a higher price. */
static void lift_bars(Agent *self, const Draft *draft) {
    OWNED Orders lifted = {0};
    FOR_EACH(share, draft->shares) {
        Orders *barred = &centre_belief(self, share->salesman)->costs.barred;
        for (int i = barred->count - 1; i >= 0; i--) {
            const Order *order = barred->items[i];
            Entry *entry = book_entry(self, order);
            if (entry->best.salesman == NOBODY && entry->failed_rounds < MOST_FAILED_ROUNDS) {
                entry->failed_rounds += orders_find(&lifted, order) < 0;
                APPEND(&lifted, order);
                orders_remove(barred, order);
                centre_think_soon(self);
            }
        }
    }
}

void offers_make(Agent *self, const Draft *draft) {
    for (int i = 0; i < draft->shares.count; i++) {
        make_offer(self, draft, i);
    }
    lift_bars(self, draft);
}

void offers_note_answer(Agent *self, int salesman) {
    Offer *offer = offer_to(self, salesman);
    const Status *status = roster_peer(self, salesman)->status;
    Belief *belief = centre_belief(self, salesman);
    bool is_accepted = false;
    bool is_refused = false;
    for (int i = 0; i < offer->orders.count; i++) {
        const Order *order = offer->orders.items[i];
        if (stops_have(&status->plan, order)) {
            is_accepted = true;
        } else if (book_is_open(self, order)) {
            is_refused = true;
            APPEND(&belief->costs.barred, order);
        }
    }
    if (is_accepted != is_refused) {
        belief_learn(belief, offer->job, is_accepted ? -INFINITY : offer->price,
                     is_accepted ? offer->price : INFINITY);
    }
    offer->orders.count = 0;
    if (centre_of(self)->contacts[salesman].saved.count > 0) {
        centre_think_soon(self);
    }
}
