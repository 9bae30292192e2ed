/* A run's row: its settings and what came of it. */
#include <math.h>

#include "store/db/columns.h"
#include "store/db/parts.h"

#define OUTCOME_COLUMNS                                                                            \
    "revision, status, reason, total_length, longest_route, bound, mean_wait_s, decile9_wait_s, "  \
    "negotiations, virtual_time_ns, solver_time_ns, solver_cpu_ns, rounds, messages, events, "     \
    "fingerprint, sim_version, glpk_version, host, started_at"
#define OUTCOME_VALUES "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?"

static void bind_outcome(Statement *statement, const RunSummary *summary) {
    sql_bind_int(statement, summary->revision);
    sql_bind_text(statement, run_status_names[summary->status]);
    sql_bind_label(statement, summary->reason);
    sql_bind_real(statement, summary->total_length);
    sql_bind_real(statement, summary->longest_route);
    sql_bind_real(statement, summary->bound);
    sql_bind_real(statement, summary->mean_wait);
    sql_bind_real(statement, summary->decile9_wait);
    sql_bind_int(statement, summary->negotiations);
    sql_bind_int(statement, summary->virtual_time);
    sql_bind_int(statement, summary->solver_time);
    sql_bind_int(statement, summary->solver_cpu);
    sql_bind_int(statement, summary->rounds);
    sql_bind_int(statement, summary->messages);
    sql_bind_int(statement, summary->events);
    sql_bind_hash(statement, summary->fingerprint);
    sql_bind_text(statement, summary->sim_version);
    sql_bind_text(statement, summary->glpk_version);
    sql_bind_label(statement, summary->host);
    sql_bind_text(statement, summary->started_at);
}

static void read_outcome(Statement *statement, RunSummary *summary) {
    summary->revision = sql_int(statement);
    summary->status = (RunStatus)sql_choice(statement, run_status_names);
    sql_copy_text(statement, summary->reason, sizeof summary->reason);
    summary->total_length = sql_real(statement);
    summary->longest_route = sql_real(statement);
    summary->bound = sql_real(statement);
    summary->mean_wait = sql_real(statement);
    summary->decile9_wait = sql_real(statement);
    summary->negotiations = sql_int(statement);
    summary->virtual_time = sql_int64(statement);
    summary->solver_time = sql_int64(statement);
    summary->solver_cpu = sql_int64(statement);
    summary->rounds = sql_int(statement);
    summary->messages = sql_int(statement);
    summary->events = sql_int(statement);
    summary->fingerprint = sql_hash(statement);
    sql_copy_text(statement, summary->sim_version, sizeof summary->sim_version);
    sql_copy_text(statement, summary->glpk_version, sizeof summary->glpk_version);
    sql_copy_text(statement, summary->host, sizeof summary->host);
    sql_copy_text(statement, summary->started_at, sizeof summary->started_at);
}

void summary_store(Database *database, RunId id, int64_t instance_id, const RunRecord *record,
                   const Labels *labels) {
    Statement insert = sql_statement_for(
        database,
        "INSERT INTO run (run_id, uid, study, instance_id, has_plan, instance_hash, checksum, "
        "{settings}, " OUTCOME_COLUMNS ") VALUES (?, ifnull(?, lower(hex(randomblob(16)))), ?, ?, "
        "?, ?, ?, {?.settings}, " OUTCOME_VALUES ")",
        id);
    const Setup setup = {.run = record->summary.settings};
    sql_bind_text(&insert, labels->uid);
    sql_bind_label(&insert, labels->study);
    sql_bind_int(&insert, instance_id);
    sql_bind_int(&insert, record->plan.m > 0);
    sql_bind_hash(&insert, labels->instance_hash);
    sql_bind_hash(&insert, checksum_of_record(record));
    columns_bind(&insert, columns_settings, &setup);
    bind_outcome(&insert, &record->summary);
    sql_run(&insert);
}

void summary_load(Database *database, RunId id, Setup *setup, RunSummary *summary) {
    Statement row =
        sql_statement_for(database,
                          "SELECT {chosen}, {settings}, " OUTCOME_COLUMNS
                          " FROM run JOIN instance USING (instance_id) WHERE run_id = ?",
                          id);
    *setup = (Setup){.cities = "", .instance.depot = ""};
    if (!sql_next(&row)) {
        sql_refuse(database, ERROR_USER, "the database is corrupt: a run's cities are missing");
        return;
    }
    columns_read(&row, columns_chosen, setup);
    columns_read(&row, columns_settings, setup);
    summary->settings = setup->run;
    read_outcome(&row, summary);
}

bool summary_is_length(double length) {
    return isfinite(length) && length >= 0;
}

bool summary_is_span(Duration duration) {
    return duration >= 0 && duration <= DURATION_MAX;
}
