#include "mech/teamwork/dispatcher.h"

#include <math.h>

#include "mech/teamwork/centre.h"
#include "mech/teamwork/choices.h"
#include "mech/teamwork/offers.h"

/* She is slow if her calls take this share of an order's cost, and quick again at half of that. */
#define SLOW_SHARE 0.01
/* The weight of the latest call in her means. */
#define RECENCY 0.1

typedef struct {
    Draft draft;          /* empty unless a call is under way, or has found lists */
    Choices choices;      /* of `batch`, between her two calls */
    Duration asked;       /* when her last call began */
    Duration thinking;    /* how long it took */
    double mean_thinking; /* in seconds */
    double mean_cost;
} Dispatcher;

static void dispatcher_free(void *notes) {
    draft_free(&((Dispatcher *)notes)->draft);
    choices_free(&((Dispatcher *)notes)->choices);
}

static Dispatcher *dispatcher_of(const Agent *self) {
    return agent_notes(self, sizeof(Dispatcher), dispatcher_free);
}

/* Whether one whom she does not reach finds work by himself. If she hears nothing of him, he
 * cannot where he would hear no orders: offline, or out of the beacon's range. */
static bool works_alone(const Agent *self, int salesman) {
    const Status *status = roster_peer(self, salesman)->status;
    const Settings *settings = self->settings;
    if (!team_has_market(self) || (!status->follows && !is_silent(self, status->made))) {
        return team_has_market(self);
    }
    return is_out_of_range(self, centre_of(self)->contacts[salesman].end.place)
               ? settings->announce == ANNOUNCE_EVERYWHERE
               : settings->offline == 0;
}

/* Where and when one who is out of touch could begin something new. */
static Vehicle vehicle_when_back(const Agent *self, int salesman) {
    const Settings *settings = self->settings;
    Vehicle vehicle = centre_of(self)->contacts[salesman].end;
    Duration soonest = agent_now(self);
    if (!works_alone(self, salesman)) {
        if (settings->range > 0) {
            const Stops way_back = {.items = (Stop[]){stop_drive(DEPOT)}, .count = 1};
            vehicle_walk(live_terms(self), &vehicle, &way_back);
        }
        soonest += settings->offline > 0       ? settings->spell
                   : has_long_bursts(settings) ? settings->burst
                                               : settings->heartbeat;
    }
    vehicle.arrived = vehicle.free_at = later(vehicle.free_at, soonest);
    return vehicle;
}

static void add_salesman(Agent *self, int salesman) {
    Dispatcher *dispatcher = dispatcher_of(self);
    const Contact *contact = &centre_of(self)->contacts[salesman];
    bool is_reached = centre_reaches(self, salesman);
    Vehicle vehicle =
        is_reached ? centre_vehicle(self, salesman) : vehicle_when_back(self, salesman);
    vehicle.costs = self->mechanism->selfish ? offers_costs(self, salesman) : vehicle.costs;
    Duration answered = agent_now(self) + 2 * dispatcher->thinking + self->settings->latency +
                        (contact->is_asked ? 0 : team_hesitation(self));
    int fixed = is_reached ? vehicle_advance(live_terms(self), &vehicle, &contact->list, answered)
                           : contact->list.count;
    Stops *rest = &draft_add(&dispatcher->draft, salesman, vehicle, &contact->list, fixed)->rest;
    for (int at = 0; at < rest->count; at++) {
        if (stop_takes(&rest->items[at])) {
            *centre_holder(self, rest->items[at].order) = NOBODY;
        }
    }
    for (int at = 0; at < contact->saved.count; at++) {
        const Order *order = contact->saved.items[at].order;
        if (!stops_have(&contact->list, order) && stops_find(&contact->saved, order) >= 0) {
            APPEND(rest, contact->saved.items[at]);
        }
    }
}

static void judge_own_speed(Agent *self) {
    Dispatcher *dispatcher = dispatcher_of(self);
    const Draft *draft = &dispatcher->draft;
    double cost = 0;
    for (int i = 0; i < draft->shares.count; i++) {
        cost += list_cost(live_terms(self), draft->vehicles.items[i], &draft->shares.items[i].rest);
    }
    dispatcher->mean_cost += RECENCY * (cost / draft->orders.count - dispatcher->mean_cost);
    dispatcher->mean_thinking +=
        RECENCY * (duration_seconds(dispatcher->thinking) - dispatcher->mean_thinking);
    double most = SLOW_SHARE * dispatcher->mean_cost / (centre_of(self)->is_slow ? 2 : 1);
    centre_set_slow(self, dispatcher->mean_thinking > fmax(most, duration_seconds(SECOND)));
}

static void keep_answer(Agent *self, const Ints *solution) {
    Dispatcher *dispatcher = dispatcher_of(self);
    dispatcher->thinking = agent_now(self) - dispatcher->asked;
    if (solution != NULL) {
        centre_of(self)->has_leftovers = draft_apply(&dispatcher->draft, solution) > 0;
    }
    if (team_has_market(self)) {
        judge_own_speed(self);
    }
    if (solution == NULL) {
        draft_free(&dispatcher->draft);
    }
}

static void keep_choice(Agent *self, const Ints *solution) {
    Dispatcher *dispatcher = dispatcher_of(self);
    OWNED Ints schedule = choices_made(&dispatcher->choices, solution);
    choices_free(&dispatcher->choices);
    keep_answer(self, &schedule);
}

static void choose_groups(Agent *self, const Ints *solution) {
    Dispatcher *dispatcher = dispatcher_of(self);
    if (solution != NULL) {
        dispatcher->choices = choices_read(self, &dispatcher->draft, solution);
        choices_solve(self, &dispatcher->choices, &dispatcher->draft, keep_choice);
    } else {
        keep_answer(self, NULL);
    }
}

static void plan_for_all(Agent *self, const Message *message) {
    (void)message;
    Dispatcher *dispatcher = dispatcher_of(self);
    Draft *draft = &dispatcher->draft;
    const Ints *known = centre_review(self);
    for (int i = 0; i < known->count; i++) {
        if (centre_expects(self, known->items[i])) {
            add_salesman(self, known->items[i]);
        }
    }
    const Orders *open = book_open_orders(self);
    for (int i = 0; i < open->count; i++) {
        if (*centre_holder(self, open->items[i]) == NOBODY) {
            APPEND(&draft->orders, open->items[i]);
        }
    }
    centre_of(self)->freed.count = 0;
    centre_of(self)->has_leftovers = draft->orders.count > 0;
    if (draft->orders.count > 0 && draft->shares.count > 0) {
        dispatcher->asked = agent_now(self);
        bool in_batches = self->mechanism->models & MODEL_BIT(MODEL_PACK);
        draft_solve(self, draft, in_batches ? MODEL_GROUPS : MODEL_SCHEDULE,
                    in_batches ? choose_groups : keep_answer);
    } else {
        draft_free(draft);
    }
}

static void apply_share(Agent *self, const Share *share, Vehicle vehicle) {
    Contact *contact = &centre_of(self)->contacts[share->salesman];
    bool is_reached = centre_reaches(self, share->salesman);
    stops_assign(&contact->list, &share->fixed);
    contact->saved.count = 0;
    stops_append(is_reached || works_alone(self, share->salesman) ? &contact->list
                                                                  : &contact->saved,
                 &share->rest);
    if (!is_reached && contact->list.count > share->fixed.count) {
        contact->end = list_end(live_terms(self), vehicle, &share->rest);
    }
    centre_mend(self, share->salesman);
}

/* She has first read what came while she thought, or all would seem to have fallen silent. */
static void hand_out(Agent *self, const Message *message) {
    (void)message;
    Draft *draft = &dispatcher_of(self)->draft;
    if (self->mechanism->selfish) {
        offers_make(self, draft);
    } else {
        for (int i = 0; i < draft->shares.count; i++) {
            apply_share(self, &draft->shares.items[i], draft->vehicles.items[i]);
        }
    }
    draft_free(draft);
    const Ints *known = roster_salesmen(self);
    for (int i = 0; i < known->count; i++) {
        centre_update(self, known->items[i]);
    }
}

enum { STARTING, LISTENING, PLANNING };
static const char *const states[] = {"starting", "waiting for news", "planning", NULL};

static const Transition transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, open_centre, LISTENING),
    TRANSITION(LISTENING, TIME_TO_THINK, NULL, plan_for_all, PLANNING),
    TRANSITION(PLANNING, WHEN_FREE, NULL, hand_out, LISTENING),
    CENTRE_ROWS,
};

const Chart dispatcher_chart = CHART("central authority", states, team_signals, transitions);
