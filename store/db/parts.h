/* The parts of a run, to and from their tables. All work inside their caller's transaction, and
 * leave a failure on the Database (sql.h). */
#ifndef STORE_DB_PARTS_H
#define STORE_DB_PARTS_H

#include "store/db/sql.h"
#include "store/settings.h"

/* The instance's id. `content` is its instance_hash. One that is there already is not added. */
int64_t instances_store(Database *database, const Instance *instance, uint64_t content);
/* A hash of all that is stored of it. */
uint64_t instances_identity(const Instance *instance, uint64_t content);
/* NULL after a failure. */
Instance *instances_load(Database *database, int64_t id);

/* What a run carries from one database to another, beside its record. */
typedef struct {
    const char *uid; /* NULL for a new run */
    const char *study;
    uint64_t instance_hash;
} Labels;

/* A whole run. runs_load gives NULL after a failure, and then there is nothing to free. */
RunId runs_store(Database *database, const Instance *instance, const RunRecord *record,
                 const Labels *labels);
Instance *runs_load(Database *database, RunId id, LogLevel log, RunRecord *record);

void summary_store(Database *database, RunId id, int64_t instance_id, const RunRecord *record,
                   const Labels *labels);
/* The setup's texts are valid until the next call, or until sql_settle. */
void summary_load(Database *database, RunId id, Setup *setup, RunSummary *summary);

/* Whether a stored value could have come from a run. */
bool summary_is_length(double length);
bool summary_is_span(Duration duration);

uint64_t checksum_of_record(const RunRecord *record);
Seals seals_load(Database *database, RunId id);

/* The plan, the agents' totals, the progress, and a day's visits and negotiations. The loaded plan
 * already has its empty routes. */
void outcome_store(Database *database, RunId id, const RunRecord *record);
void outcome_load(Database *database, RunId id, const Instance *instance, RunRecord *record);
void outcome_load_plan(Database *database, RunId id, int n, Plan *plan);
void outcome_load_progress(Database *database, RunId id, RunRecord *record);

/* The events and the solves. */
void log_store(Database *database, RunId id, const RunRecord *record);
void log_load(Database *database, RunId id, int m, RunRecord *record);

#endif
