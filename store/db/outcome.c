#include "sim/base/alloc.h"
#include "store/db/parts.h"

static void store_plan(Database *database, RunId id, const Plan *plan) {
    Statement insert = sql_statement(database, "INSERT INTO stop VALUES (?, ?, ?, ?)");
    for (int salesman = 0; salesman < plan->m; salesman++) {
        for (int position = 0; position < plan->routes[salesman].count; position++) {
            sql_bind_int(&insert, id);
            sql_bind_int(&insert, salesman);
            sql_bind_int(&insert, position);
            sql_bind_int(&insert, plan->routes[salesman].items[position]);
            sql_run(&insert);
        }
    }
}

static void store_agents(Database *database, RunId id, const RunRecord *record) {
    Statement insert = sql_statement(database, "INSERT INTO agent_total VALUES (?, ?, ?, ?, ?)");
    for (int i = 0; record->agents != NULL && i <= record->plan.m; i++) {
        sql_bind_int(&insert, id);
        sql_bind_int(&insert, CENTRAL_AUTHORITY + i);
        sql_bind_int(&insert, record->agents[i].solves);
        sql_bind_int(&insert, record->agents[i].messages);
        sql_bind_int(&insert, record->agents[i].solver_time);
        sql_run(&insert);
    }
}

void outcome_store(Database *database, RunId id, const RunRecord *record) {
    store_plan(database, id, &record->plan);
    store_agents(database, id, record);
    Statement insert = sql_statement(database, "INSERT INTO progress_point VALUES (?, ?, ?, ?)");
    for (int step = 0; step < record->progress.count; step++) {
        sql_bind_int(&insert, id);
        sql_bind_int(&insert, step);
        sql_bind_int(&insert, record->progress.items[step].time);
        sql_bind_real(&insert, record->progress.items[step].total);
        sql_run(&insert);
    }
}

void outcome_load_plan(Database *database, RunId id, int n, Plan *plan) {
    Statement rows = sql_statement_for(
        database, "SELECT salesman, city FROM stop WHERE run_id = ? ORDER BY salesman, position",
        id);
    while (sql_next(&rows)) {
        int salesman = sql_int(&rows);
        int city = sql_int(&rows);
        if (salesman >= 0 && salesman < plan->m && city >= 0 && city < n) {
            ints_push(&plan->routes[salesman], city);
        } else {
            sql_refuse(database, ERROR_SYSTEM,
                       "run %lld is damaged: its plan sends salesman %d to city %d", (long long)id,
                       salesman, city);
        }
    }
}

static void load_agents(Database *database, RunId id, RunRecord *record) {
    Statement rows = sql_statement_for(
        database,
        "SELECT agent, solves, messages, solver_time_ns FROM agent_total WHERE run_id = ?", id);
    record->agents = NEW_ARRAY(AgentTotals, record->plan.m + 1);
    while (sql_next(&rows)) {
        int agent = sql_int(&rows);
        if (agent >= CENTRAL_AUTHORITY && agent < record->plan.m) {
            AgentTotals *totals = &record->agents[agent - CENTRAL_AUTHORITY];
            totals->solves = sql_int(&rows);
            totals->messages = sql_int(&rows);
            totals->solver_time = sql_int64(&rows);
        }
    }
}

void outcome_load_progress(Database *database, RunId id, RunRecord *record) {
    Statement rows = sql_statement_for(
        database, "SELECT time_ns, total_length FROM progress_point WHERE run_id = ? ORDER BY step",
        id);
    while (sql_next(&rows)) {
        ProgressPoint point = {.time = sql_int64(&rows)};
        point.total = sql_real(&rows);
        APPEND(&record->progress, point);
        if (!summary_is_span(point.time) || !summary_is_length(point.total)) {
            sql_refuse(database, ERROR_SYSTEM, "run %lld is damaged: its progress is out of range",
                       (long long)id);
        }
    }
}

void outcome_load(Database *database, RunId id, const Instance *instance, RunRecord *record) {
    if (record->plan.m > 0) {
        outcome_load_plan(database, id, instance->n, &record->plan);
        load_agents(database, id, record);
    }
    outcome_load_progress(database, id, record);
}
