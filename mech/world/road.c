#include "mech/world/road.h"

#include "sim/base/alloc.h"
#include "sim/base/order.h"

double road_speed(const Settings *settings, const Instance *instance, int salesman) {
    double own = instance->shifts != NULL ? instance->shifts[salesman].speed : 0;
    return own > 0 ? own : settings->travel_speed;
}

static void tell_watcher(const Road *road) {
    const Watcher *watcher = &road->world->watcher;
    if (watcher->served != NULL) {
        watcher->served(watcher->context, road->reached, road->orders.count);
    }
}

static int placed_earlier(const void *a, const void *b, void *context) {
    const City *cities = context;
    int order = ORDER(cities[*(const int *)a].placed, cities[*(const int *)b].placed);
    return order != 0 ? order : order_ints(a, b);
}

void road_init(Road *road, World *world, const Instance *instance) {
    RunRecord *record = world->record;
    *road = (Road){.world = world, .instance = instance};
    road->drivers = NEW_ARRAY(Driver, instance->m);
    road->visit_of = NEW_ARRAY(int, instance->n);
    record->plan = plan_new(instance->m);
    for (int s = 0; s < instance->m; s++) {
        road->drivers[s] = (Driver){.speed = road_speed(world->settings, instance, s)};
    }
    for (int c = 1; c < instance->n; c++) {
        int owner = instance->cities[c].first_owner;
        if (instance_is_order(instance, c)) {
            road->visit_of[c] = record->visits.count;
            APPEND(&record->visits, (Visit){c, NOT_YET, NOT_YET, NOT_YET, .taken = NOT_YET});
            ints_push(&road->orders, c);
        } else if (instance->cities[c].is_start) {
            road->drivers[owner].place = c;
            ints_push(&record->plan.routes[owner], c);
        }
    }
    if (road->orders.count > 1) {
        qsort_r(road->orders.items, (size_t)road->orders.count, sizeof(int), placed_earlier,
                instance->cities);
    }
    tell_watcher(road);
}

void road_close(Road *road) {
    RunSummary *summary = &road->world->record->summary;
    Waits waits = record_waits(road->world->record, road->instance);
    summary->mean_wait = waits.mean;
    summary->decile9_wait = waits.decile9;
    free(road->drivers);
    free(road->visit_of);
    ints_free(&road->orders);
}

Visit *road_visit(const Road *road, int order) {
    return &road->world->record->visits.items[road->visit_of[order]];
}

int road_note(Road *road, EventKind kind, int salesman, int city) {
    Driver *driver = salesman != NOBODY ? &road->drivers[salesman] : &(Driver){.cause = NO_CAUSE};
    Buffer *detail = &road->world->scratch;
    buffer_clear(detail);
    buffer_add(detail, "{\"city\":");
    buffer_add_int(detail, city);
    if (kind == EVENT_LEAVE) {
        buffer_add(detail, ",\"from\":");
        buffer_add_int(detail, driver->place);
    }
    buffer_add(detail, "}");
    driver->cause =
        engine_note(road->world->engine, kind, salesman, driver->cause, buffer_text(detail));
    return driver->cause;
}

Duration road_leave(Road *road, int salesman, int city) {
    Driver *driver = &road->drivers[salesman];
    road_note(road, EVENT_LEAVE, salesman, city);
    double distance = instance_distance(road->instance, driver->place, city);
    driver->place = city;
    driver->driven += distance;
    return engine_now(road->world->engine) +
           travel_time(distance, driver->speed, road->world->settings->leg_rounding);
}

void road_serve(Road *road, int order) {
    road_visit(road, order)->reached = engine_now(road->world->engine);
    road->reached++;
    tell_watcher(road);
}

void road_note_lengths(const Road *road, Lengths lengths) {
    Progress *progress = &road->world->record->progress;
    const ProgressPoint *last = progress->count > 0 ? &progress->items[progress->count - 1] : NULL;
    if (last == NULL || last->total != lengths.total || last->longest != lengths.longest) {
        APPEND(progress,
               (ProgressPoint){engine_now(road->world->engine), lengths.total, lengths.longest});
    }
}

RunStatus road_cut_short(const Road *road) {
    World *world = road->world;
    if (world->cut_status == RUN_LIMIT) {
        world_fail(world, engine_now(world->engine),
                   "the day would last over 10,000 hours; check --travel-speed and --service "
                   "against the unit of distance");
    }
    return world->cut_status;
}
