/* Whole runs: storing, finding and loading them. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "mech/run/catalogue.h"
#include "sim/base/alloc.h"
#include "store/db/parts.h"

/* Rows that a user left behind on deleting the last run would otherwise pass to the next one. */
static RunId next_id(Database *database) {
    return sql_number(
        database,
        "SELECT 1 + max((SELECT ifnull(max(run_id), 0) FROM run), "
        "(SELECT ifnull(max(run_id), 0) FROM stop), (SELECT ifnull(max(run_id), 0) FROM event), "
        "(SELECT ifnull(max(run_id), 0) FROM solve), (SELECT ifnull(max(run_id), 0) FROM visit), "
        "(SELECT ifnull(max(run_id), 0) FROM negotiation), (SELECT ifnull(max(run_id), 0) FROM "
        "leg), (SELECT ifnull(max(run_id), 0) FROM outage), "
        "(SELECT ifnull(max(run_id), 0) FROM attachment), "
        "(SELECT ifnull(max(run_id), 0) FROM agent_total), "
        "(SELECT ifnull(max(run_id), 0) FROM progress_point))");
}

RunId runs_store(Database *database, const Instance *instance, const RunRecord *record,
                 Labels labels) {
    char uid[33] = "";
    if (labels.uid == NULL) {
        uint64_t random[2];
        sqlite3_randomness(sizeof random, random);
        snprintf(uid, sizeof uid, "%016" PRIx64 "%016" PRIx64, random[0], random[1]);
        labels.uid = uid;
    }
    int64_t instance_id = instances_store(database, instance, labels.instance_hash);
    RunId id = next_id(database);
    log_store(database, id, record);
    /* The checksums take a while for a long log, which may have been given up. */
    const Checksums checksums = sql_ok(database) ? checksums_make(record, &labels) : (Checksums){0};
    summary_store(database, id, instance_id, record, &labels, &checksums);
    outcome_store(database, id, record);
    return id;
}

static bool has_run(Database *database, const Settings *settings, int revision,
                    const Instance *instance, uint64_t instance_hash) {
    const Setup setup = {.run = *settings};
    Statement find = sql_statement(
        database,
        "SELECT 1 FROM run AS this WHERE {ended} AND ({identity}) = ({?.identity}) AND "
        "instance_hash = ? AND revision = ? AND (log = 'full' OR ?) AND (revision, 1) = ("
        "SELECT revision, ifnull(? = (SELECT extra_hash FROM instance WHERE instance_id = "
        "run.instance_id), 1) FROM run WHERE {ended} AND instance_hash = this.instance_hash "
        "AND ({identity}) = ({this.identity}) ORDER BY started_at DESC, run_id DESC)");
    cells_bind_settings(&find, setting_identifies, &setup);
    sql_bind_hash(&find, instance_hash);
    sql_bind_int(&find, revision);
    sql_bind_int(&find, settings->log == LOG_SUMMARY);
    if (mechanism_find(settings->mechanism) == NULL) {
        sql_bind_hash(&find, instance_hash_extras(instance));
    } else {
        sql_bind_text(&find, NULL);
    }
    return sql_next(&find);
}

bool database_has_run(Database *database, const Settings *settings, int revision,
                      const Instance *instance, uint64_t instance_hash, bool *stored,
                      Error *error) {
    *stored = has_run(database, settings, revision, instance, instance_hash);
    return sql_settle(database, error);
}

bool database_store_run(Database *database, const Instance *instance, const RunRecord *record,
                        const char *study, bool if_missing, RunId *id, Error *error) {
    Labels labels = {.study = study, .instance_hash = instance_hash(instance)};
    sql_execute(database, "BEGIN IMMEDIATE");
    RunRecord revised = *record;
    revised.summary.revision = revisions_enter(database, record);
    bool is_known = if_missing && has_run(database, &record->summary.settings,
                                          revised.summary.revision, instance, labels.instance_hash);
    *id = is_known ? 0 : runs_store(database, instance, &revised, labels);
    return sql_settle(database, error);
}

static void refuse_missing(Database *database, RunId id) {
    sql_refuse(database, ERROR_USER, "there is no run %lld; 'sim list' shows the stored runs",
               (long long)id);
}

bool database_find_run(Database *database, const char *text, RunId *id, Error *error) {
    if (strcasecmp(text, "last") == 0) {
        *id = sql_number(database, "SELECT max(run_id) FROM run");
        if (*id == 0) {
            sql_refuse(database, ERROR_USER, "the database holds no runs");
        }
        return sql_settle(database, error);
    }
    errno = 0;
    *id = strtoll(text, NULL, 10);
    if (text[0] == '\0' || text[strspn(text, "0123456789")] != '\0' || errno != 0) {
        return USER_ERROR(error, "'%.200s' is not a run: give its number, or 'last'", text);
    }
    Statement find = sql_statement_for(database, "SELECT 1 FROM run WHERE run_id = ?", *id);
    if (!sql_next(&find)) {
        refuse_missing(database, *id);
    }
    return sql_settle(database, error);
}

StoredRun runs_load(Database *database, RunId id, LogLevel log) {
    StoredRun run = {.id = id, .checksums = checksums_load(database, id)};
    Statement row =
        sql_statement_for(database, "SELECT instance_id, has_plan FROM run WHERE run_id = ?", id);
    if (!sql_next(&row)) {
        refuse_missing(database, id);
        return run;
    }
    int64_t instance_id = sql_int64(&row);
    bool has_plan = sql_int(&row) != 0;
    summary_load(database, id, &(Setup){0}, &run.record.summary);
    run.instance = instances_load(database, instance_id);
    if (run.instance == NULL) {
        return run;
    }
    run.record.plan = has_plan ? plan_new(run.instance->m) : (Plan){0};
    outcome_load(database, id, run.instance, &run.record);
    if (log == LOG_FULL) {
        log_load(database, id, run.instance, &run.record);
    }
    return run;
}

bool database_load(Database *database, RunId id, LogLevel log, StoredRun *run, Error *error) {
    sql_execute(database, "BEGIN");
    *run = runs_load(database, id, log);
    return sql_settle(database, error);
}

void stored_free(StoredRun *run) {
    record_free(&run->record);
    instance_free(run->instance);
}

bool stored_has_log(const StoredRun *run) {
    return run->record.plan.m > 0 && run->record.summary.settings.log == LOG_FULL;
}
