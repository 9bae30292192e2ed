#include "mech/run/run.h"

#include "mech/live/live_day.h"
#include "mech/run/catalogue.h"
#include "mech/run/day.h"
#include "mech/run/negotiation.h"
#include "mech/world/detail.h"
#include "sim/base/alloc.h"

static void free_message(Message *message) {
    message_clear(message);
    free(message);
}

RunStatus run_negotiation(World *world, const Mechanism *mechanism, const Instance *instance) {
    Matter matter = {.instance = instance, .progress = &world->record->progress};
    Agent *agents = negotiation_open(world, mechanism, &matter, NO_CAUSE);
    while (world_step(world)) {
    }
    bool ended = world_stop(world);
    world->record->plan = negotiation_close(world, agents);
    return ended ? world->outcome : world->cut_status;
}

static void end_run(World *world, const Instance *instance, RunStatus status) {
    RunRecord *record = world->record;
    Lengths lengths = record_lengths(record, instance);
    Buffer *detail = &world->scratch;
    buffer_clear(detail);
    buffer_printf(detail, "{\"status\":\"%s\",", run_status_names[status]);
    detail_add_lengths(detail, world->settings->objective, lengths);
    buffer_add(detail, "}");
    engine_note(world->engine, EVENT_END, NOBODY, record->trace.length - 1, buffer_text(detail));

    RunSummary *summary = &record->summary;
    summary->status = status;
    summary->total_length = lengths.total;
    summary->longest_route = lengths.longest;
    summary->virtual_time = engine_now(world->engine);
    summary->events = record->trace.length;
    summary->fingerprint = record->trace.fingerprint;
}

RunRecord run_course(Course *course, const Mechanism *mechanism, const Settings *settings,
                     const Instance *instance, const Solver *solver, const Watcher *watcher) {
    RunRecord record = record_new(settings);
    record.summary.revision = mechanism->revision;
    mechanism_declare(mechanism, &record.declaration);
    record.agents = NEW_ARRAY(AgentTotals, instance->m + 1);
    World world = {
        .settings = settings, .solver = solver, .record = &record, .cut_status = RUN_LIMIT};
    world.watcher = watcher != NULL ? *watcher : (Watcher){0};
    bool is_day = instance->day.kind != DAY_NONE;
    world.engine = engine_new(&(EngineSetup){.run_name = mechanism->name,
                                             .last_agent = instance->m - 1,
                                             .horizon = is_day ? DURATION_MAX : settings->limit,
                                             .latency = settings->latency,
                                             .trace = &record.trace,
                                             .free_message = free_message});
    RunStatus status = course(&world, mechanism, instance);
    end_run(&world, instance, status);
    engine_free(world.engine);
    buffer_free(&world.scratch);
    return record;
}

RunRecord run_mechanism(const Mechanism *mechanism, const Settings *settings,
                        const Instance *instance, const Solver *solver, const Watcher *watcher) {
    Course *course = mechanism->is_live               ? live_day_run
                     : instance->day.kind != DAY_NONE ? day_run
                                                      : run_negotiation;
    return run_course(course, mechanism, settings, instance, solver, watcher);
}

RunRecord run_afresh(const Settings *settings, const Instance *instance, const Watcher *watcher) {
    Solver solver = real_solver_new(settings->models, settings->clock);
    RunRecord record =
        run_mechanism(mechanism_find(settings->mechanism), settings, instance, &solver, watcher);
    real_solver_free(&solver);
    return record;
}
