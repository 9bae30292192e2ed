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
    RunRecord record = is_ready ? run_mechanism(&proxy.mechanism, settings, instance, NULL, watcher)
                                : failed_start(program, settings, &error);
    proxy_close(&proxy);
    record.replies = dialogue_close(dialogue);
    return record;
}

RunRecord run_program(const Mechanism *program, const Settings *settings, const Instance *instance,
                      const Supervision *supervision) {
    Error error;
    Process *process = process_start(program->program, instance, supervision, &error);
    if (process == NULL) {
        return failed_start(program, settings, &error);
    }
    Dialogue dialogue = {process, .records = settings->log == LOG_FULL};
    RunRecord record = run_dialogue(program, &dialogue, settings, instance, &supervision->watcher);
    process_end(process, run_status_counts(record.summary.status));
    return record;
}

RunRecord run_replies(const Mechanism *program, const Settings *settings, const Instance *instance,
                      const Buffer *replies) {
    Dialogue dialogue = dialogue_from_recording(replies);
    return run_dialogue(program, &dialogue, settings, instance, NULL);
}
