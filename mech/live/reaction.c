#include "mech/live/reaction.h"

#include "mech/live/motion.h"
#include "mech/world/detail.h"

static Motion *motion_of(const Agent *self) {
    ENGINE_ASSERT(self->world->engine, self->id != CENTRAL_AUTHORITY);
    return &self->world->live->motions[self->id];
}

const Rules *live_terms(const Agent *self) {
    return &self->world->live->rules;
}

Vehicle live_vehicle(const Agent *self) {
    return motion_vehicle(motion_of(self));
}

Vehicle live_roster(const Agent *self, int salesman) {
    ENGINE_ASSERT(self->world->engine, self->mechanism->has_roster);
    return self->world->live->motions[salesman].first;
}

const Stops *live_list(const Agent *self) {
    return &motion_of(self)->list;
}

bool live_has_taken(const Agent *self, const Order *order) {
    return journal_visit(&self->world->live->journal, order->city)->salesman == self->id;
}

const Stops *live_load(const Agent *self) {
    static const Stops nothing = {0};
    return live_terms(self)->pools ? &motion_of(self)->load : &nothing;
}

void live_mend(const Agent *self, Stops *list) {
    const Stops *load = live_load(self);
    int kept = 0;
    for (int at = 0; at < list->count; at++) {
        const Order *order = list->items[at].order;
        ENGINE_ASSERT(self->world->engine, order == NULL || order->placed <= agent_now(self));
        list->items[kept] = list->items[at];
        kept += order == NULL || !live_has_taken(self, order) || stops_have(load, order);
    }
    list->count = kept;
    if (live_terms(self)->pools) {
        stops_mend(list, load);
    }
}

void live_drive(Agent *self, const Stops *list) {
    OWNED Stops kept = {0};
    stops_assign(&kept, list);
    live_mend(self, &kept);
    if (!stops_equal(&kept, live_list(self))) {
        Buffer *detail = live_fields(self);
        buffer_add(detail, "{");
        detail_add_list(detail, live_terms(self), &kept);
        buffer_add(detail, "}");
        motion_set_list(motion_of(self), &kept,
                        engine_log(self->world->engine, EVENT_LIST, buffer_text(detail)));
    }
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

Buffer *live_fields(Agent *self) {
    buffer_clear(&self->world->scratch);
    return &self->world->scratch;
}

void live_ignore_orders(Agent *self) {
    day_radio(self->world->live, self->id)->ignores_orders = true;
}

void live_arm(Agent *self, int signal, Duration time) {
    engine_arm(self->world->engine, signal, later(time, agent_now(self)));
}

void live_arm_by(Agent *self, int signal, Duration time) {
    if (later(time, agent_now(self)) < live_alarm(self, signal)) {
        live_arm(self, signal, time);
    }
}

void live_disarm(Agent *self, int signal) {
    engine_disarm(self->world->engine, signal);
}

Duration live_alarm(const Agent *self, int signal) {
    return engine_alarm(self->world->engine, signal);
}

int live_state(const Agent *self) {
    return engine_state(self->world->engine);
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

void live_earn(Agent *self, const Order *order, double price) {
    Motion *motion = motion_of(self);
    int kept = 0;
    FOR_EACH(bargain, motion->bargains) {
        motion->bargains.items[kept] = *bargain;
        kept += bargain->order != order && !day_has_gone(motion->day, bargain->order);
    }
    motion->bargains.count = kept;
    APPEND(&motion->bargains, (Bargain){order, price});
    motion->day->is_selfish = true;
}

void live_count_offer(Agent *self, const Orders *orders, bool is_accepted) {
    AgentTotals *totals = world_totals(self->world, self->id);
    totals->offers++;
    totals->refusals += !is_accepted;
    for (int i = 0; i < orders->count; i++) {
        journal_visit(&self->world->live->journal, orders->items[i]->city)->offers++;
    }
}

void live_note_switch(Agent *self, bool to_centre) {
    engine_log(self->world->engine, EVENT_SWITCH,
               to_centre ? "{\"to\":\"centre\"}" : "{\"to\":\"market\"}");
}
