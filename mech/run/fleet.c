#include "mech/run/fleet.h"

#include <math.h>

#include "sim/base/alloc.h"

#define HOUR (3600.0 * SECOND)

Duration fleet_trip(const Settings *settings, double distance) {
    return llround(fmin(distance / settings->travel_speed * HOUR, 2.0 * DURATION_MAX));
}

double fleet_range(const Settings *settings, Duration time) {
    return (double)time / HOUR * settings->travel_speed;
}

static Visit *visit_to(const Fleet *fleet, int city) {
    return &fleet->world->record->visits.items[fleet->visit_of[city]];
}

static int number_of(const Driver *driver) {
    return (int)(driver - driver->fleet->drivers);
}

static void note(Driver *driver, EventKind kind, const Buffer *detail) {
    driver->cause = engine_note(driver->fleet->world->engine, kind, number_of(driver),
                                driver->cause, buffer_text(detail));
}

static void tell_watcher(const Fleet *fleet) {
    const Watcher *watcher = &fleet->world->watcher;
    if (watcher->served != NULL) {
        watcher->served(watcher->context, fleet->reached, fleet->world->record->visits.count);
    }
}

static void reach(void *context) {
    Driver *driver = context;
    Fleet *fleet = driver->fleet;
    Buffer *detail = &fleet->world->scratch;
    buffer_clear(detail);
    buffer_printf(detail, "{\"city\":%d}", driver->place);
    note(driver, EVENT_REACH, detail);
    visit_to(fleet, driver->place)->reached = engine_now(fleet->world->engine);
    fleet->reached++;
    tell_watcher(fleet);
}

static void leave_if_directed(void *context) {
    Driver *driver = context;
    driver->is_waiting = driver->ahead.count == 0;
    if (driver->is_waiting) {
        return;
    }
    const Fleet *fleet = driver->fleet;
    World *world = fleet->world;
    int city = driver->ahead.items[0];
    buffer_clear(&world->scratch);
    buffer_printf(&world->scratch, "{\"city\":%d,\"from\":%d}", city, driver->place);
    note(driver, EVENT_LEAVE, &world->scratch);

    Duration now = engine_now(world->engine);
    *visit_to(fleet, city) =
        (Visit){city, number_of(driver), .left = now, .reached = NOT_YET, .taken = NOT_YET};
    ints_push(&world->record->plan.routes[number_of(driver)], city);
    ints_remove(&driver->ahead, city);
    double distance = instance_distance(fleet->instance, driver->place, city);
    Duration arrival = now + fleet_trip(world->settings, distance);
    driver->place = city;
    driver->driven += distance;
    driver->free_at = arrival + world->settings->service;
    engine_appoint(world->engine, arrival, REACHING_PHASE, (Task){.run = reach, .context = driver});
    engine_appoint(world->engine, driver->free_at, LEAVING_PHASE,
                   (Task){.run = leave_if_directed, .context = driver});
}

void fleet_init(Fleet *fleet, World *world, const Instance *instance) {
    RunRecord *record = world->record;
    *fleet = (Fleet){.world = world, .instance = instance};
    fleet->drivers = NEW_ARRAY(Driver, instance->m);
    fleet->visit_of = NEW_ARRAY(int, instance->n);
    record->plan = plan_new(instance->m);
    for (int s = 0; s < instance->m; s++) {
        fleet->drivers[s] = (Driver){.fleet = fleet, .place = DEPOT, .is_waiting = true};
    }
    for (int c = 1; c < instance->n; c++) {
        int owner = instance->cities[c].first_owner;
        if (instance_is_order(instance, c)) {
            fleet->visit_of[c] = record->visits.count;
            APPEND(&record->visits, (Visit){c, NOT_YET, NOT_YET, NOT_YET, .taken = NOT_YET});
        } else {
            fleet->drivers[owner].place = c;
            ints_push(&record->plan.routes[owner], c);
        }
    }
    tell_watcher(fleet);
}

void fleet_clear(Fleet *fleet) {
    for (int s = 0; s < fleet->instance->m; s++) {
        ints_free(&fleet->drivers[s].ahead);
    }
    free(fleet->drivers);
    free(fleet->visit_of);
}

void fleet_direct(Fleet *fleet, int salesman, const Ints *orders, int cause) {
    Driver *driver = &fleet->drivers[salesman];
    Engine *engine = fleet->world->engine;
    driver->ahead.count = 0;
    for (int i = 0; i < orders->count; i++) {
        if (visit_to(fleet, orders->items[i])->left == NOT_YET) {
            ints_push(&driver->ahead, orders->items[i]);
        }
    }
    if (driver->is_waiting && driver->ahead.count > 0) {
        driver->is_waiting = false;
        driver->cause = cause;
        engine_appoint(engine, engine_now(engine), LEAVING_PHASE,
                       (Task){.run = leave_if_directed, .context = driver});
    }
}

Lengths fleet_lengths(const Fleet *fleet) {
    Lengths lengths = {0};
    for (int s = 0; s < fleet->instance->m; s++) {
        const Driver *driver = &fleet->drivers[s];
        double length = driver->driven;
        int place = driver->place;
        for (int i = 0; i < driver->ahead.count; place = driver->ahead.items[i++]) {
            length += instance_leg(fleet->instance, place, driver->ahead.items[i]);
        }
        lengths = lengths_with(lengths, length + instance_leg(fleet->instance, place, DEPOT));
    }
    return lengths;
}
