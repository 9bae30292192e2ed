#include "sim/cli/stored.h"

#include <inttypes.h>

bool stored_load(const Arguments *arguments, LogLevel log, StoredRun *run, Error *error) {
    CLOSED Database *database = database_open(arguments_database(arguments), DATABASE_READ, error);
    *run = (StoredRun){0};
    return database != NULL &&
           database_find_run(database, arguments->operands[0], &run->id, error) &&
           database_load(database, run->id, log, run, error);
}

bool stored_check_plan(const StoredRun *run, Error *error) {
    const RunSummary *summary = &run->record.summary;
    if (run->record.plan.m == 0 && summary->status != RUN_FAILED) {
        return SYSTEM_ERROR(error, "run %" PRId64 " is damaged: its plan is missing", run->id);
    }
    return run->record.plan.m > 0 ||
           USER_ERROR(error, "run %" PRId64 " failed and left neither a plan nor a log: %s",
                      run->id, summary->reason);
}

bool stored_check_log(const StoredRun *run, Error *error) {
    if (!stored_check_plan(run, error)) {
        return false;
    }
    const Settings *settings = &run->record.summary.settings;
    return settings->log == LOG_FULL ||
           USER_ERROR(error,
                      "run %" PRId64 " was stored with --log summary, so it has no events. To get "
                      "its log, run it again with --log full and the settings that 'sim show "
                      "%" PRId64 "' lists. %s",
                      run->id, run->id,
                      settings->clock == SOLVER_CLOCK_WORK
                          ? "It used --clock work, so the new run will be the same."
                          : "It used --clock cpu, so the new run's times will differ.");
}
