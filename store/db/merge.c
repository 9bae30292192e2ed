/* Runs are loaded, checked and stored again, not copied as rows. So any format can be merged, and a
 * damaged run cannot take the place of a sound copy that comes later. */
#include "store/db/parts.h"

static bool has_uid(Database *database, const char *uid) {
    Statement find = sql_statement(database, "SELECT 1 FROM run WHERE uid = ?");
    sql_bind_text(&find, uid);
    return sql_next(&find);
}

/* With no database to go into, the run is only checked. */
static void merge_run(Database *into, Database *from, RunId id, Labels *labels) {
    StoredRun run = runs_load(from, id, LOG_FULL);
    Error fault;
    /* Before format 3 no checksum covered the solves, so only a replay tells if they are whole. */
    if (sql_ok(from) &&
        !stored_verify(&run, run.checksums.format < 3 ? &(Verdict){0} : NULL, &fault)) {
        sql_refuse(from, ERROR_USER, "run %lld is damaged: %s", (long long)id, fault.message);
    }
    if (sql_ok(from) && into != NULL) {
        labels->instance_hash = run.checksums.instance_hash;
        run.record.summary.revision = revisions_enter(into, &run.record);
        runs_store(into, run.instance, &run.record, *labels);
    }
    stored_free(&run);
}

static bool merge_runs(Database *into, Database *from, int *added, int *known, Error *error) {
    sql_execute(from, "BEGIN");
    /* A damaged page can hide whole runs, which no checksum would miss. */
    sql_check_pages(from, "PRAGMA main.integrity_check(1)");
    Statement rows = sql_statement(from, "SELECT run_id, uid, study FROM run ORDER BY run_id");
    while ((into == NULL || sql_ok(into)) && sql_next(&rows)) {
        RunId id = sql_int64(&rows);
        Labels labels = {.uid = sql_text(&rows)};
        labels.study = sql_optional_text(&rows);
        if (into != NULL && has_uid(into, labels.uid)) {
            ++*known;
        } else {
            merge_run(into, from, id, &labels);
            ++*added;
        }
    }
    return sql_settle(from, error);
}

bool database_merge(Database *database, const char *path, int *added, int *known, Error *error) {
    *added = *known = 0;
    CLOSED Database *from = database_open(path, DATABASE_READ, error);
    if (from == NULL || database == NULL) {
        return from != NULL && merge_runs(NULL, from, added, known, error);
    }
    sql_execute(database, "BEGIN IMMEDIATE");
    if (!merge_runs(database, from, added, known, error) && sql_ok(database)) {
        database->failure = *error;
    }
    return sql_settle(database, error);
}
