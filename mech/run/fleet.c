#include "mech/run/fleet.h"

#include "sim/base/alloc.h"

static void reach(void *context) {
    const Agenda *agenda = context;
    int city = agenda->road->drivers[agenda->salesman].place;
    road_note(agenda->road, EVENT_REACH, agenda->salesman, city);
    road_serve(agenda->road, city);
}

static void leave_if_directed(void *context) {
    Agenda *agenda = context;
    agenda->is_waiting = agenda->ahead.count == 0;
    if (agenda->is_waiting) {
        return;
    }
    Road *road = agenda->road;
    World *world = road->world;
    Driver *driver = &road->drivers[agenda->salesman];
    int city = agenda->ahead.items[0];
    Duration arrival = road_leave(road, agenda->salesman, city);
    road_visit(road, city)->salesman = agenda->salesman;
    road_visit(road, city)->left = engine_now(world->engine);
    ints_push(&world->record->plan.routes[agenda->salesman], city);
    ints_remove(&agenda->ahead, city);
    driver->free_at = arrival + world->settings->service;
    engine_appoint(world->engine, arrival, REACHING_PHASE, (Task){.run = reach, .context = agenda});
    engine_appoint(world->engine, driver->free_at, LEAVING_PHASE,
                   (Task){.run = leave_if_directed, .context = agenda});
}

void fleet_init(Fleet *fleet, World *world, const Instance *instance) {
    road_init(&fleet->road, world, instance);
    fleet->agendas = NEW_ARRAY(Agenda, instance->m);
    for (int s = 0; s < instance->m; s++) {
        fleet->agendas[s] = (Agenda){.road = &fleet->road, .salesman = s, .is_waiting = true};
    }
}

void fleet_close(Fleet *fleet) {
    for (int s = 0; s < fleet->road.instance->m; s++) {
        ints_free(&fleet->agendas[s].ahead);
    }
    free(fleet->agendas);
    road_close(&fleet->road);
}

void fleet_direct(Fleet *fleet, int salesman, const Ints *orders, int cause) {
    Agenda *agenda = &fleet->agendas[salesman];
    Engine *engine = fleet->road.world->engine;
    agenda->ahead.count = 0;
    for (int i = 0; i < orders->count; i++) {
        if (road_visit(&fleet->road, orders->items[i])->left == NOT_YET) {
            ints_push(&agenda->ahead, orders->items[i]);
        }
    }
    if (agenda->is_waiting && agenda->ahead.count > 0) {
        agenda->is_waiting = false;
        fleet->road.drivers[salesman].cause = cause;
        engine_appoint(engine, engine_now(engine), LEAVING_PHASE,
                       (Task){.run = leave_if_directed, .context = agenda});
    }
}

Lengths fleet_lengths(const Fleet *fleet) {
    const Instance *instance = fleet->road.instance;
    Lengths lengths = {0};
    for (int s = 0; s < instance->m; s++) {
        const Ints *ahead = &fleet->agendas[s].ahead;
        double length = fleet->road.drivers[s].driven;
        int place = fleet->road.drivers[s].place;
        for (int i = 0; i < ahead->count; place = ahead->items[i++]) {
            length += instance_leg(instance, place, ahead->items[i]);
        }
        lengths = lengths_with(lengths, length + instance_leg(instance, place, DEPOT));
    }
    return lengths;
}
