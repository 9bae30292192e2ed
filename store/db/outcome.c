#include <math.h>

#include "sim/base/alloc.h"
#include "store/db/parts.h"

_Static_assert(NOT_YET == -1, "the statements for visits turn it into NULL and back");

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

static void store_day(Database *database, RunId id, const RunRecord *record) {
    Statement insert = sql_statement(
        database, "INSERT INTO visit VALUES (?, ?, nullif(?, -1), nullif(?, -1), nullif(?, -1))");
    for (int i = 0; i < record->visits.count; i++) {
        const Visit *visit = &record->visits.items[i];
        sql_bind_int(&insert, id);
        sql_bind_int(&insert, visit->city);
        sql_bind_int(&insert, visit->salesman);
        sql_bind_int(&insert, visit->left);
        sql_bind_int(&insert, visit->reached);
        sql_run(&insert);
    }
    insert = sql_statement(database, "INSERT INTO negotiation VALUES (?, ?, ?, ?, ?, ?)");
    for (int i = 0; i < record->negotiations.count; i++) {
        const Negotiation *negotiation = &record->negotiations.items[i];
        sql_bind_int(&insert, id);
        sql_bind_int(&insert, i);
        sql_bind_int(&insert, negotiation->start);
        sql_bind_int(&insert, negotiation->end);
        sql_bind_int(&insert, negotiation->orders);
        sql_bind_text(&insert, run_status_names[negotiation->status]);
        sql_run(&insert);
    }
}

void outcome_store(Database *database, RunId id, const RunRecord *record) {
    store_plan(database, id, &record->plan);
    store_agents(database, id, record);
    store_day(database, id, record);
    Statement insert =
        sql_statement(database, "INSERT INTO progress_point (run_id, step, time_ns, total_length, "
                                "longest_route) VALUES (?, ?, ?, ?, ?)");
    for (int step = 0; step < record->progress.count; step++) {
        sql_bind_int(&insert, id);
        sql_bind_int(&insert, step);
        sql_bind_int(&insert, record->progress.items[step].time);
        sql_bind_real(&insert, record->progress.items[step].total);
        sql_bind_real(&insert, record->progress.items[step].longest);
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

/* A day may last longer than any span that a user can give. This leaves room to add times up. */
static bool is_time(Duration time) {
    return time >= 0 && time <= INT64_MAX / 4;
}

static void require(Database *database, bool in_range, RunId id, const char *part) {
    if (!in_range) {
        sql_refuse(database, ERROR_SYSTEM, "run %lld is damaged: its %s is out of range",
                   (long long)id, part);
    }
}

void outcome_load_progress(Database *database, RunId id, RunRecord *record) {
    Statement rows = sql_statement_for(database,
                                       "SELECT time_ns, total_length, longest_route FROM "
                                       "progress_point WHERE run_id = ? ORDER BY step",
                                       id);
    while (sql_next(&rows)) {
        ProgressPoint point = {.time = sql_int64(&rows)};
        point.total = sql_real(&rows);
        point.longest = sql_real(&rows);
        APPEND(&record->progress, point);
        require(database,
                is_time(point.time) && summary_is_length(point.total) &&
                    (isnan(point.longest) || summary_is_length(point.longest)),
                id, "progress");
    }
}

static void load_day(Database *database, RunId id, const Instance *instance, RunRecord *record) {
    Statement rows = sql_statement_for(
        database,
        "SELECT city, ifnull(salesman, -1), ifnull(left_ns, -1), ifnull(reached_ns, -1) "
        "FROM visit WHERE run_id = ? ORDER BY city",
        id);
    while (sql_next(&rows)) {
        Visit visit = {.city = sql_int(&rows)};
        visit.salesman = sql_int(&rows);
        visit.left = sql_int64(&rows);
        visit.reached = sql_int64(&rows);
        APPEND(&record->visits, visit);
        require(database,
                visit.city > DEPOT && visit.city < instance->n && visit.salesman >= NOT_YET &&
                    visit.salesman < instance->m &&
                    (visit.left == NOT_YET || (is_time(visit.left) && visit.salesman >= 0)) &&
                    (visit.reached == NOT_YET || (is_time(visit.reached) && visit.left >= 0)),
                id, "visit to an order");
    }
    rows = sql_statement_for(database,
                             "SELECT start_ns, end_ns, orders, status FROM negotiation "
                             "WHERE run_id = ? ORDER BY negotiation",
                             id);
    while (sql_next(&rows)) {
        Negotiation negotiation = {.start = sql_int64(&rows)};
        negotiation.end = sql_int64(&rows);
        negotiation.orders = sql_int(&rows);
        negotiation.status = (RunStatus)sql_choice(&rows, run_status_names);
        APPEND(&record->negotiations, negotiation);
        require(database, is_time(negotiation.start) && is_time(negotiation.end), id,
                "negotiation");
    }
}

void outcome_load(Database *database, RunId id, const Instance *instance, RunRecord *record) {
    if (record->plan.m > 0) {
        outcome_load_plan(database, id, instance->n, &record->plan);
        load_agents(database, id, record);
    }
    outcome_load_progress(database, id, record);
    load_day(database, id, instance, record);
}
