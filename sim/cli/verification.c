#include "sim/cli/verification.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "mech/run/verify.h"
#include "sim/base/text.h"
#include "sim/view/table.h"

typedef struct {
    int verified;
    int differing;
    int unlogged;
} Tally;

static void print_outcome(RunId id, const char *outcome, const char *reason) {
    char *printable = text_printable(reason);
    printf("run %" PRId64 " %s: %s\n", id, outcome, printable);
    free(printable);
}

static bool has_log(const StoredRun *run) {
    return run->record.plan.m > 0 && run->record.summary.settings.log == LOG_FULL;
}

/* The hashes come last, since they can only say that something differs, not what. */
static bool verify(const StoredRun *run, Error *error) {
    Verdict verdict = {0};
    bool sound = has_log(run) ? verify_run(&run->record, run->instance, &verdict, error)
                              : verify_record(&run->record, run->instance, error);
    sound = sound && seals_check(&run->seals, run->instance, &run->record, error);
    if (!sound || !has_log(run)) {
        return sound;
    }
    if (verdict.replayed) {
        printf("run %" PRId64
               " verified: all %d events match, and the plan is valid with total %s\n",
               run->id, trace_kept(&run->record.trace),
               table_length_text(run->record.summary.total_length).text);
    } else {
        print_outcome(run->id, "verified in its plan and fingerprint only", verdict.note);
    }
    return true;
}

bool verification_of_run(const StoredRun *run, Error *error) {
    if (verify(run, error)) {
        return true;
    }
    error->kind = ERROR_SYSTEM;
    error_prefix(error, "run %" PRId64 " does not verify: ", run->id);
    return false;
}

static void tally_run(Database *database, RunId id, Tally *tally) {
    StoredRun run = {.id = id};
    Error error = {0};
    bool loaded = stored_read(database, &run, &error);
    if (loaded && verify(&run, &error)) {
        ++*(has_log(&run) ? &tally->verified : &tally->unlogged);
    } else {
        tally->differing++;
        print_outcome(id, "does not verify", error.message);
    }
    if (loaded) {
        stored_free(&run);
    }
}

bool verification_of_all(const char *database_path, Error *error) {
    Database *database = database_open(database_path, DATABASE_READ, error);
    if (database == NULL) {
        return false;
    }
    RunId *ids = NULL;
    int count = 0;
    bool listed = database_run_ids(database, &ids, &count, error);
    Tally tally = {0};
    for (int i = 0; listed && i < count; i++) {
        tally_run(database, ids[i], &tally);
    }
    free(ids);
    database_close(database);
    if (!listed) {
        return false;
    }
    printf("%d verified, %d differing, %d without a log\n", tally.verified, tally.differing,
           tally.unlogged);
    if (tally.differing > 0) {
        return SYSTEM_ERROR(error, "%d of %d runs did not verify", tally.differing, count);
    }
    return tally.verified > 0 ||
           USER_ERROR(error, "no stored run has a log to verify; runs made with --log full have");
}
