#include "mech/run/fleet.h"

#include "sim/base/alloc.h"

static void reach(void *context) {
    const Agenda *agenda = context;
    int city = agenda->journal->tracks[agenda->salesman].place;
    journal_note(agenda->journal, EVENT_REACH, agenda->salesman, city);
    journal_serve(agenda->journal, city);
}

static void leave_if_directed(void *context) {
    Agenda *agenda = context;
    agenda->is_waiting = agenda->ahead.count == 0;
    if (agenda->is_waiting) {
        return;
    }
    Journal *journal = agenda->journal;
    World *world = journal->world;
    Track *track = &journal->tracks[agenda->salesman];
    int city = agenda->ahead.items[0];
    Duration arrival = journal_leave(journal, agenda->salesman, city);
    journal_visit(journal, city)->salesman = agenda->salesman;
    journal_visit(journal, city)->left = engine_now(world->engine);
    ints_push(&world->record->plan.routes[agenda->salesman], city);
    ints_remove(&agenda->ahead, city);
    track->free_at = arrival + world->settings->service;
    engine_appoint(world->engine, arrival, REACHING_PHASE, (Task){.run = reach, .context = agenda});
    engine_appoint(world->engine, track->free_at, LEAVING_PHASE,
                   (Task){.run = leave_if_directed, .context = agenda});
}

void fleet_init(Fleet *fleet, World *world, const Instance *instance) {
    journal_init(&fleet->journal, world, instance);
    fleet->agendas = NEW_ARRAY(Agenda, instance->m);
    for (int s = 0; s < instance->m; s++) {
        fleet->agendas[s] = (Agenda){.journal = &fleet->journal, .salesman = s, .is_waiting = true};
    }
}

void fleet_close(Fleet *fleet) {
    for (int s = 0; s < fleet->journal.instance->m; s++) {
        ints_free(&fleet->agendas[s].ahead);
    }
    free(fleet->agendas);
    journal_close(&fleet->journal);
}

void fleet_direct(Fleet *fleet, int salesman, const Ints *orders, int cause) {
    Agenda *agenda = &fleet->agendas[salesman];
    Engine *engine = fleet->journal.world->engine;
    agenda->ahead.count = 0;
    for (int i = 0; i < orders->count; i++) {
        if (journal_visit(&fleet->journal, orders->items[i])->left == NOT_YET) {
            ints_push(&agenda->ahead, orders->items[i]);
        }
    }
    if (agenda->is_waiting && agenda->ahead.count > 0) {
        agenda->is_waiting = false;
        fleet->journal.tracks[salesman].cause = cause;
        engine_appoint(engine, engine_now(engine), LEAVING_PHASE,
                       (Task){.run = leave_if_directed, .context = agenda});
    }
}

Lengths fleet_lengths(const Fleet *fleet) {
    const Instance *instance = fleet->journal.instance;
    Lengths lengths = {0};
    for (int s = 0; s < instance->m; s++) {
        const Ints *ahead = &fleet->agendas[s].ahead;
        double length = fleet->journal.tracks[s].driven;
        int place = fleet->journal.tracks[s].place;
        for (int i = 0; i < ahead->count; place = ahead->items[i++]) {
            length += instance_leg(instance, place, ahead->items[i]);
        }
        lengths = lengths_with(lengths, length + instance_leg(instance, place, DEPOT));
    }
    return lengths;
}
