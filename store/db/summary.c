#include <math.h>

#include "store/db/parts.h"

void summary_bind_settings(Statement *statement, const Settings *settings) {
    sql_bind_text(statement, settings->mechanism);
    sql_bind_text(statement, family_names[settings->models]);
    sql_bind_text(statement, solver_clock_names[settings->clock]);
    sql_bind_int(statement, settings->limit);
    sql_bind_int(statement, settings->latency);
    sql_bind_real(statement, settings->ca_speed);
    sql_bind_real(statement, settings->agent_speed);
    sql_bind_text(statement, memory_rule_names[settings->memory]);
    sql_bind_int(statement, settings->bids);
    sql_bind_int(statement, settings->repeat);
}

void summary_bind(Statement *statement, const RunSummary *summary) {
    summary_bind_settings(statement, &summary->settings);
    sql_bind_int(statement, summary->revision);
    sql_bind_text(statement, log_level_names[summary->settings.log]);
    sql_bind_text(statement, run_status_names[summary->status]);
    sql_bind_label(statement, summary->reason);
    sql_bind_real(statement, summary->total_length);
    sql_bind_real(statement, summary->longest_route);
    sql_bind_real(statement, summary->bound);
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

bool summary_is_length(double length) {
    return isfinite(length) && length >= 0;
}

bool summary_is_span(Duration duration) {
    return duration >= 0 && duration <= DURATION_MAX;
}

static void read_settings(Statement *statement, Settings *settings) {
    sql_copy_text(statement, settings->mechanism, sizeof settings->mechanism);
    settings->models = (Family)sql_choice(statement, family_names);
    settings->clock = (SolverClock)sql_choice(statement, solver_clock_names);
    settings->limit = sql_int64(statement);
    settings->latency = sql_int64(statement);
    settings->ca_speed = sql_real(statement);
    settings->agent_speed = sql_real(statement);
    settings->memory = (MemoryRule)sql_choice(statement, memory_rule_names);
    settings->bids = sql_int(statement);
    settings->repeat = sql_int(statement);
    if (!summary_is_span(settings->limit) || !summary_is_span(settings->latency) ||
        !(settings->ca_speed > 0) || !(settings->agent_speed > 0) || settings->bids < 0) {
        sql_refuse(statement->database, ERROR_USER,
                   "the database is corrupt: a run's settings are out of range");
    }
}

void summary_read(Statement *statement, RunSummary *summary) {
    read_settings(statement, &summary->settings);
    summary->revision = sql_int(statement);
    summary->settings.log = (LogLevel)sql_choice(statement, log_level_names);
    summary->status = (RunStatus)sql_choice(statement, run_status_names);
    sql_copy_text(statement, summary->reason, sizeof summary->reason);
    summary->total_length = sql_real(statement);
    summary->longest_route = sql_real(statement);
    summary->bound = sql_real(statement);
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
