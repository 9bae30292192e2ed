#include "mech/agents/salesman.h"

static Ints sorted_copy(const Ints *cities) {
    Ints sorted = ints_copy(cities);
    ints_sort(&sorted);
    return sorted;
}

static Ints sorted_union(const Ints *cities, const Ints *more) {
    Ints all = ints_copy(cities);
    ints_append(&all, more->items, more->count);
    ints_sort(&all);
    return all;
}

static double length_of(const Agent *self, const Ints *route) {
    return route_length(self->map, route->items, route->count);
}

/* For cities that the protocol has had him route before. */
static const KnownRoute *recall(const Agent *self, const Ints *cities) {
    static const KnownRoute nothing;
    const KnownRoute *known = known_routes_find(&self->known, cities);
    if (known == NULL) {
        agent_slip(self, "needs a route that he has not yet worked out");
    }
    return known != NULL ? known : &nothing;
}

static void remember_route(Agent *self, const Ints *route) {
    Ints cities = sorted_copy(route);
    known_routes_add(&self->known, &cities, route, length_of(self, route));
    ints_free(&cities);
}

/* His start, if he has one, and then the rest of `cities`. */
static Ints in_city_order(const Agent *self, const Ints *cities) {
    Ints route = sorted_copy(cities);
    for (int at = ints_find(&route, self->start); at > 0; at--) {
        route.items[at] = route.items[at - 1];
        route.items[at - 1] = self->start;
    }
    return route;
}

/* The best route through `cities` if it takes no call, else NULL. */
static const KnownRoute *route_at_hand(Agent *self, const Ints *cities) {
    if (instance_has_one_plan(self->map, cities->count, 1)) {
        Ints route = in_city_order(self, cities);
        remember_route(self, &route);
        ints_free(&route);
    }
    return known_routes_find(&self->known, cities);
}

static void solve_own(Agent *self, Request request, CallTerms terms) {
    request.starts = (Ints){.items = &self->start, .count = self->start != NO_CITY ? 1 : 0};
    agent_solve(self, request, terms);
}

static void solve_route(Agent *self, const Ints *cities, const Ints *similar) {
    Request request = {.model = MODEL_ROUTE, .cities = *cities};
    request.hint = recall(self, similar)->route;
    solve_own(self, request, (CallTerms){.answered = remember_route});
}

/* On a tie he keeps the route that he has, as the plan in force does. */
static void remember_own_route(Agent *self, const Ints *route) {
    bool shorter = length_of(self, route) < length_of(self, &self->unrouted);
    remember_route(self, shorter ? route : &self->unrouted);
}

static void improve_unrouted(Agent *self, Ints hint) {
    if (route_at_hand(self, &self->cities) == NULL) {
        solve_own(self, (Request){.model = MODEL_ROUTE, .cities = self->cities, .hint = hint},
                  (CallTerms){.takes_effect = true, .answered = remember_own_route});
    }
}

void route_own_cities(Agent *self, const Message *message) {
    (void)message;
    ints_free(&self->unrouted);
    self->unrouted = in_city_order(self, &self->cities);
    improve_unrouted(self, (Ints){0});
}

bool salesman_settle(Agent *self, int exchange, const Ints *route) {
    Ints cities = sorted_copy(route);
    bool changed = !ints_equal(&cities, &self->cities);
    ints_free(&self->cities);
    self->cities = cities;
    agent_settle(self, exchange, route);
    return changed;
}

void salesman_take_route(Agent *self, int exchange, const Ints *route) {
    salesman_settle(self, exchange, route);
    ints_assign(&self->unrouted, route);
    improve_unrouted(self, self->unrouted);
}

void salesman_take_group(Agent *self, int exchange, const Ints *group) {
    Ints route = in_city_order(self, group);
    salesman_settle(self, exchange, &route);
    ints_free(&route);
    route_own_cities(self, NULL);
}

const Ints *salesman_route(const Agent *self) {
    return &recall(self, &self->cities)->route;
}

void salesman_begin_deal(Agent *self, int partner, int incoming) {
    self->deal.partner = partner;
    self->deal.incoming = incoming;
    self->deal.offer = NO_CITY;
    ints_assign(&self->deal.kept, &self->cities);
    salesman_list_bundles(self, (Bundles){0});
}

/* The question starts with the cities to choose from; his offer is the one not on `route`. */
static void take_offer_answer(Agent *self, const Ints *route) {
    Deal *deal = &self->deal;
    ints_assign(&deal->kept, route);
    ints_sort(&deal->kept);
    int gap = 0;
    while (gap < deal->kept.count && deal->kept.items[gap] == deal->question.items[gap]) {
        gap++;
    }
    deal->offer = deal->question.items[gap];
    double length = length_of(self, route);
    known_routes_add(&self->known, &deal->kept, route, length);
    known_routes_add(&self->known, &deal->question, route, length);
}

static void solve_offer(Agent *self, const Ints *cities, const Ints *barred) {
    Ints *question = &self->deal.question;
    ints_assign(question, cities);
    ints_push(question, DEPOT);
    ints_append(question, barred->items, barred->count);
    const KnownRoute *known = known_routes_find(&self->known, question);
    if (known != NULL) {
        take_offer_answer(self, &known->route);
        return;
    }
    Request request = {.model = MODEL_OFFER, .cities = *cities, .barred = *barred};
    request.hint = *salesman_route(self);
    solve_own(self, request, (CallTerms){.answered = take_offer_answer});
}

/* With one city to offer there is no choice, but he still needs the route without it. */
static void offer_only_candidate(Agent *self, const Ints *cities, int candidate) {
    self->deal.offer = candidate;
    ints_assign(&self->deal.kept, cities);
    ints_remove(&self->deal.kept, candidate);
    if (route_at_hand(self, &self->deal.kept) == NULL) {
        solve_route(self, &self->deal.kept, &self->cities);
    }
}

static void choose_among(Agent *self, const Ints *cities, int peer) {
    Ints barred = {0};
    int candidate = NO_CITY;
    for (int i = 0; i < cities->count; i++) {
        int city = cities->items[i];
        if (city == self->start ||
            (city != self->deal.incoming && offer_memory_has(&self->offered, city, peer))) {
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
    ints_free(&barred);
}

void salesman_choose_offer(Agent *self, int peer) {
    choose_among(self, &self->cities, peer);
}

void salesman_choose_swap(Agent *self, int peer) {
    Ints cities = sorted_union(&self->cities, &(Ints){.items = &self->deal.incoming, .count = 1});
    choose_among(self, &cities, peer);
    ints_free(&cities);
}

static double saving(const Agent *self) {
    return recall(self, &self->cities)->length - recall(self, &self->deal.kept)->length;
}

bool has_offer(const Agent *self, const Message *message) {
    (void)message;
    const Deal *deal = &self->deal;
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
    bundles_free(&self->deal.prices);
    self->deal.prices = bundles;
    self->deal.priced = 0;
}

void salesman_list_pair(Agent *self, int most) {
    int pair[] = {self->deal.incoming, self->deal.offer};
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
    return self->deal.priced < self->deal.prices.count;
}

/* A bundle that needs a call is priced on the next turn, when its route is at hand. */
void price_next(Agent *self, const Message *message) {
    (void)message;
    Deal *deal = &self->deal;
    if (!has_unpriced(self, NULL)) {
        return;
    }
    Bid *bid = &deal->prices.items[deal->priced];
    Ints cities = sorted_union(&deal->kept, &bid->bundle);
    const KnownRoute *known = route_at_hand(self, &cities);
    if (known != NULL) {
        bid->price = known->length - recall(self, &deal->kept)->length;
        deal->priced++;
    } else {
        solve_route(self, &cities, &deal->kept);
    }
    ints_free(&cities);
}

Message salesman_bid(const Agent *self) {
    return (Message){.from = self->id,
                     .city = self->deal.offer,
                     .length = recall(self, &self->cities)->length,
                     .saving = saving(self),
                     .only_city = self->cities.count == 1 && self->start == NO_CITY,
                     .prices = self->deal.prices};
}

void salesman_send_bid(Agent *self, int signal) {
    Message bid = salesman_bid(self);
    agent_send(self, self->deal.partner, signal, &bid);
}

double salesman_length_after_swap(const Agent *self, int city) {
    Ints cities = sorted_union(&self->deal.kept, &(Ints){.items = &city, .count = 1});
    double length = recall(self, &cities)->length;
    ints_free(&cities);
    return length;
}

bool salesman_take_outcome(Agent *self, const Message *outcome) {
    if (outcome->exchange == 0) {
        return false;
    }
    ints_remove(&self->cities, self->deal.offer);
    ints_append(&self->cities, outcome->cities.items, outcome->cities.count);
    ints_sort(&self->cities);
    agent_settle(self, outcome->exchange, &recall(self, &self->cities)->route);
    return self->settings->memory == MEMORY_RESET;
}
