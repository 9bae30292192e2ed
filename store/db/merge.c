/* Runs are loaded, checked and stored again, not copied as rows. So any format can be merged, and a
 * damaged run cannot take the place of a sound copy that comes later. */
#include "mech/run/verify.h"
#include "store/db/parts.h"

static bool has_uid(Database *database, const char *uid) {
    Statement find = sql_statement(database, "SELECT 1 FROM run WHERE uid = ?");
    sql_bind_text(&find, uid);
    return sql_next(&find);
}

/* Before format 3 the solves were not sealed, so only a replay tells whether they are whole. */
static bool is_sound(const RunRecord *record, const Instance *instance, const Seals *seals,
                     Error *fault) {
    bool replays =
        seals->format < 3 && record->plan.m > 0 && record->summary.settings.log == LOG_FULL;
    return (replays ? verify_run(record, instance, &(Verdict){0}, fault)
                    : verify_record(record, instance, fault)) &&
           seals_check(seals, instance, record, fault);
}

/* With no database to go into, the run is only checked. */
static void merge_run(Database *into, Database *from, RunId id, Labels *labels) {
    RunRecord record;
    Instance *instance = runs_load(from, id, LOG_FULL, &record);
    if (instance == NULL) {
        return;
    }
    const Seals seals = seals_load(from, id);
    Error fault;
    if (!is_sound(&record, instance, &seals, &fault)) {
        sql_refuse(from, ERROR_USER, "run %lld is damaged: %s", (long long)id, fault.message);
    } else if (into != NULL) {
        labels->instance_hash = seals.instance_hash;
        runs_store(into, instance, &record, *labels);
    }
    record_free(&record);
    instance_free(instance);
}

static bool merge_runs(Database *into, Database *from, int *added, int *known, Error *error) {
    sql_execute(from, "BEGIN");
    /* A damaged page can hide whole runs, which no seal would miss. */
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

bool database_check_runs(const char *path, Error *error) {
    int count = 0;
    Database *from = database_open(path, DATABASE_READ, error);
    bool sound = from != NULL && merge_runs(NULL, from, &count, &count, error);
    database_close(from);
    return sound;
}

bool database_merge(Database *database, const char *path, int *added, int *known, Error *error) {
    *added = *known = 0;
    Database *from = database_open(path, DATABASE_READ, error);
    if (from == NULL) {
        return false;
    }
    sql_execute(database, "BEGIN IMMEDIATE");
    if (!merge_runs(database, from, added, known, error) && sql_ok(database)) {
        database->failure = *error;
    }
    database_close(from);
    return sql_settle(database, error);
}
