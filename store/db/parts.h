/* The parts of a run, to and from their tables. All work inside their caller's transaction, and
 * leave a failure on the Database (sql.h). */
#ifndef STORE_DB_PARTS_H
#define STORE_DB_PARTS_H

#include "store/db/sql.h"

/* The instance's id. `content` is its instance_hash. One that is there already is not added. */
int64_t instances_store(Database *database, const Instance *instance, uint64_t content);
/* NULL after a failure. */
Instance *instances_load(Database *database, int64_t id);

/* The columns of `run` that hold a RunSummary. The first ones tell one run's settings from
 * another's, and are what summary_bind_settings binds. */
#define SETTINGS_COLUMNS                                                                           \
    "mechanism, models, clock, limit_ns, latency_ns, ca_speed, agent_speed, memory, bids, repeat"
#define SUMMARY_COLUMNS                                                                            \
    SETTINGS_COLUMNS ", revision, log, status, reason, total_length, longest_route, bound, "       \
                     "virtual_time_ns, solver_time_ns, solver_cpu_ns, rounds, messages, events, "  \
                     "fingerprint, sim_version, glpk_version, host, started_at"
#define SETTINGS_VALUES "?, ?, ?, ?, ?, ?, ?, ?, ?, ?"
#define SUMMARY_VALUES SETTINGS_VALUES ", ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?"

/* Whether a stored value could have come from a run. */
bool summary_is_length(double length);
bool summary_is_span(Duration duration);

void summary_bind_settings(Statement *statement, const Settings *settings);
void summary_bind(Statement *statement, const RunSummary *summary);
void summary_read(Statement *statement, RunSummary *summary);

/* The plan, the agents' totals and the progress. The loaded plan already has its empty routes. */
void outcome_store(Database *database, RunId id, const RunRecord *record);
void outcome_load(Database *database, RunId id, const Instance *instance, RunRecord *record);
void outcome_load_plan(Database *database, RunId id, int n, Plan *plan);
void outcome_load_progress(Database *database, RunId id, RunRecord *record);

/* The events and the solves. */
void log_store(Database *database, RunId id, const RunRecord *record);
void log_load(Database *database, RunId id, int m, RunRecord *record);

#endif
