#include "mech/agents/agent.h"

#include "mech/world/world.h"
#include "sim/base/alloc.h"

/* They lie in memory, so a huge log keeps only its first. */
enum { MOST_ASIDE_BYTES = 32 << 20 };

void agent_init(Agent *self, int id, const Ints *cities, const Mechanism *mechanism, World *world) {
    const Instance *instance = world->matter.instance;
    *self = (Agent){.id = id,
                    .salesmen = instance->m,
                    .settings = world->settings,
                    .mechanism = mechanism,
                    .world = world};
    self->notes = alloc_zeroed(1, mechanism->notes_size);
    self->pages[0] = (Page){mechanism->free_notes, self->notes};
    if (cities != NULL) {
        self->cities = ints_copy(cities);
        self->route = ints_copy(cities);
        self->start = instance->starts == STARTS_OWN ? cities->items[0] : NO_CITY;
    }
}

void agent_clear(Agent *self) {
    for (Page *page = self->pages; page < self->pages + MOST_PAGES && page->notes != NULL; page++) {
        if (page->free_notes != NULL) {
            page->free_notes(page->notes);
        }
        free(page->notes);
        *page = (Page){0};
    }
    ints_free(&self->cities);
    ints_free(&self->route);
    known_routes_free(&self->known);
}

void *agent_add_notes(const Agent *self, int page, size_t size, void (*free_notes)(void *notes)) {
    ENGINE_ASSERT(self->world->engine, page < MOST_PAGES - 1);
    ((Agent *)self)->pages[page] = (Page){free_notes, alloc_zeroed(1, size)};
    return self->pages[page].notes;
}

const Instance *agent_instance(const Agent *self) {
    ENGINE_ASSERT(self->world->engine, !self->mechanism->is_live);
    return self->world->matter.instance;
}

Duration agent_now(const Agent *self) {
    return engine_now(self->world->engine) - self->world->opened;
}

static const char *describe(World *world, const Message *message) {
    buffer_clear(&world->scratch);
    message_describe(message, world->matter.city_numbers, &world->scratch);
    return buffer_text(&world->scratch);
}

void agent_send(Agent *self, int to, int signal, const Message *content) {
    World *world = self->world;
    Message *message = NEW(Message);
    if (content != NULL) {
        *message = message_copy(content);
    }
    message->from = self->id;
    if (engine_send(world->engine, to, signal, message, describe(world, message))) {
        world_totals(world, self->id)->messages++;
        world->record->summary.messages++;
    }
}

void agent_broadcast(Agent *self, int signal, const Message *content) {
    for (int to = 0; to < self->salesmen; to++) {
        if (to != self->id) {
            agent_send(self, to, signal, content);
        }
    }
}

void agent_aside(Agent *self, const Message *content) {
    World *world = self->world;
    RunRecord *record = world->record;
    if (record->trace.keeps_events && record->asides.length < MOST_ASIDE_BYTES) {
        buffer_printf(&record->asides, "{\"after\":%d,\"agent\":%d%s}\n", record->trace.length - 1,
                      self->id, describe(world, content));
    }
}

void agent_solve(Agent *self, Request request, CallTerms terms) {
    request.agent = self->id;
    request.objective = self->settings->objective;
    request.effort = self->settings->effort * (request.effort > 0 ? request.effort : 1);
    call_start(self->world, self, &request, &terms);
}

int agent_open_exchange(Agent *self, int parties) {
    return ledger_open_exchange(self->world->ledger, parties);
}

void agent_settle(Agent *self, int exchange, const Ints *route) {
    ledger_settle(self->world->ledger, exchange, self->id, route);
}

void agent_mistake(const Agent *self, const char *what) {
    engine_mistake(self->world->engine, "%s", what);
}

void agent_count_round(Agent *self) {
    self->world->record->summary.rounds++;
}

void agent_miss_deadline(Agent *self) {
    world_lower_outcome(self->world, RUN_LIMIT);
}
