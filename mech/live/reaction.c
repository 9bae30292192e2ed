#include "mech/live/reaction.h"

#include "mech/live/parts.h"
#include "mech/world/detail.h"

static Van *van_of(const Agent *self) {
    return &self->world->live->vans[self->id];
}

const Rules *live_terms(const Agent *self) {
    return &self->world->live->rules;
}

Vehicle live_vehicle(const Agent *self) {
    const Van *van = van_of(self);
    Vehicle vehicle = van->next;
    Duration now = agent_now(self);
    if (vehicle.free_at < now) {
        vehicle.free_at = now;
        vehicle.arrived = van->stage == VAN_WAITING ? vehicle.arrived : now;
    }
    return vehicle;
}

const Ints *live_list(const Agent *self) {
    return &van_of(self)->list;
}

const char *live_list_fault(const Agent *self, const Ints *list) {
    if (self->id == CENTRAL_AUTHORITY) {
        return "is for the central authority, who has no vehicle";
    }
    const char *fault = list_fault(self->map, van_of(self)->next.capacity, list);
    for (int at = 0; fault == NULL && at < list->count; at++) {
        int city = list->items[at];
        if (city != END_OF_TRIP && self->map->cities[city].placed > agent_now(self)) {
            fault = "has an order that is not placed yet";
        }
    }
    return fault;
}

void live_drive(Agent *self, const Ints *list) {
    const char *fault = live_list_fault(self, list);
    if (fault != NULL) {
        engine_mistake(self->world->engine, "set an impossible list: it %s", fault);
        return;
    }
    const Road *road = &self->world->live->road;
    Ints kept = ints_copy(list);
    for (int at = 0; at < list->count; at++) {
        int city = list->items[at];
        if (city != END_OF_TRIP && instance_is_order(self->map, city) &&
            road_visit(road, city)->salesman == self->id) {
            list_remove(&kept, city);
        }
    }
    if (!ints_equal(&kept, live_list(self))) {
        Buffer *detail = &self->world->scratch;
        buffer_clear(detail);
        buffer_add(detail, "{\"trips\":");
        detail_add_trips(detail, &kept);
        buffer_add(detail, "}");
        van_set_list(van_of(self), &kept,
                     engine_log(self->world->engine, EVENT_LIST, buffer_text(detail)));
    }
    ints_free(&kept);
}

static Message *from_self(const Agent *self, int signal, Message content) {
    Message *message = NEW(Message);
    *message = content;
    message->from = self->id;
    message->signal = signal;
    return message;
}

void live_send(Agent *self, int to, int signal, Message content, const char *fields) {
    World *world = self->world;
    if (engine_send(world->engine, to, signal, from_self(self, signal, content), fields)) {
        world_totals(world, self->id)->messages++;
        world->record->summary.messages++;
    }
}

void live_after(Agent *self, Duration delay, int signal, Message content) {
    engine_set_timer(self->world->engine, delay, signal, from_self(self, signal, content));
}

void live_solve(Agent *self, Request request, void (*answered)(Agent *self, const Ints *solution)) {
    request.rules = live_terms(self);
    agent_solve(self, request,
                (CallTerms){.has_deadline = true,
                            .deadline = agent_now(self) + self->settings->limit,
                            .answered = answered});
}

void live_note_switch(Agent *self, bool to_centre) {
    engine_log(self->world->engine, EVENT_SWITCH,
               to_centre ? "{\"to\":\"centre\"}" : "{\"to\":\"market\"}");
}
