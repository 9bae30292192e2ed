#include "mech/world/world.h"

#include <math.h>

enum { STEPS_BETWEEN_PULSES = 256 };

void world_lower_outcome(World *world, RunStatus status) {
    world->outcome = status > world->outcome ? status : world->outcome;
}

bool world_pulse(World *world, Duration time, double found_total) {
    const Watcher *watcher = &world->watcher;
    const Progress *progress = &world->record->progress;
    double total = progress->items[progress->count - 1].total;
    total = world->matter.progress != NULL ? fmin(total, found_total) : total;
    if (watcher->peek != NULL) {
        watcher->peek(watcher->context, world->record);
    }
    if (watcher->pulse != NULL && watcher->pulse(watcher->context, time, total)) {
        world->stopping = true;
    }
    return world->stopping;
}

bool world_step(World *world) {
    if (++world->steps % STEPS_BETWEEN_PULSES == 0) {
        world_pulse(world, engine_now(world->engine), INFINITY);
    }
    return engine_step(world->engine);
}

void world_fail(World *world, Duration time, const char *reason) {
    engine_lower_horizon(world->engine, time);
    record_fail(world->record, reason);
    world->cut_status = RUN_FAILED;
    world->stopping = true;
}

void world_interrupt(World *world, Duration time) {
    engine_lower_horizon(world->engine, time);
    world->cut_status = world->cut_status == RUN_FAILED ? RUN_FAILED : RUN_INTERRUPTED;
    world->stopping = true;
}

bool world_stop(World *world) {
    const char *mistake = engine_mistake_text(world->engine);
    if (mistake != NULL) {
        world_fail(world, engine_now(world->engine), mistake);
    }
    return engine_stop(world->engine) && world->cut_status == RUN_LIMIT;
}
