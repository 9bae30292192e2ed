#include "mech/run/program_run.h"

#include "mech/live/live_day.h"
#include "mech/program/program.h"
#include "mech/program/protocol.h"
#include "mech/program/proxy.h"
#include "mech/run/run.h"

static RunRecord failed_start(const Mechanism *program, const Settings *settings, Error *error) {
    RunRecord record = record_new(settings);
    record.summary.revision = program->revision;
    error_prefix(error, "at 0 s, before any agent's start: ");
    record_fail(&record, error->message);
    return record;
}

static RunStatus course(World *world, const Mechanism *mechanism, const Instance *instance) {
    RunStatus status =
        (mechanism->is_live ? live_day_run : run_negotiation)(world, mechanism, instance);
    return proxy_finish((Proxy *)mechanism->rules, world, status);
}

static RunRecord run_dialogue(const Mechanism *program, Dialogue *dialogue,
                              const Settings *settings, const Instance *instance,
                              const Solver *solver, const Supervision *supervision) {
    Error error;
    Proxy proxy = {.mechanism = *program, .dialogue = dialogue, .supervision = supervision};
    /* The file is checked once the process has read it. */
    bool is_ready = proxy_open(&proxy, settings, instance, &error) &&
                    (dialogue->process == NULL || program_is_unchanged(program, &error));
    RunRecord record = is_ready ? run_course(course, &proxy.mechanism, settings, instance, solver,
                                             &supervision->watcher)
                                : failed_start(program, settings, &error);
    proxy_close(&proxy);
    record.replies = dialogue_close(dialogue);
    return record;
}

RunRecord run_program(const Mechanism *program, const Settings *settings, const Instance *instance,
                      const Supervision *supervision) {
    Error error;
    Dependencies dependencies = dependencies_of(program);
    Process *process = process_start(&dependencies, instance, protocol_seed(settings, instance),
                                     supervision, &error);
    if (process == NULL) {
        dependencies_free(&dependencies);
        return failed_start(program, settings, &error);
    }
    Dialogue dialogue = dialogue_with(process, settings->log == LOG_FULL);
    Solver solver = real_solver_new(settings->models, settings->clock);
    RunRecord record = run_dialogue(program, &dialogue, settings, instance, &solver, supervision);
    real_solver_free(&solver);
    process_end(process);
    dependencies_declare(&dependencies, &record.declaration);
    dependencies_free(&dependencies);
    return record;
}

RunRecord run_replies(const Mechanism *program, const Settings *settings, const Instance *instance,
                      const Buffer *replies, const Solver *solver) {
    Dialogue dialogue = dialogue_from_recording(replies);
    return run_dialogue(program, &dialogue, settings, instance, solver,
                        &(Supervision){.settings = ""});
}
