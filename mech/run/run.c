#include "mech/run/run.h"
#include "mech/run/catalogue.h"

#include "mech/agents/agent.h"
#include "mech/world/detail.h"
#include "mech/world/world.h"
#include "sim/base/alloc.h"

enum { STEPS_BETWEEN_PULSES = 256 };

static void free_message(Message *message) {
    message_clear(message);
    free(message);
}

static RunStatus final_status(const World *world) {
    if (!engine_is_at_rest(world->engine)) {
        return world->cut_status;
    }
    return world->missed_deadline ? RUN_LIMIT : RUN_FINISHED;
}

static void end_run(World *world) {
    RunRecord *record = world->record;
    RunSummary *summary = &record->summary;
    summary->status = final_status(world);
    summary->total_length = ledger_total(world->ledger);
    summary->longest_route = plan_longest_route(&record->plan, world->instance);

    Buffer detail = {0};
    buffer_printf(&detail, "{\"status\":\"%s\",\"total\":", run_status_names[summary->status]);
    detail_add_real(&detail, summary->total_length);
    buffer_add(&detail, "}");
    engine_end(world->engine, buffer_text(&detail));
    buffer_free(&detail);

    summary->virtual_time = engine_now(world->engine);
    summary->events = record->trace.length;
    summary->fingerprint = record->trace.fingerprint;
}

static void simulate(World *world, const Mechanism *mechanism) {
    int first = mechanism->authority != NULL ? CENTRAL_AUTHORITY : 0;
    int count = world->instance->m - first;
    Agent *agents = NEW_ARRAY(Agent, count);
    for (int i = 0; i < count; i++) {
        int id = first + i;
        agent_init(&agents[i], id, mechanism, world);
        const Chart *chart = id == CENTRAL_AUTHORITY ? mechanism->authority : mechanism->salesman;
        engine_add_agent(world->engine, id, chart, &agents[i]);
    }
    for (uint64_t step = 1; engine_step(world->engine); step++) {
        if (step % STEPS_BETWEEN_PULSES == 0) {
            world_pulse(world, engine_now(world->engine), ledger_total(world->ledger));
        }
    }
    end_run(world);
    for (int i = 0; i < count; i++) {
        agent_clear(&agents[i]);
    }
    free(agents);
}

RunRecord run_with_solver(const Settings *settings, const Instance *instance, const Solver *solver,
                          const Watcher *watcher) {
    RunRecord record = record_new(settings);
    record.agents = NEW_ARRAY(AgentTotals, instance->m + 1);
    World world = {.instance = instance, .solver = solver, .watcher = watcher, .record = &record};
    world.cut_status = RUN_LIMIT;
    world.engine = engine_new(&(EngineSetup){.run_name = settings->mechanism,
                                             .last_agent = instance->m - 1,
                                             .horizon = settings->limit,
                                             .latency = settings->latency,
                                             .trace = &record.trace,
                                             .free_message = free_message});
    world.ledger = ledger_new(world.engine, instance, &record);
    simulate(&world, mechanism_find(settings->mechanism));
    ledger_free(world.ledger);
    engine_free(world.engine);
    buffer_free(&world.scratch);
    return record;
}

RunRecord run_live(const Settings *settings, const Instance *instance, const Watcher *watcher) {
    Solver solver = live_solver_new(settings->models, settings->clock);
    RunRecord record = run_with_solver(settings, instance, &solver, watcher);
    live_solver_free(&solver);
    return record;
}
