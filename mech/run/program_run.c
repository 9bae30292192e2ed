#include "mech/run/program_run.h"

#include "mech/program/program.h"
#include "mech/program/proxy.h"
#include "mech/run/run.h"

static RunRecord failed_start(const Mechanism *program, const Settings *settings, Error *error) {
    RunRecord record = record_new(settings);
    record.summary.revision = program->revision;
    error_prefix(error, "at 0 s, before any agent's start: ");
    record_fail(&record, error->message);
    return record;
}

static RunRecord run_dialogue(const Mechanism *program, Dialogue *dialogue,
                              const Settings *settings, const Instance *instance,
                              const Watcher *watcher) {
    Error error;
    Proxy proxy = {.mechanism = *program, .dialogue = dialogue};
    /* The file is checked once the process has read it. */
    bool is_ready = proxy_open(&proxy, settings, instance, &error) &&
                    (dialogue->process == NULL || program_is_unchanged(program, &error));
    RunRecord record =
        is_ready ? run_course(proxy_day, &proxy.mechanism, settings, instance, NULL, watcher)
                 : failed_start(program, settings, &error);
    proxy_close(&proxy);
    record.replies = dialogue_close(dialogue);
    return record;
}

RunRecord run_program(const Mechanism *program, const Settings *settings, const Instance *instance,
                      const Supervision *supervision) {
    Error error;
    Dependencies dependencies = dependencies_of(program);
    Process *process = process_start(&dependencies, instance, supervision, &error);
    if (process == NULL) {
        dependencies_free(&dependencies);
        return failed_start(program, settings, &error);
    }
    Dialogue dialogue = dialogue_with(process, settings->log == LOG_FULL);
    RunRecord record = run_dialogue(program, &dialogue, settings, instance, &supervision->watcher);
    process_end(process);
    dependencies_declare(&dependencies, &record.declaration);
    dependencies_free(&dependencies);
    return record;
}

RunRecord run_replies(const Mechanism *program, const Settings *settings, const Instance *instance,
                      const Buffer *replies) {
    Dialogue dialogue = dialogue_from_recording(replies);
    return run_dialogue(program, &dialogue, settings, instance, NULL);
}
