/* No messages and no central authority. Each salesman knows everyone's start, shift and vehicle. He
 * schedules the whole fleet on the orders that he has heard, and drives his own list.
 *
 * He plans as of the time at which the newest order was announced, not as of when he heard it, so
 * those who have heard the same orders draw the same picture, and no order is left to nobody.
 * Faults and shifts make their pictures part. So each order also has a backstop, who goes to see
 * whether it is still there. A salesman drops the orders that he finds gone. */
#include <math.h>

#include "mech/teamwork/book.h"
#include "mech/teamwork/draft.h"
#include "mech/teamwork/links.h"

/* The backstop waits for this part of the time to the deadline, and at most so long. */
enum { PARTS_OF_PATIENCE = 3 };
#define LONGEST_TRUST (1800 * SECOND)
/* With more salesmen, he plans only for those who are best placed for an order, and with less
 * effort, since all of them do. */
enum { MOST_PLANNED = 16 };

typedef struct {
    Vehicle vehicle;
    Stops list;
} Colleague;

typedef struct {
    Colleague *fleet;
    int salesmen;
    bool may_differ; /* from the others' */
    Duration time;   /* of the picture */
    Orders unplanned;
    Orders backed; /* whose backstop he is */
    Stops plan;    /* what he has yet to do of the picture's, past and future */
    Draft draft;
} Picture;

static void picture_free(void *notes) {
    Picture *picture = notes;
    for (int s = 0; s < picture->salesmen; s++) {
        stops_free(&picture->fleet[s].list);
    }
    free(picture->fleet);
    orders_free(&picture->unplanned);
    orders_free(&picture->backed);
    stops_free(&picture->plan);
    draft_free(&picture->draft);
}

static void read_roster(Agent *self, const Message *message) {
    (void)message;
    Picture *picture = self->notes;
    picture->salesmen = self->salesmen;
    picture->fleet = NEW_ARRAY(Colleague, self->salesmen);
    const Settings *settings = self->settings;
    picture->may_differ = settings->offline > 0 || settings->mtbf > 0 ||
                          (links_fail_apart(settings) && settings->announce == ANNOUNCE_RADIO);
    for (int s = 0; s < self->salesmen; s++) {
        picture->fleet[s].vehicle = live_roster(self, s);
        /* One who comes late does not hear of the orders that are gone by then. */
        picture->may_differ |= picture->fleet[s].vehicle.free_at > 0;
    }
    live_arm(self, TIME_TO_LOOK, agent_now(self));
}

static Duration check_time(const Order *order) {
    return order->placed +
           earlier((order->deadline - order->placed) / PARTS_OF_PATIENCE, LONGEST_TRUST);
}

/* The salesmen who will be on shift take turns, by the order's number. */
static bool is_backstop(const Agent *self, const Order *order) {
    for (int i = 0; i < self->salesmen; i++) {
        int salesman = (order->city + i) % self->salesmen;
        Vehicle vehicle = live_roster(self, salesman);
        if (vehicle.free_at <= check_time(order) && check_time(order) < vehicle.off) {
            return salesman == self->id;
        }
    }
    return false;
}

static void note_order(Agent *self, const Message *message) {
    Picture *picture = self->notes;
    APPEND(&picture->unplanned, message->order);
    live_arm_by(self, TIME_TO_THINK, agent_now(self));
    if (picture->may_differ && is_backstop(self, message->order)) {
        APPEND(&picture->backed, message->order);
        live_arm_by(self, TIME_TO_LOOK, check_time(message->order));
    }
}

static void drive_plan(Agent *self, const Message *message) {
    (void)message;
    Stops *plan = &((Picture *)self->notes)->plan;
    live_mend(self, plan);
    book_prune(self, plan);
    live_drive(self, plan);
    stops_assign(plan, live_list(self));
}

/* He looks after the nearest order that is due a check, or else returns to where he hears orders.
 */
static void use_idle_time(Agent *self, const Message *message) {
    Picture *picture = self->notes;
    const Rules *rules = live_terms(self);
    Vehicle vehicle = live_vehicle(self);
    const Order *nearest = NULL;
    for (int i = picture->backed.count - 1; i >= 0; i--) {
        const Order *order = picture->backed.items[i];
        if (agent_now(self) > order->deadline) {
            orders_remove(&picture->backed, order);
        } else if (check_time(order) > agent_now(self)) {
            live_arm_by(self, TIME_TO_LOOK, check_time(order));
        } else if (order_forecast(rules, vehicle, order).is_in_time &&
                   (nearest == NULL || order_forecast(rules, vehicle, order).due <
                                           order_forecast(rules, vehicle, nearest).due)) {
            nearest = order;
        }
    }
    live_mend(self, &picture->plan);
    if (picture->plan.count > 0 || vehicle.free_at > agent_now(self)) {
        return;
    }
    if (nearest != NULL) {
        stops_insert(&picture->plan, nearest, (Gap){0, 0});
        drive_plan(self, message);
    } else if (self->settings->announce == ANNOUNCE_RADIO && is_out_of_range(self, vehicle.place)) {
        live_drive(self, &(Stops){.items = (Stop[]){stop_drive(DEPOT)}, .count = 1});
    }
}

static void note_progress(Agent *self, const Message *message) {
    if (message->stops.items->order != NULL) {
        for (int at = 0; at < message->stops.count; at++) {
            book_close(self, message->stops.items[at].order);
            orders_remove(&((Picture *)self->notes)->backed, message->stops.items[at].order);
        }
        drive_plan(self, message);
    }
}

/* Moves a colleague on to the picture's time. What he has taken by then is no longer in question.
 */
static void advance(Agent *self, Colleague *colleague) {
    Stops *list = &colleague->list;
    int made = vehicle_advance(live_terms(self), &colleague->vehicle, list,
                               ((const Picture *)self->notes)->time);
    for (int at = made; at < list->count; at++) {
        list->items[at - made] = list->items[at];
    }
    list->count -= made;
}

/* The time by which so many could be at an order, if the fleet is larger than that. */
static Duration latest_coming(const Agent *self, const Duration *comings) {
    Duration soonest[MOST_PLANNED + 1] = {0};
    int count = 0;
    for (int s = 0; s < self->salesmen; s++) {
        int at = count;
        for (; at > 0 && comings[s] < soonest[at - 1]; at--) {
            soonest[at] = soonest[at - 1];
        }
        soonest[at] = comings[s];
        count += count < MOST_PLANNED;
    }
    return soonest[count > 0 ? count - 1 : 0];
}

static void draft_fleet(Agent *self, int news) {
    Picture *picture = self->notes;
    OWNED Duration *comings = NEW_ARRAY(Duration, self->salesmen);
    for (int s = 0; s < self->salesmen; s++) {
        const Vehicle *vehicle = &picture->fleet[s].vehicle;
        int origin = order_origin(picture->draft.orders.items[0]);
        comings[s] = vehicle->free_at < vehicle->off
                         ? vehicle->free_at + vehicle_way(live_terms(self), vehicle, origin) + s
                         : NEVER;
    }
    Duration latest = news > 1 ? NEVER : latest_coming(self, comings);
    for (int s = 0; s < self->salesmen; s++) {
        const Colleague *colleague = &picture->fleet[s];
        if (comings[s] <= latest) {
            draft_add(&picture->draft, s, colleague->vehicle, &colleague->list, 0);
            stops_add_orders(&colleague->list, &picture->draft.orders);
        }
    }
    orders_sort(&picture->draft.orders);
}

/* He still owes the stops that the picture has behind him. */
static void renew_plan(Picture *picture, const Stops *list) {
    Stops *plan = &picture->plan;
    int kept = 0;
    for (int at = 0; at < plan->count; at++) {
        const Stop stop = plan->items[at];
        bool is_pictured_aboard = stops_have(list, stop.order) && stops_find(list, stop.order) < 0;
        plan->items[kept] = stop;
        kept += stop.kind == STOP_FETCH && is_pictured_aboard
                    ? 1
                    : orders_search(&picture->draft.orders, stop.order) < 0;
    }
    plan->count = kept;
    stops_append(plan, list);
}

static void keep_schedule(Agent *self, const Ints *solution) {
    Picture *picture = self->notes;
    Draft *draft = &picture->draft;
    if (solution != NULL) {
        draft_apply(draft, solution);
    }
    for (const Share *share = draft->shares.items;
         share < draft->shares.items + draft->shares.count; share++) {
        stops_assign(&picture->fleet[share->salesman].list, &share->rest);
        if (share->salesman == self->id) {
            renew_plan(picture, &share->rest);
        }
    }
    draft_free(draft);
}

/* For the orders that were placed first of those that he has not planned. */
static void plan_for_all(Agent *self, const Message *message) {
    (void)message;
    Picture *picture = self->notes;
    Orders *unplanned = &picture->unplanned;
    Duration placed = unplanned->items[0]->placed;
    while (unplanned->count > 0 && unplanned->items[0]->placed == placed) {
        APPEND(&picture->draft.orders, unplanned->items[0]);
        orders_drop_first(unplanned);
    }
    if (unplanned->count > 0) {
        live_arm(self, TIME_TO_THINK, agent_now(self));
    }
    picture->time = placed + self->settings->latency;
    for (int s = 0; s < self->salesmen; s++) {
        advance(self, &picture->fleet[s]);
    }
    draft_fleet(self, picture->draft.orders.count);
    picture->draft.effort = fmin(1, pow((double)MOST_PLANNED / self->salesmen, 3));
    draft_solve(self, &picture->draft, MODEL_SCHEDULE, keep_schedule);
}

enum { STARTING, DRIVING, PLANNING };
static const char *const states[] = {"starting", "waiting for orders", "planning for all", NULL};

static const Transition transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, read_roster, DRIVING),
    TRANSITION(DRIVING, TIME_TO_THINK, NULL, plan_for_all, PLANNING),
    TRANSITION(PLANNING, WHEN_FREE, NULL, drive_plan, DRIVING),
    ALWAYS(NEW_ORDER, note_order),
    ALWAYS(HAS_LEFT, NULL),
    ALWAYS(HAS_TAKEN, note_progress),
    ALWAYS(FOUND_GONE, note_progress),
    ALWAYS(IS_IDLE, use_idle_time),
    ALWAYS(TIME_TO_LOOK, use_idle_time),
};

static const Chart salesman = CHART("salesman", states, team_signals, transitions);

const Mechanism mechanism_silent = {
    .name = "silent",
    .revision = 1,
    .is_live = true,
    .is_named_only = true,
    .has_roster = true,
    .models = MODEL_BIT(MODEL_SCHEDULE),
    .salesman = &salesman,
    .notes_size = sizeof(Picture),
    .free_notes = picture_free,
};
