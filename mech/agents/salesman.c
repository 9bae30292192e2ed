#include "mech/agents/salesman.h"

static Ints sorted_union(const Ints *cities, const int *more, int count) {
    Ints all = ints_copy(cities);
    ints_append(&all, more, count);
    ints_sort(&all);
    return all;
}

static double length_of(const Agent *self, const Ints *route) {
    return route_length(agent_instance(self), route->items, route->count);
}

/* For cities that the protocol has had him route before. */
static void recall(const Agent *self, const Ints *cities, Ints *route) {
    if (!known_routes_find(&self->known, cities, route)) {
        agent_mistake(self, "needs a route that he has not yet worked out");
    }
}

static double recall_length(const Agent *self, const Ints *cities) {
    OWNED Ints route = {0};
    recall(self, cities, &route);
    return length_of(self, &route);
}

static void remember_route(Agent *self, const Ints *route) {
    OWNED Ints cities = ints_sorted(route);
    known_routes_add(&self->known, &cities, route);
}

/* His start, if he has one, and then the rest of `cities`. */
static Ints in_city_order(const Agent *self, const Ints *cities) {
    Ints route = ints_sorted(cities);
    for (int at = ints_find(&route, self->start); at > 0; at--) {
        route.items[at] = route.items[at - 1];
        route.items[at - 1] = self->start;
    }
    return route;
}

/* Whether he has the best route through `cities` without a call. */
static bool has_route_at_hand(Agent *self, const Ints *cities) {
    if (instance_has_one_plan(agent_instance(self), cities->count, 1)) {
        OWNED Ints route = in_city_order(self, cities);
        remember_route(self, &route);
    }
    return known_routes_find(&self->known, cities, NULL);
}

static void solve_own(Agent *self, Request request, CallTerms terms) {
    request.starts = (Ints){.items = &self->start, .count = self->start != NO_CITY ? 1 : 0};
    agent_solve(self, request, terms);
}

static void solve_route(Agent *self, const Ints *cities, const Ints *similar) {
    Request request = {.model = MODEL_ROUTE, .cities = *cities};
    recall(self, similar, &request.hint);
    solve_own(self, request, (CallTerms){.answered = remember_route});
    ints_free(&request.hint);
}

/* On a tie he keeps the route that he has, as the plan in force does. */
static void remember_own_route(Agent *self, const Ints *route) {
    if (length_of(self, route) < length_of(self, &self->route)) {
        ints_assign(&self->route, route);
    }
    remember_route(self, &self->route);
}

static void improve_own_route(Agent *self, Ints hint) {
    if (!has_route_at_hand(self, &self->cities)) {
        solve_own(self, (Request){.model = MODEL_ROUTE, .cities = self->cities, .hint = hint},
                  (CallTerms){.takes_effect = true, .answered = remember_own_route});
    }
}

void route_own_cities(Agent *self, const Message *message) {
    (void)message;
    improve_own_route(self, (Ints){0});
}

bool salesman_settle(Agent *self, int exchange, const Ints *route) {
    Ints cities = ints_sorted(route);
    bool changed = !ints_equal(&cities, &self->cities);
    ints_free(&self->cities);
    self->cities = cities;
    ints_assign(&self->route, route);
    agent_settle(self, exchange, route);
    return changed;
}

/* In a day, city order serves first what came first, so nothing else wins a tie with it. */
void salesman_take_route(Agent *self, int exchange, const Ints *route) {
    OWNED Ints in_order = in_city_order(self, route);
    bool is_shorter = length_of(self, route) < length_of(self, &in_order);
    salesman_settle(self, exchange, is_shorter ? route : &in_order);
    improve_own_route(self, self->route);
}

void salesman_take_group(Agent *self, int exchange, const Ints *group) {
    OWNED Ints route = in_city_order(self, group);
    salesman_settle(self, exchange, &route);
    route_own_cities(self, NULL);
}

static void free_deal(void *notes) {
    Deal *deal = notes;
    ints_free(&deal->kept);
    ints_free(&deal->question);
    bundles_free(&deal->prices);
}

Deal *deal_of(const Agent *self) {
    return agent_notes(self, sizeof(Deal), free_deal);
}

void salesman_begin_deal(Agent *self, int partner, int incoming) {
    Deal *deal = deal_of(self);
    free_deal(deal);
    *deal = (Deal){partner, incoming, NO_CITY, .kept = ints_copy(&self->cities)};
}

/* The question starts with the cities to choose from; his offer is the one not on `route`. */
static void take_offer_answer(Agent *self, const Ints *route) {
    Deal *deal = deal_of(self);
    ints_assign(&deal->kept, route);
    ints_sort(&deal->kept);
    deal->offer = deal->question.items[ints_common_prefix(&deal->kept, &deal->question)];
    known_routes_add(&self->known, &deal->kept, route);
    known_routes_add(&self->known, &deal->question, route);
}

static void solve_offer(Agent *self, const Ints *cities, const Ints *barred) {
    Ints *question = &deal_of(self)->question;
    ints_assign(question, cities);
    ints_push(question, DEPOT);
    ints_append(question, barred->items, barred->count);
    OWNED Ints known = {0};
    if (known_routes_find(&self->known, question, &known)) {
        take_offer_answer(self, &known);
    } else {
        Request request = {
            .model = MODEL_OFFER, .cities = *cities, .barred = *barred, .hint = self->route};
        solve_own(self, request, (CallTerms){.answered = take_offer_answer});
    }
}

/* With one city to offer there is no choice, but he still needs the route without it. */
static void offer_only_candidate(Agent *self, const Ints *cities, int candidate) {
    deal_of(self)->offer = candidate;
    ints_assign(&deal_of(self)->kept, cities);
    ints_remove(&deal_of(self)->kept, candidate);
    if (!has_route_at_hand(self, &deal_of(self)->kept)) {
        solve_route(self, &deal_of(self)->kept, &self->cities);
    }
}

static void choose_among(Agent *self, const Ints *cities, int peer) {
    OWNED Ints barred = {0};
    int candidate = NO_CITY;
    int incoming = deal_of(self)->incoming;
    const OfferMemory *offered = offer_memory_of(self);
    for (int i = 0; i < cities->count; i++) {
        int city = cities->items[i];
        if (city == self->start || (city != incoming && offer_memory_has(offered, city, peer))) {
            ints_push(&barred, city);
        } else {
            candidate = city;
        }
    }
    if (cities->count - barred.count == 1) {
        offer_only_candidate(self, cities, candidate);
    } else if (candidate != NO_CITY) {
        solve_offer(self, cities, &barred);
    }
}

void salesman_choose_offer(Agent *self, int peer) {
    choose_among(self, &self->cities, peer);
}

void salesman_choose_swap(Agent *self, int peer) {
    OWNED Ints cities = sorted_union(&self->cities, &deal_of(self)->incoming, 1);
    choose_among(self, &cities, peer);
}

static double saving(const Agent *self) {
    return length_of(self, &self->route) - recall_length(self, &deal_of(self)->kept);
}

bool has_offer(const Agent *self, const Message *message) {
    (void)message;
    const Deal *deal = deal_of(self);
    if (deal->offer == NO_CITY || deal->offer == deal->incoming) {
        return false;
    }
    /* A swap that ties with keeping his cities may come out longer by rounding. */
    bool is_swap = deal->kept.count == self->cities.count;
    return !is_swap || saving(self) >= 0;
}

bool has_no_offer(const Agent *self, const Message *message) {
    return !has_offer(self, message);
}

void salesman_list_bundles(Agent *self, Bundles bundles) {
    bundles_free(&deal_of(self)->prices);
    deal_of(self)->prices = bundles;
    deal_of(self)->priced = 0;
}

void salesman_list_offers(Agent *self, const Ints *offers, int bids, int pivot) {
    int most = self->mechanism->selfish ? 1 : bids;
    salesman_list_bundles(self, most == BIDS_OWN ? bundles_around(offers, pivot)
                                                 : bundles_up_to(offers, most));
}

void salesman_list_pair(Agent *self, int most) {
    int pair[] = {deal_of(self)->incoming, deal_of(self)->offer};
    salesman_list_bundles(self, bundles_up_to(&(Ints){.items = pair, .count = 2}, most));
}

void list_pair_unless_selfish(Agent *self, const Message *message) {
    (void)message;
    if (!self->mechanism->selfish) {
        salesman_list_pair(self, 2);
    }
}

bool has_unpriced(const Agent *self, const Message *message) {
    (void)message;
    return deal_of(self)->priced < deal_of(self)->prices.count;
}

/* A bundle that needs a call is priced on the next turn, when its route is at hand. */
void price_next(Agent *self, const Message *message) {
    (void)message;
    Deal *deal = deal_of(self);
    if (!has_unpriced(self, NULL)) {
        return;
    }
    Bid *bid = &deal->prices.items[deal->priced];
    OWNED Ints cities = sorted_union(&deal->kept, bid->bundle.items, bid->bundle.count);
    if (has_route_at_hand(self, &cities)) {
        bid->price = recall_length(self, &cities) - recall_length(self, &deal->kept);
        deal->priced++;
    } else {
        solve_route(self, &cities, &deal->kept);
    }
}

Message salesman_bid(const Agent *self) {
    return (Message){.from = self->id,
                     .city = deal_of(self)->offer,
                     .length = length_of(self, &self->route),
                     .saving = saving(self),
                     .only_city = self->cities.count == 1 && self->start == NO_CITY,
                     .prices = deal_of(self)->prices};
}

void salesman_send_bid(Agent *self, int signal) {
    Message bid = salesman_bid(self);
    agent_send(self, deal_of(self)->partner, signal, &bid);
}

double salesman_length_after_swap(const Agent *self, int city) {
    OWNED Ints cities = sorted_union(&deal_of(self)->kept, &city, 1);
    return recall_length(self, &cities);
}

bool salesman_take_outcome(Agent *self, const Message *outcome) {
    if (outcome->exchange == 0) {
        return false;
    }
    ints_remove(&self->cities, deal_of(self)->offer);
    ints_append(&self->cities, outcome->cities.items, outcome->cities.count);
    ints_sort(&self->cities);
    recall(self, &self->cities, &self->route);
    agent_settle(self, outcome->exchange, &self->route);
    return self->settings->memory == MEMORY_RESET;
}
