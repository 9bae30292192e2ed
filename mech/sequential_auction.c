/* The sequential single-item auction. The salesmen send their cities to the central authority, who
 * puts them all up for sale, and start again from empty routes. One round:
 *
 *   1. Each bids for the unsold city that his route takes in most cheaply: the added length or,
 *      under the longest route, his new length. Once no more cities are unsold than routes are
 *      empty, only the owners of those bid.
 *   2. She awards the lowest bid, the lowest salesman's on a tie, and tells everyone.
 *
 * The last award is one exchange for all, after which each routes his cities. */
#include "mech/agents/market.h"
#include "mech/agents/salesman.h"

enum { SALE = CITIES + 1, BID, WON, SOLD };
static const char *const signals[] = {"cities", "sale", "bid", "won", "sold", NULL};

/* Both sides keep count of the sale. */
typedef struct {
    Ints unsold;
    int empty_routes;
    int exchange;   /* of the last award */
    Ints route;     /* a salesman's */
    Ints with_city; /* the same with the city that he bids for; empty until he has chosen one */
    Ints served;    /* hers: the salesmen whose routes are not empty */
} Notes;

static void free_notes(void *context) {
    Notes *notes = context;
    ints_free(&notes->unsold);
    ints_free(&notes->route);
    ints_free(&notes->with_city);
    ints_free(&notes->served);
}

static bool is_sold_out(const Agent *self, const Message *message) {
    (void)message;
    const Notes *notes = self->notes;
    return notes->unsold.count == 0;
}

static bool only_the_empty_bid(const Notes *notes) {
    return notes->unsold.count <= notes->empty_routes;
}

/* The salesman */

enum { STARTING, WAITING, INFORMED, CHOOSING, ROUTING, DONE };
static const char *const salesman_states[] = {"starting", "waiting", "informed", "choosing",
                                              "routing",  "done",    NULL};

static void note_news(Notes *notes, const Message *news) {
    notes->empty_routes = (int)news->number.value;
    notes->exchange = news->exchange;
}

static void note_sale(Agent *self, const Message *sale) {
    Notes *notes = self->notes;
    note_news(notes, sale);
    ints_assign(&notes->unsold, &sale->cities);
    if (self->start != NO_CITY) {
        ints_push(&notes->route, self->start);
    }
}

/* His choice stands for as long as his route does, and its city is unsold. */
static void note_sold(Agent *self, const Message *award) {
    Notes *notes = self->notes;
    note_news(notes, award);
    ints_remove(&notes->unsold, award->cities.items[0]);
    if (ints_find(&notes->with_city, award->cities.items[0]) >= 0) {
        notes->with_city.count = 0;
    }
}

static void note_won(Agent *self, const Message *award) {
    Notes *notes = self->notes;
    ints_assign(&notes->route, &notes->with_city);
    note_sold(self, award);
}

static bool may_bid(const Agent *self, const Message *message) {
    (void)message;
    const Notes *notes = self->notes;
    return notes->route.count == 0 || !only_the_empty_bid(notes);
}

static void note_choice(Agent *self, const Ints *route) {
    Notes *notes = self->notes;
    ints_assign(&notes->with_city, route);
}

static void choose_city(Agent *self, const Message *message) {
    (void)message;
    const Notes *notes = self->notes;
    if (notes->with_city.count == 0) {
        agent_solve(self,
                    (Request){.model = MODEL_INSERT, .cities = notes->unsold, .hint = notes->route},
                    (CallTerms){.answered = note_choice});
    }
}

static void send_bid(Agent *self, const Message *message) {
    (void)message;
    const Notes *notes = self->notes;
    int place = ints_common_prefix(&notes->route, &notes->with_city);
    Bid bid = {.bundle = {.items = &notes->with_city.items[place], .count = 1}};
    bid.price =
        self->settings->objective == OBJECTIVE_LONGEST
            ? route_length(agent_instance(self), notes->with_city.items, notes->with_city.count)
            : route_detour(agent_instance(self), &notes->route, place, bid.bundle.items[0]);
    agent_send(self, CENTRAL_AUTHORITY, BID, &(Message){.prices = {.items = &bid, .count = 1}});
}

static void route_winnings(Agent *self, const Message *message) {
    (void)message;
    const Notes *notes = self->notes;
    salesman_take_route(self, notes->exchange, &notes->route);
}

static const Transition salesman_transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, send_cities, WAITING),
    TRANSITION(WAITING, SALE, NULL, note_sale, INFORMED),
    TRANSITION(WAITING, WON, NULL, note_won, INFORMED),
    TRANSITION(WAITING, SOLD, NULL, note_sold, INFORMED),
    TRANSITION(INFORMED, WHEN_FREE, is_sold_out, route_winnings, ROUTING),
    TRANSITION(INFORMED, WHEN_FREE, may_bid, choose_city, CHOOSING),
    TRANSITION(INFORMED, WHEN_FREE, NULL, NULL, WAITING),
    TRANSITION(CHOOSING, WHEN_FREE, NULL, send_bid, WAITING),
    TRANSITION(ROUTING, WHEN_FREE, NULL, NULL, DONE),
};

/* The auctioneer */

enum { OPENING, AWAITING_CITIES, AWAITING_BIDS, CLOSED };
static const char *const auctioneer_states[] = {"opening", "awaiting_cities", "awaiting_bids",
                                                "done", NULL};

/* Tells everyone of these cities, and awaits the next bids. */
static void announce(Agent *self, const Ints *cities, int winner) {
    const Notes *notes = self->notes;
    Message news = {.cities = *cities, .number = {"empty_routes", notes->empty_routes}};
    news.exchange = is_sold_out(self, NULL) ? agent_open_exchange(self, self->salesmen) : 0;
    for (int s = 0; s < self->salesmen; s++) {
        agent_send(self, s, winner == NOBODY ? SALE : s == winner ? WON : SOLD, &news);
    }
    market_open(self, only_the_empty_bid(notes) ? notes->empty_routes : self->salesmen);
}

static void gather(Agent *self, const Message *message) {
    (void)message;
    market_open(self, self->salesmen);
}

static void open_sale(Agent *self, const Message *message) {
    (void)message;
    Notes *notes = self->notes;
    int starts = agent_instance(self)->starts == STARTS_OWN ? 1 : 0;
    for (int s = 0; s < self->salesmen; s++) {
        const Ints *sent = &market_of(self)->parties.items[s].reply.cities;
        ints_append(&notes->unsold, sent->items + starts, sent->count - starts);
    }
    ints_sort(&notes->unsold);
    notes->empty_routes = starts > 0 ? 0 : self->salesmen;
    announce(self, &notes->unsold, NOBODY);
}

static void award_lowest_bid(Agent *self, const Message *message) {
    (void)message;
    Notes *notes = self->notes;
    const Parties *parties = &market_of(self)->parties;
    const Message *lowest = &parties->items[0].reply;
    for (int p = 1; p < parties->count; p++) {
        const Message *bid = &parties->items[p].reply;
        lowest = bid->prices.items[0].price < lowest->prices.items[0].price ? bid : lowest;
    }
    const Ints *city = &lowest->prices.items[0].bundle;
    agent_count_round(self);
    ints_remove(&notes->unsold, city->items[0]);
    if (notes->empty_routes > 0 && ints_find(&notes->served, lowest->from) < 0) {
        ints_push(&notes->served, lowest->from);
        notes->empty_routes--;
    }
    announce(self, city, lowest->from);
}

static const Transition auctioneer_transitions[] = {
    TRANSITION(OPENING, WHEN_FREE, NULL, gather, AWAITING_CITIES),
    TRANSITION(AWAITING_CITIES, CITIES, NULL, note_reply, AWAITING_CITIES),
    TRANSITION(AWAITING_CITIES, WHEN_FREE, has_all_replies, open_sale, AWAITING_BIDS),
    TRANSITION(AWAITING_BIDS, BID, NULL, note_reply, AWAITING_BIDS),
    TRANSITION(AWAITING_BIDS, WHEN_FREE, is_sold_out, NULL, CLOSED),
    TRANSITION(AWAITING_BIDS, WHEN_FREE, has_all_replies, award_lowest_bid, AWAITING_BIDS),
};

static const Chart salesman = CHART("salesman", salesman_states, signals, salesman_transitions);
static const Chart auctioneer =
    CHART("central authority", auctioneer_states, signals, auctioneer_transitions);

const Mechanism mechanism_ssi_b = {
    .name = "ssi_b",
    .revision = 1,
    .bids_new_length = true,
    .models = MODEL_BIT(MODEL_INSERT) | MODEL_BIT(MODEL_ROUTE),
    .salesman = &salesman,
    .roles = {[SALE] = MEANS_CALL, [BID] = MEANS_BID, [WON] = MEANS_AWARD},
    .authority = &auctioneer,
    .notes_size = sizeof(Notes),
    .free_notes = free_notes,
};
