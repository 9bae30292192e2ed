#include "sim/cli/verification.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "sim/base/text.h"
#include "sim/view/table.h"
#include "store/query.h"

typedef struct {
    int verified;
    int differing;
    int unlogged;
} Tally;

static void print_outcome(RunId id, const char *outcome, const char *reason) {
    OWNED char *printable = text_printable(reason);
    printf("run %" PRId64 " %s: %s\n", id, outcome, printable);
}

static bool verify(const StoredRun *run, Error *error) {
    Verdict verdict = {0};
    bool sound = stored_verify(run, &verdict, error);
    if (!sound || !stored_has_log(run)) {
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
    StoredRun run;
    Error error = {0};
    if (database_load(database, id, LOG_FULL, &run, &error) && verify(&run, &error)) {
        ++*(stored_has_log(&run) ? &tally->verified : &tally->unlogged);
    } else {
        tally->differing++;
        print_outcome(id, "does not verify", error.message);
    }
    stored_free(&run);
}

bool verification_of_all(const char *database_path, Error *error) {
    CLOSED Database *database = database_open(database_path, DATABASE_READ, error);
    OWNED RunIds ids = {0};
    if (database == NULL ||
        !query_ids(database, "SELECT run_id FROM run ORDER BY 1", &ids, error)) {
        return false;
    }
    Tally tally = {0};
    for (int i = 0; i < ids.count; i++) {
        tally_run(database, ids.items[i], &tally);
    }
    printf("%d verified, %d differing, %d without a log\n", tally.verified, tally.differing,
           tally.unlogged);
    if (tally.differing > 0) {
        return SYSTEM_ERROR(error, "%d of %d runs did not verify", tally.differing, ids.count);
    }
    return tally.verified > 0 ||
           USER_ERROR(error, "no stored run has a log to verify; runs made with --log full have");
}
