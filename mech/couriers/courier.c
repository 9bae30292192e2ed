#include "mech/couriers/courier.h"

void courier_init(Agent *self) {
    Courier *courier = courier_of(self);
    roster_init(self);
    courier->bids = NEW_ARRAY(double, self->map->n);
    courier->heard_centre = agent_now(self);
    courier->next_word = courier->next_start = courier->idle_since = NEVER;
}

void courier_free(Courier *courier) {
    roster_free(&courier->roster);
    ints_free(&courier->plan);
    ints_free(&courier->closed);
    demand_free(&courier->demand);
    status_release(courier->said);
    free(courier->bids);
}

Vehicle courier_vehicle(const Agent *self, Duration delay) {
    Vehicle vehicle = live_vehicle(self);
    Duration decided = agent_now(self) + delay;
    if (vehicle.free_at < decided && live_list(self)->count == 0) {
        vehicle.free_at = vehicle.arrived = decided;
    }
    return vehicle;
}

static void look_again_at(Agent *self, Duration time) {
    Courier *courier = courier_of(self);
    if (time < courier->next_start) {
        courier->next_start = time;
        live_after(self, time - agent_now(self), TIME_TO_LEAVE, (Message){0});
    }
}

/* Puts on his list those trips of his plan for which he must leave as soon as he is free. */
static void steer(Agent *self) {
    const Courier *courier = courier_of(self);
    const Ints *plan = &courier->plan;
    Vehicle vehicle = live_vehicle(self);
    int end = 0;
    for (; end < plan->count; end += trip_size(plan->items + end) + 1) {
        Duration free_at = vehicle.free_at;
        bool is_there = trip_origin(self->map, plan->items + end) == vehicle.place;
        Duration start = trip_drive(live_terms(self), &vehicle, plan->items + end).start;
        start = start > courier->held_until ? start : courier->held_until;
        if (start > free_at && !is_there) {
            look_again_at(self, start);
            break;
        }
    }
    live_drive(self, &(Ints){.items = plan->items, .count = end});
}

static void drive_to(Agent *self, int city) {
    if (city != live_vehicle(self).place) {
        live_drive(self, &(Ints){.items = (int[]){city, END_OF_TRIP}, .count = 2});
    }
}

/* A leg cannot be broken off, so he first waits a moment for work. */
static void rest(Agent *self) {
    Courier *courier = courier_of(self);
    const Settings *settings = self->settings;
    Duration now = agent_now(self);
    if (live_vehicle(self).free_at > now || live_list(self)->count > 0) {
        return;
    }
    courier->idle_since = courier->idle_since == NEVER ? now : courier->idle_since;
    Duration settling = courier->idle_since + round_trip(settings) + SECOND;
    bool is_lost = courier->needs_centre && settings->range > 0 &&
                   is_cut_off(self, courier->heard_centre, live_vehicle(self).place);
    if (is_lost) {
        drive_to(self, DEPOT);
        courier->has_settled = true;
    } else if (settings->idle == IDLE_MOVE && self->map->pickups != PICKUPS_NONE &&
               !courier->has_settled) {
        if (now < settling) {
            look_again_at(self, settling);
        } else if (courier->demand.total > 0) {
            drive_to(self, courier_resting_place(self));
            courier->has_settled = true;
        }
    }
}

void courier_act(Agent *self) {
    Courier *courier = courier_of(self);
    roster_prune(self, &courier->plan);
    const Ints *list = live_list(self);
    if (courier->plan.count > 0 ||
        (list->count > 0 && instance_is_order(self->map, *list->items))) {
        courier->idle_since = NEVER;
        courier->has_settled = false;
        steer(self);
    }
    if (courier->plan.count == 0) {
        rest(self);
    }
    courier_tell(self);
}

void hear_order(Agent *self, const Message *message) {
    Courier *courier = courier_of(self);
    ints_push(&courier->roster.heard, message->city);
    courier->heard_others = agent_now(self);
    int pickup = self->map->cities[message->city].pickup;
    if (pickup != NO_PICKUP) {
        demand_add(&courier->demand, pickup);
        if (courier->demand.total == 1) {
            courier_act(self);
        }
    }
}

void note_progress(Agent *self, const Message *message) {
    Courier *courier = courier_of(self);
    for (int i = 0; message->signal != HAS_LEFT && i < message->cities.count; i++) {
        int city = message->cities.items[i];
        if (instance_is_order(self->map, city)) {
            courier->roster.is_closed[city] = true;
            ints_push(&courier->closed, city);
        }
    }
    courier_act(self);
}

void leave_if_time(Agent *self, const Message *message) {
    (void)message;
    if (courier_of(self)->next_start <= agent_now(self)) {
        courier_of(self)->next_start = NEVER;
        courier_act(self);
    }
}

void start_following(Agent *self, const Message *message) {
    (void)message;
    courier_init(self);
    courier_of(self)->follows = courier_of(self)->needs_centre = true;
    courier_act(self);
}

/* He may know from others that an order of her list is gone, and then says so himself. */
void courier_adopt_list(Agent *self, const Message *message) {
    Courier *courier = courier_of(self);
    courier->version = (int)message->number.value;
    ints_assign(&courier->plan, &message->cities);
    for (int at = 0; at < courier->plan.count; at++) {
        int order = courier->plan.items[at];
        if (order != END_OF_TRIP && courier->roster.is_closed[order] &&
            ints_find(&courier->closed, order) < 0) {
            ints_push(&courier->closed, order);
        }
    }
    roster_prune(self, &courier->plan);
}

void follow_list(Agent *self, const Message *message) {
    courier_adopt_list(self, message);
    courier_act(self);
    hear_centre(self, message);
}
