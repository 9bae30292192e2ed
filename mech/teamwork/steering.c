#include "mech/teamwork/steering.h"

#include "mech/teamwork/book.h"
#include "mech/teamwork/resting.h"
#include "mech/world/detail.h"

#define DELAY_WORTH_TELLING (10 * SECOND)

static void steering_free(void *notes) {
    Steering *steering = notes;
    stops_free(&steering->plan);
    orders_free(&steering->closed);
    demand_free(&steering->demand);
}

Steering *steering_of(const Agent *self) {
    return agent_notes(self, sizeof(Steering), steering_free);
}

Stops *steering_plan(const Agent *self) {
    Stops *plan = &steering_of(self)->plan;
    if (live_terms(self)->pools) {
        live_mend(self, plan);
    }
    return plan;
}

bool steering_follows(const Agent *self) {
    return (team_of(self)->market_states >> live_state(self) & 1) == 0;
}

Vehicle steering_vehicle(const Agent *self, Duration delay) {
    Vehicle vehicle = live_vehicle(self);
    if (live_list(self)->count == 0) {
        vehicle_idle_until(&vehicle, agent_now(self) + delay);
    }
    return vehicle;
}

bool has_plan(const Agent *self, const Message *message) {
    (void)message;
    return steering_of(self)->plan.count > 0;
}

bool has_no_plan(const Agent *self, const Message *message) {
    return !has_plan(self, message);
}

/* His status */

static double own_bid(const Agent *self, const Stop *stop) {
    return stop_takes(stop) && team_has_market(self) ? book_entry(self, stop->order)->bid : 0;
}

/* In traffic, a little delay is no news. */
static Duration leeway(const Agent *self) {
    return self->settings->traffic > 0 ? DELAY_WORTH_TELLING : MICROSECOND;
}

/* On roads, getting on towards the first stop of his plan is no news either. */
static bool has_moved(const Agent *self, const Status *said, Vehicle vehicle) {
    Vehicle before = said->vehicle;
    if (map_has_roads(live_terms(self)->map) && live_list(self)->count > 0) {
        const Stops first = {.items = (Stop[]){stop_drive(live_list(self)->items->site)},
                             .count = 1};
        before = list_end(live_terms(self), before, &first);
        vehicle = list_end(live_terms(self), vehicle, &first);
    }
    return before.place != vehicle.place ||
           (llabs(before.free_at - vehicle.free_at) > leeway(self) &&
            vehicle.free_at > agent_now(self));
}

static bool has_news(const Agent *self) {
    const Steering *steering = steering_of(self);
    const Status *said = speech_last(self);
    Vehicle vehicle = live_vehicle(self);
    bool is_news =
        said == NULL || has_moved(self, said, vehicle) ||
        said->forgotten + said->closed.count != steering->forgotten + steering->closed.count ||
        said->follows != steering_follows(self) || said->version != steering->version ||
        !stops_equal(&said->plan, steering_plan(self));
    for (int at = 0; !is_news && at < said->plan.count; at++) {
        is_news = said->bids[at] != own_bid(self, &said->plan.items[at]);
    }
    return is_news;
}

Status *steering_draft(Agent *self) {
    Steering *steering = steering_of(self);
    const Status *said = speech_last(self);
    Orders *closed = &steering->closed;
    /* He forgets only what he has told. */
    while (said != NULL && steering->forgotten < said->forgotten + said->closed.count &&
           !book_remembers(self, *closed->items)) {
        orders_drop_first(closed);
        steering->forgotten++;
    }
    Status *status = speech_draft(self);
    status->vehicle = live_vehicle(self);
    if (self->mechanism->selfish) {
        status->vehicle.costs = live_terms(self)->usual;
    }
    stops_assign(&status->plan, steering_plan(self));
    status->bids = NEW_ARRAY(double, status->plan.count);
    for (int at = 0; at < status->plan.count; at++) {
        status->bids[at] = own_bid(self, &status->plan.items[at]);
    }
    orders_assign(&status->closed, closed);
    status->forgotten = steering->forgotten;
    demand_assign(&status->demand, &steering->demand);
    status->version = steering->version;
    status->follows = steering_follows(self);
    return status;
}

/* Other followers care only for where he waits. */
static int audience(const Agent *self) {
    const Status *said = speech_last(self);
    bool rests = said == NULL || said->plan.count == 0 || steering_of(self)->plan.count == 0;
    return team_has_market(self) || (rests && salesmen_move_idle(self)) ? EVERYBODY
                                                                        : CENTRAL_AUTHORITY;
}

void steering_report(Agent *self) {
    if (has_news(self)) {
        Buffer *fields = live_fields(self);
        buffer_add(fields, ",");
        detail_add_list(fields, live_terms(self), &steering_of(self)->plan);
        speech_tell(self, steering_draft(self), STATUS, audience(self), buffer_text(fields));
    }
}

static void answer(Agent *self, int to) {
    steering_report(self);
    speech_answer(self, steering_draft(self), to);
}

void speak(Agent *self, const Message *message) {
    (void)message;
    if (speech_is_due(self, TIME_TO_SPEAK)) {
        answer(self, audience(self));
    }
}

/* Whether he may choose his own orders, and would hear of none where he is. */
static bool is_stranded(const Agent *self) {
    return self->settings->range > 0 && self->settings->announce == ANNOUNCE_RADIO &&
           team_has_market(self) && has_missed(self, speech_in_range(self), 1);
}

void beat(Agent *self, const Message *message) {
    steer(self, message);
    if (is_stranded(self) && live_alarm(self, TIME_TO_REST) == NEVER) {
        live_arm(self, TIME_TO_REST, agent_now(self));
    }
    if (speech_is_due(self, HEARTBEAT)) {
        answer(self, audience(self));
    }
}

/* His list */

/* Puts on it those trips of his plan for which he must leave as soon as he is free. */
static void set_list(Agent *self) {
    const Stops *plan = &steering_of(self)->plan;
    Duration held_until = live_alarm(self, TIME_TO_COMMIT);
    Vehicle vehicle = live_vehicle(self);
    int first = 0;
    for (int end; first < plan->count; first = end) {
        end = list_step_end(live_terms(self), plan, first);
        const Vehicle before = vehicle;
        const Stops trip = stops_slice(plan, first, end);
        Forecast forecast = vehicle_walk(live_terms(self), &vehicle, &trip);
        Duration start = forecast.start - (Duration)(self->settings->traffic *
                                                     (double)(forecast.due - forecast.start));
        start = held_until != NEVER ? later(start, held_until) : start;
        if (start > before.free_at && plan->items[first].site != before.place && before.load == 0) {
            live_arm_by(self, TIME_TO_LEAVE, start);
            break;
        }
    }
    const Stops list = stops_slice(plan, 0, first);
    live_drive(self, &list);
}

/* A leg cannot be broken off, so he first waits a moment for work. */
static void await_rest(Agent *self) {
    if ((salesmen_move_idle(self) || self->settings->range > 0) &&
        steering_of(self)->plan.count == 0) {
        live_arm(self, TIME_TO_REST,
                 live_vehicle(self).free_at + round_trip(self->settings) + SECOND);
    }
}

void steer(Agent *self, const Message *message) {
    (void)message;
    Stops *plan = steering_plan(self);
    const Stops *list = live_list(self);
    const Status *said = speech_last(self);
    book_prune(self, plan);
    if (plan->count > 0 || (list->count > 0 && list->items->order != NULL)) {
        live_disarm(self, TIME_TO_REST);
        set_list(self);
    }
    if (said == NULL || said->plan.count > 0) {
        await_rest(self);
    }
    steering_report(self);
    /* He is told of no arrival before his next progress, so in traffic he keeps an eye on the time.
     */
    if (self->settings->traffic > 0 && live_vehicle(self).free_at > agent_now(self)) {
        live_arm_by(self, TIME_TO_LEAVE, agent_now(self) + 2 * DELAY_WORTH_TELLING);
    }
}

void start_steering(Agent *self, const Message *message) {
    steering_of(self)->began = agent_now(self);
    steer(self, message);
}

void steering_drive_to(Agent *self, int site) {
    live_disarm(self, TIME_TO_REST);
    if (site != live_vehicle(self).place) {
        live_drive(self, &(Stops){.items = (Stop[]){stop_drive(site)}, .count = 1});
    }
}

void rest(Agent *self, const Message *message) {
    (void)message;
    if (live_vehicle(self).free_at > agent_now(self)) {
        await_rest(self);
    } else if (steering_of(self)->plan.count == 0) {
        steering_drive_to(
            self, is_stranded(self) ? DEPOT : resting_place(self, &steering_of(self)->demand));
    }
}

void steering_close(Agent *self, const Order *order) {
    Orders *closed = &steering_of(self)->closed;
    book_close(self, order);
    if (orders_find(closed, order) < 0) {
        APPEND(closed, order);
    }
}

void note_progress(Agent *self, const Message *message) {
    for (int at = 0; message->signal != HAS_LEFT && at < message->stops.count; at++) {
        if (message->number.value != 0) { /* it is still there for another */
            stops_remove(&steering_of(self)->plan, message->stops.items[at].order);
        } else if (message->stops.items[at].order != NULL) {
            steering_close(self, message->stops.items[at].order);
        }
    }
    steer(self, message);
}

/* What he hears */

void steering_hear(Agent *self, const Message *message, const Listener *listener) {
    Steering *steering = steering_of(self);
    bool is_new = speech_hear(self, message, listener);
    const Demand *demand = &roster_peer(self, message->from)->status->demand;
    bool has_claims = team_has_market(self) && steering->plan.count > 0;
    if (is_new && message->from != CENTRAL_AUTHORITY &&
        (has_claims || steering->demand.total > demand->total)) {
        answer(self, message->from);
    }
    if (demand->total > steering->demand.total) {
        if (steering->demand.total == 0) {
            await_rest(self);
        }
        demand_assign(&steering->demand, demand);
    }
}

void steering_hear_order(Agent *self, const Message *message, const Listener *listener) {
    Demand *demand = &steering_of(self)->demand;
    if (salesmen_move_idle(self) && message->order->pickup != NO_PICKUP) {
        demand_add(demand, message->order->pickup);
        if (demand->total == 1) {
            await_rest(self);
        }
    }
    speech_hear_order(self, message, listener);
}
