/* Tendering, as in robots' fleet managers. The central authority calls for bids on the orders that
 * nobody has. Each salesman bids the rise in his own cost, and the lowest wins. He then schedules
 * his own orders; one that he leaves out, he gives back.
 *
 * A bid holds only for the list that he had, so a round awards each salesman one order at most. */
#include <math.h>

#include "mech/couriers/courier.h"
#include "mech/couriers/office.h"

/* With instant messages, more orders a round would only mean more bids in vain. */
enum { MOST_ORDERS_A_ROUND = 16 };

enum { CALL = FIRST_MECHANISM_SIGNAL, BIDS, TIME_TO_CLOSE };
static const char *const signals[] = {COURIER_SIGNAL_NAMES, "call", "bids", "time to close", NULL};

enum { STARTING, FOLLOWING, WAITING, TENDERING };
static const char *const states[] = {"starting", "following", "waiting", "tendering", NULL};

typedef struct {
    Courier courier;
    Vehicle vehicle; /* of his calls */
    int round;
    Ints unpriced;
    Bundles bids;
} Tenderer;

typedef struct {
    Office office;
    int round;
    Duration opened;
    Duration next_look; /* at an order that she keeps back */
    Ints orders;        /* of the round */
    Ints awaited;       /* salesmen */
    double lowest[MOST_ORDERS_A_ROUND];
    int bidders[MOST_ORDERS_A_ROUND];
    Ints unsold; /* nobody could take them, so they wait for a newcomer */
} Auctioneer;

/* A salesman. */

static void price_next(Agent *self);

static void send_bids(Agent *self, const char *fields) {
    const Tenderer *tenderer = self->notes;
    live_send(self, CENTRAL_AUTHORITY, BIDS,
              (Message){.prices = bundles_copy(&tenderer->bids), .number.value = tenderer->round},
              fields);
}

static void note_price(Agent *self, const Ints *solution) {
    Tenderer *tenderer = self->notes;
    Ints order = {.items = &tenderer->unpriced.items[--tenderer->unpriced.count], .count = 1};
    int at = 0;
    Ints list = solution != NULL ? lists_next(solution, &at) : (Ints){0};
    if (solution != NULL && at < solution->count) {
        double rise = list_cost(live_terms(self), tenderer->vehicle, &list) -
                      list_cost(live_terms(self), tenderer->vehicle, &tenderer->courier.plan);
        APPEND(&tenderer->bids, (Bid){self->id, ints_copy(&order), rise});
    }
    price_next(self);
}

static void price_next(Agent *self) {
    Tenderer *tenderer = self->notes;
    const Ints *unpriced = &tenderer->unpriced;
    if (unpriced->count > 0) {
        live_solve(self,
                   (Request){.model = MODEL_BUNDLE,
                             .cities = {.items = &unpriced->items[unpriced->count - 1], .count = 1},
                             .hint = tenderer->courier.plan,
                             .vehicles = &tenderer->vehicle},
                   note_price);
    } else {
        Buffer *fields = &self->world->scratch;
        buffer_clear(fields);
        message_describe(&(Message){.prices = tenderer->bids}, NULL, fields);
        send_bids(self, buffer_text(fields));
    }
}

static void answer_call(Agent *self, const Message *message) {
    Tenderer *tenderer = self->notes;
    hear_centre(self, message);
    if (message->number.value == tenderer->round) {
        send_bids(self, NULL);
        return;
    }
    tenderer->round = (int)message->number.value;
    tenderer->vehicle = courier_vehicle(self, round_trip(self->settings) + MILLISECOND);
    ints_assign(&tenderer->unpriced, &message->cities);
    bundles_free(&tenderer->bids);
    price_next(self);
}

static void keep_schedule(Agent *self, const Ints *solution) {
    if (solution != NULL) {
        Ints list = lists_next(solution, &(int){0});
        ints_assign(&courier_of(self)->plan, &list);
    }
    courier_act(self);
}

static bool is_new_list(const Agent *self, const Message *message) {
    return message->number.value != courier_of(self)->version;
}

static void schedule_own(Agent *self, const Message *message) {
    Tenderer *tenderer = self->notes;
    Courier *courier = &tenderer->courier;
    courier->heard_centre = agent_now(self);
    Request request = {.model = MODEL_SCHEDULE, .groups = 1, .vehicles = &tenderer->vehicle};
    request.hint = ints_copy(&courier->plan);
    ints_push(&request.hint, END_OF_LIST);
    courier_adopt_list(self, message);
    for (int at = 0; at < courier->plan.count; at++) {
        if (courier->plan.items[at] != END_OF_TRIP) {
            ints_push(&request.cities, courier->plan.items[at]);
        }
    }
    ints_sort(&request.cities);
    tenderer->vehicle = courier_vehicle(self, MILLISECOND);
    live_solve(self, request, keep_schedule);
    request_free_routes(&request);
}

static const Transition salesman_transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, start_following, FOLLOWING),
    TRANSITION(FOLLOWING, CALL, NULL, answer_call, FOLLOWING),
    TRANSITION(FOLLOWING, LIST, is_new_list, schedule_own, FOLLOWING),
    TRANSITION(FOLLOWING, LIST, NULL, hear_centre, FOLLOWING),
    FOLLOWER_ROWS(FOLLOWING),
};

/* The central authority. */

static void send_call(Agent *self) {
    Auctioneer *auctioneer = self->notes;
    Message call = {.cities = ints_copy(&auctioneer->orders),
                    .number = {"round", auctioneer->round}};
    Buffer *fields = &self->world->scratch;
    buffer_clear(fields);
    message_describe(&call, NULL, fields);
    bool is_first = auctioneer->opened == agent_now(self);
    live_send(self, EVERYBODY, CALL, call, is_first ? buffer_text(fields) : NULL);
    /* Under loss she repeats it without waiting to see who answers. */
    Duration wait =
        SECOND + (is_first && self->settings->loss == 0 ? round_trip(self->settings) : 0);
    live_after(self, wait, TIME_TO_CLOSE, (Message){.number.value = auctioneer->round});
}

/* Of the orders that nobody holds, or -1. */
static int first_ready(const Agent *self, const Ints *open) {
    const City *cities = self->map->cities;
    int first = -1;
    for (int i = 0; i < open->count; i++) {
        int order = open->items[i];
        if (office_of(self)->holders[order] == NOBODY &&
            (first < 0 || cities[order].ready < cities[first].ready)) {
            first = order;
        }
    }
    return first;
}

/* An award is final, so she keeps an order back until one of the quicker salesmen, who takes half
 * the mean time to finish his list and come, would have to leave for it. */
static bool keeps_back(Agent *self, int order) {
    Auctioneer *auctioneer = self->notes;
    const Ints *bidders = &auctioneer->awaited;
    Duration now = agent_now(self);
    double coming = 0;
    for (int i = 0; i < bidders->count; i++) {
        Vehicle end = auctioneer->office.contacts[bidders->items[i]].end;
        double way = instance_distance(self->map, end.place, trip_origin(self->map, &order));
        coming += fmax(0, (double)(end.free_at - now)) + (double)travel_time(way, end.speed, 0);
    }
    Duration due = self->map->cities[order].ready - self->settings->loading -
                   2 * claim_time(self->settings) - (Duration)(coming / bidders->count / 2);
    bool can_wait = due > now + SECOND;
    if (can_wait && (auctioneer->next_look <= now || due < auctioneer->next_look)) {
        auctioneer->next_look = due;
        live_after(self, due - now, TIME_TO_THINK, (Message){0});
    }
    return can_wait;
}

static void find_loose_orders(Agent *self, const Message *message) {
    (void)message;
    Auctioneer *auctioneer = self->notes;
    Office *office = &auctioneer->office;
    office->roster.will_think = false;
    const Ints *known = office_review(self);
    auctioneer->awaited.count = auctioneer->orders.count = 0;
    for (int i = 0; i < known->count; i++) {
        office_assign(self, known->items[i], &office->contacts[known->items[i]].list);
        if (office_reaches(self, known->items[i])) {
            ints_push(&auctioneer->awaited, known->items[i]);
        }
    }
    auctioneer->unsold.count = office->has_newcomer ? 0 : auctioneer->unsold.count;
    office->has_newcomer = false;
    for (int i = 0; i < auctioneer->unsold.count; i++) {
        office->holders[auctioneer->unsold.items[i]] = CENTRAL_AUTHORITY;
    }
    int most = auctioneer->awaited.count == 0 ? 0
               : self->settings->latency > 0 || settings_have_faults(self->settings)
                   ? MOST_ORDERS_A_ROUND
                   : 1;
    const Ints *open = roster_open_orders(self);
    while (auctioneer->orders.count < most) {
        int order = first_ready(self, open);
        if (order < 0 || keeps_back(self, order)) {
            break;
        }
        ints_push(&auctioneer->orders, order);
        office->holders[order] = CENTRAL_AUTHORITY;
    }
}

static bool has_orders(const Agent *self, const Message *message) {
    (void)message;
    return ((const Auctioneer *)self->notes)->orders.count > 0;
}

static void open_round(Agent *self, const Message *message) {
    (void)message;
    Auctioneer *auctioneer = self->notes;
    agent_count_round(self);
    auctioneer->round++;
    auctioneer->opened = agent_now(self);
    for (int i = 0; i < auctioneer->orders.count; i++) {
        auctioneer->lowest[i] = INFINITY;
        auctioneer->bidders[i] = NOBODY;
    }
    send_call(self);
}

static bool is_of_round(const Agent *self, const Message *message) {
    return message->number.value == ((const Auctioneer *)self->notes)->round;
}

static void note_bids(Agent *self, const Message *message) {
    Auctioneer *auctioneer = self->notes;
    if (ints_find(&auctioneer->awaited, message->from) < 0) {
        return;
    }
    ints_remove(&auctioneer->awaited, message->from);
    for (int b = 0; b < message->prices.count; b++) {
        const Bid *bid = &message->prices.items[b];
        int i = ints_find(&auctioneer->orders, *bid->bundle.items);
        if (bid->price < auctioneer->lowest[i] ||
            (bid->price == auctioneer->lowest[i] && message->from < auctioneer->bidders[i])) {
            auctioneer->lowest[i] = bid->price;
            auctioneer->bidders[i] = message->from;
        }
    }
}

/* Without faults she waits for every bid, however slow, but not past a salesman's shift. */
static void call_again(Agent *self, const Message *message) {
    (void)message;
    Auctioneer *auctioneer = self->notes;
    Ints *awaited = &auctioneer->awaited;
    bool has_bid = auctioneer->bidders[0] != NOBODY;
    if (settings_have_faults(self->settings) && has_bid &&
        agent_now(self) - auctioneer->opened >= answer_time(self->settings)) {
        awaited->count = 0;
    }
    for (int i = awaited->count - 1; i >= 0; i--) {
        if (!office_reaches(self, awaited->items[i])) {
            ints_remove(awaited, awaited->items[i]);
        }
    }
    if (awaited->count > 0) {
        send_call(self);
    }
}

static bool has_all_bids(const Agent *self, const Message *message) {
    (void)message;
    return ((const Auctioneer *)self->notes)->awaited.count == 0;
}

static void award(Agent *self, const Message *message) {
    (void)message;
    Auctioneer *auctioneer = self->notes;
    Ints winners = {0};
    for (int i = 0; i < auctioneer->orders.count; i++) {
        int order = auctioneer->orders.items[i];
        int winner = auctioneer->bidders[i];
        if (winner == NOBODY) {
            ints_push(&auctioneer->unsold, order);
        } else if (ints_find(&winners, winner) < 0 && office_reaches(self, winner)) {
            Ints *list = &auctioneer->office.contacts[winner].list;
            ints_push(&winners, winner);
            ints_append(list, (int[]){order, END_OF_TRIP}, 2);
            office_assign(self, winner, list);
        }
    }
    ints_free(&winners);
    auctioneer->orders.count = 0;
    roster_note_news(self);
}

static const Transition authority_transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, open_office, WAITING),
    TRANSITION(WAITING, TIME_TO_THINK, NULL, find_loose_orders, WAITING),
    TRANSITION(WAITING, WHEN_FREE, has_orders, open_round, TENDERING),
    TRANSITION(WAITING, BIDS, NULL, NULL, WAITING),
    TRANSITION(WAITING, TIME_TO_CLOSE, NULL, NULL, WAITING),
    OFFICE_ROWS(WAITING),
    TRANSITION(TENDERING, BIDS, is_of_round, note_bids, TENDERING),
    TRANSITION(TENDERING, BIDS, NULL, NULL, TENDERING),
    TRANSITION(TENDERING, TIME_TO_CLOSE, is_of_round, call_again, TENDERING),
    TRANSITION(TENDERING, TIME_TO_CLOSE, NULL, NULL, TENDERING),
    TRANSITION(TENDERING, WHEN_FREE, has_all_bids, award, WAITING),
    OFFICE_ROWS(TENDERING),
};

static const Chart salesman = CHART("salesman", states, signals, salesman_transitions);
static const Chart authority = CHART("central authority", states, signals, authority_transitions);

typedef union {
    Tenderer tenderer;
    Auctioneer auctioneer;
} Notes;

static void free_notes(void *context) {
    Notes *notes = context;
    if (((const Roster *)context)->of_authority) {
        office_free(&notes->auctioneer.office);
        ints_free(&notes->auctioneer.orders);
        ints_free(&notes->auctioneer.awaited);
        ints_free(&notes->auctioneer.unsold);
    } else {
        courier_free(&notes->tenderer.courier);
        ints_free(&notes->tenderer.unpriced);
        bundles_free(&notes->tenderer.bids);
    }
}

const Mechanism mechanism_tender = {
    .name = "tender",
    .revision = 2,
    .is_live = true,
    .models = MODEL_BIT(MODEL_SCHEDULE) | MODEL_BIT(MODEL_BUNDLE),
    .salesman = &salesman,
    .authority = &authority,
    .roles = {COURIER_ROLES, [CALL] = MEANS_CALL, [BIDS] = MEANS_BID},
    .notes_size = sizeof(Notes),
    .free_notes = free_notes,
};
