/* Tendering, as in robots' fleet managers. Each salesman who is invited bids the rise in his own
 * cost. He schedules the orders that he wins; one that he leaves out, he gives back.
 * teamwork/auctioneer.h has the central authority's part.
 *
 * Under `tender_s` he is selfish. He names his own cost apart from the waits that he would add, is
 * paid the second price, and puts an order where he bid for it. */
#include "mech/teamwork/auctioneer.h"
#include "mech/teamwork/draft.h"
#include "mech/teamwork/follower.h"
#include "solvers/solution_lists.h"

typedef struct {
    int round;
    Vehicle vehicle; /* of his calls */
    Orders unpriced;
    Bundles bids;
    Asks asks;
    Orders won;
    Draft draft;
} Tenderer;

static void tenderer_free(void *notes) {
    Tenderer *tenderer = notes;
    orders_free(&tenderer->unpriced);
    bundles_free(&tenderer->bids);
    free(tenderer->asks.items);
    orders_free(&tenderer->won);
    draft_free(&tenderer->draft);
}

/* The last of them. Borrows it. */
static Orders next_order(const Tenderer *tenderer) {
    return (Orders){.items = &tenderer->unpriced.items[tenderer->unpriced.count - 1], .count = 1};
}

static void send_bids(Agent *self) {
    Tenderer *tenderer = self->notes;
    steering_report(self);
    Status *status = steering_draft(self);
    tender_free(&status->tender);
    status->tender =
        (Tender){.round = tenderer->round, .bids = tenderer->bids, .asks = tenderer->asks};
    tenderer->bids = (Bundles){0};
    tenderer->asks = (Asks){0};
    Buffer *fields = live_fields(self);
    message_describe(&(Message){.prices = status->tender.bids}, NULL, fields);
    speech_tell(self, status, BIDS, CENTRAL_AUTHORITY, buffer_text(fields));
}

static void price_next(Agent *self);

static void note_price(Agent *self, const Ints *solution) {
    Tenderer *tenderer = self->notes;
    const Stops *plan = &steering_of(self)->plan;
    const Orders order = next_order(tenderer);
    OWNED Stops list = {0};
    stops_assign(&list, plan);
    if (solution != NULL && solution_insert(&order, solution, 0, &list) != NULL) {
        Bid bid = {self->id, .price = list_cost(live_terms(self), tenderer->vehicle, &list) -
                                      list_cost(live_terms(self), tenderer->vehicle, plan)};
        ints_push(&bid.bundle, order.items[0]->city);
        APPEND(&tenderer->bids, bid);
        if (self->mechanism->selfish) {
            double cost = added_outlay(live_terms(self), tenderer->vehicle, &list, plan);
            APPEND(&tenderer->asks,
                   (Ask){cost, bid.price - cost,
                         added_work(live_terms(self), tenderer->vehicle, &list, plan)});
        }
    }
    tenderer->unpriced.count--;
    price_next(self);
}

static void price_next(Agent *self) {
    Tenderer *tenderer = self->notes;
    const Stops *plan = steering_plan(self);
    tenderer->vehicle = steering_vehicle(self, round_trip(self->settings) + MILLISECOND);
    while (tenderer->unpriced.count > 0 && stops_have(plan, *next_order(tenderer).items)) {
        tenderer->unpriced.count--;
    }
    if (tenderer->unpriced.count == 0) {
        send_bids(self);
        return;
    }
    live_solve(self,
               (Request){.model = MODEL_BUNDLE,
                         .orders = next_order(tenderer),
                         .vehicles = &tenderer->vehicle,
                         .lists = plan},
               note_price);
}

static bool is_invited(const Agent *self, const Message *message) {
    (void)message;
    const Status *hers = roster_peer(self, CENTRAL_AUTHORITY)->status;
    return hers != NULL && hers->tender.round != ((const Tenderer *)self->notes)->round &&
           ints_find(&hers->tender.invited, self->id) >= 0;
}

static void answer_call(Agent *self, const Message *message) {
    (void)message;
    Tenderer *tenderer = self->notes;
    const Tender *call = &roster_peer(self, CENTRAL_AUTHORITY)->status->tender;
    tenderer->round = call->round;
    orders_assign(&tenderer->unpriced, &call->orders);
    price_next(self);
}

static void keep_schedule(Agent *self, const Ints *solution) {
    Draft *draft = &((Tenderer *)self->notes)->draft;
    if (solution != NULL) {
        draft_apply(draft, solution);
        stops_assign(&steering_of(self)->plan, &draft->shares.items->rest);
    }
    draft_free(draft);
    steer(self, NULL);
}

static void schedule_own(Agent *self, const Message *message) {
    Draft *draft = &((Tenderer *)self->notes)->draft;
    const Stops *plan = steering_plan(self);
    draft_add(draft, self->id, steering_vehicle(self, MILLISECOND), plan, 0);
    if (!follower_take_list(self) || plan->count == 0) {
        draft_free(draft);
        steer(self, message);
        return;
    }
    /* She must not take his thinking for silence. */
    if (settings_have_faults(self->settings)) {
        steering_report(self);
    }
    stops_add_orders(plan, &draft->orders);
    orders_sort(&draft->orders);
    draft_solve(self, draft, MODEL_SCHEDULE, keep_schedule);
}

static const Transition transitions[] = {
    TRANSITION(ANY_STATE, WHEN_FREE, has_new_list, schedule_own, ANY_STATE),
    TRANSITION(ANY_STATE, WHEN_FREE, is_invited, answer_call, ANY_STATE),
    FOLLOWER_ROWS,
    ALWAYS(CALL, take_in),
    ALWAYS(BIDS, take_in),
};

static const Chart salesman = CHART("salesman", follower_states, team_signals, transitions);

static bool has_call(const Agent *self, const Message *message) {
    return !is_considering(self) && is_invited(self, message);
}

static void keep_awards(Agent *self, const Ints *solution) {
    Stops *plan = &steering_of(self)->plan;
    OWNED Stops before = {0};
    stops_assign(&before, plan);
    for (int at = 0; solution != NULL && at < solution->count; at += INSERTION_SIZE) {
        solution_insert(&((Tenderer *)self->notes)->won, solution, at, plan);
    }
    follower_bargain(self, &before);
    steer(self, NULL);
}

static void insert_awards(Agent *self, const Message *message) {
    Tenderer *tenderer = self->notes;
    OWNED Stops before = {0};
    stops_assign(&before, steering_plan(self));
    follower_take_list(self);
    Stops *plan = steering_plan(self);
    tenderer->won.count = 0;
    stops_add_orders(plan, &tenderer->won);
    FOR_EACH(stop, before) {
        orders_remove(&tenderer->won, stop->order);
    }
    for (int i = 0; i < tenderer->won.count; i++) {
        stops_remove(plan, tenderer->won.items[i]);
    }
    if (tenderer->won.count == 0) {
        steer(self, message);
        return;
    }
    orders_sort(&tenderer->won);
    tenderer->vehicle = steering_vehicle(self, MILLISECOND);
    live_solve(self,
               (Request){.model = MODEL_BUNDLE,
                         .orders = tenderer->won,
                         .vehicles = &tenderer->vehicle,
                         .lists = plan},
               keep_awards);
}

static const Transition selfish_transitions[] = {
    TRANSITION(ANY_STATE, WHEN_FREE, has_new_list, insert_awards, ANY_STATE),
    TRANSITION(ANY_STATE, WHEN_FREE, has_call, start_considering, FOLLOWER_CONSIDERING),
    TRANSITION(FOLLOWER_CONSIDERING, TIME_TO_CLOSE, NULL, answer_call, FOLLOWER_FOLLOWING),
    FOLLOWER_ROWS,
    ALWAYS(CALL, take_in),
    ALWAYS(BIDS, take_in),
};

static const Chart selfish_salesman =
    CHART("salesman", selfish_follower_states, team_signals, selfish_transitions);

const Mechanism mechanism_tender = {
    .name = "tender",
    .revision = 2,
    .is_live = true,
    .models = MODEL_BIT(MODEL_SCHEDULE) | MODEL_BIT(MODEL_BUNDLE),
    .salesman = &salesman,
    .authority = &auctioneer_chart,
    .roles = {TEAM_ROLES},
    .rules = &(const Team){.has_final_awards = true},
    .notes_size = sizeof(Tenderer),
    .free_notes = tenderer_free,
};

const Mechanism mechanism_tender_s = {
    .name = "tender_s",
    .revision = 1,
    .is_live = true,
    .selfish = true,
    .models = MODEL_BIT(MODEL_BUNDLE),
    .salesman = &selfish_salesman,
    .authority = &auctioneer_chart,
    .roles = {TEAM_ROLES},
    .rules = &(const Team){.has_final_awards = true},
    .notes_size = sizeof(Tenderer),
    .free_notes = tenderer_free,
};
