/* The parts of a run, to and from their tables. All work inside their caller's transaction, and
 * leave a failure on the Database (sql.h). Each part's hash is what it adds to a run's checksum in
 * that format (checksums.c). */
#ifndef STORE_DB_PARTS_H
#define STORE_DB_PARTS_H

#include "store/db/cells.h"

/* The instance's id. `content` is its instance_hash. One that is there already is not added. */
int64_t instances_store(Database *database, const Instance *instance, uint64_t content);
/* NULL after a failure. */
Instance *instances_load(Database *database, int64_t id);
/* A hash of all that is stored of it. */
uint64_t instances_identity(const Instance *instance, uint64_t content);

/* The network's id. One that is there already is not added. */
int64_t networks_store(Database *database, const Roads *roads);
/* A share in that instance's network, for the caller to free; NULL if it is absent or damaged. */
Roads *networks_load(Database *database, int64_t instance_id);

/* What a run carries from one database to another, beside its record. */
typedef struct {
    const char *uid; /* NULL for a new run */
    const char *study;
    uint64_t instance_hash;
} Labels;

/* The revision under which to store it. That of a user's program is chosen here (revisions.h). */
int revisions_enter(Database *database, const RunRecord *record);

/* A whole run. */
RunId runs_store(Database *database, const Instance *instance, const RunRecord *record,
                 Labels labels);
StoredRun runs_load(Database *database, RunId id, LogLevel log);

/* The run's own row. */
void summary_store(Database *database, RunId id, int64_t instance_id, const RunRecord *record,
                   const Labels *labels, const Checksums *checksums);
/* The setup's texts are valid until the next call, or until sql_settle. */
void summary_load(Database *database, RunId id, Setup *setup, RunSummary *summary);
uint64_t summary_hash(uint64_t hash, const RunSummary *summary, int format);
uint64_t summary_hash_labels(const Labels *labels);

/* The plan, the agents' totals, the progress, a day's lists, and the attachments. The loaded plan
 * already has its empty routes. */
void outcome_store(Database *database, RunId id, const RunRecord *record);
void outcome_load(Database *database, RunId id, const Instance *instance, RunRecord *record);
void outcome_load_progress(Database *database, RunId id, RunRecord *record);
uint64_t outcome_hash(uint64_t hash, const RunRecord *record, int format);

/* The events and the solves. */
void log_store(Database *database, RunId id, const RunRecord *record);
void log_load(Database *database, RunId id, const Instance *instance, RunRecord *record);
uint64_t log_hash(uint64_t hash, const RunRecord *record, int format);

/* Those of a run that is about to be stored, but for the instance's identity. */
Checksums checksums_make(const RunRecord *record, const Labels *labels);
Checksums checksums_load(Database *database, RunId id);

#endif
