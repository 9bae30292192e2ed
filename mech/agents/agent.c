#include "mech/agents/agent.h"

#include "mech/agents/market.h"
#include "sim/base/alloc.h"

void agent_init(Agent *self, int id, const Mechanism *mechanism, World *world) {
    const Instance *instance = world->instance;
    *self = (Agent){.id = id,
                    .salesmen = instance->m,
                    .map = instance,
                    .settings = &world->record->summary.settings,
                    .mechanism = mechanism,
                    .world = world,
                    .notes = alloc_zeroed(1, mechanism->notes_size),
                    .offered = {.n = instance->n, .m = instance->m}};
    if (id != CENTRAL_AUTHORITY) {
        self->cities = ints_copy(&world->record->plan.routes[id]);
    }
}

void agent_clear(Agent *self) {
    if (self->mechanism->free_notes != NULL) {
        self->mechanism->free_notes(self->notes);
    }
    free(self->notes);
    ints_free(&self->cities);
    known_routes_free(&self->known);
    offer_memory_forget_all(&self->offered);
    ints_free(&self->deal.kept);
    ints_free(&self->deal.question);
    bundles_free(&self->deal.prices);
    market_open(self, 0);
    free(self->parties.items);
}

Duration agent_now(const Agent *self) {
    return engine_now(self->world->engine);
}

void agent_send(Agent *self, int to, int signal, const Message *content) {
    World *world = self->world;
    Message *message = NEW(Message);
    if (content != NULL) {
        *message = message_copy(content);
    }
    message->from = self->id;
    buffer_clear(&world->scratch);
    message_describe(message, &world->scratch);
    engine_send(world->engine, to, signal, message, buffer_text(&world->scratch));
    world_totals(world, self->id)->messages++;
    world->record->summary.messages++;
}

void agent_broadcast(Agent *self, int signal, const Message *content) {
    for (int to = 0; to < self->salesmen; to++) {
        if (to != self->id) {
            agent_send(self, to, signal, content);
        }
    }
}

void agent_solve(Agent *self, Request request, CallTerms terms) {
    request.agent = self->id;
    call_start(self->world, self, &request, &terms);
}

int agent_open_exchange(Agent *self, int parties) {
    return ledger_open_exchange(self->world->ledger, parties);
}

void agent_settle(Agent *self, int exchange, const Ints *route) {
    ledger_settle(self->world->ledger, exchange, self->id, route);
}

void agent_count_round(Agent *self) {
    self->world->record->summary.rounds++;
}

void agent_miss_deadline(Agent *self) {
    self->world->missed_deadline = true;
}
