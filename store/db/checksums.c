/* The hashes that tell a damaged copy of a run from the one that was stored.
 *
 * A run's checksum must never change, so it is kept with the format that made it, and a column
 * enters only from the format that first covered it. The events enter through their fingerprint. */
#include <string.h>

#include "sim/base/hash.h"
#include "store/db/parts.h"
#include "store/db/schema.h"

static uint64_t checksum_of(const RunRecord *record, const Checksums *checksums) {
    int format = checksums->format;
    uint64_t hash = summary_hash(HASH_START, &record->summary, format);
    hash = log_hash(outcome_hash(hash, record, format), record, format);
    return format < 3 ? hash
                      : hash_int(hash_int(hash, (int64_t)checksums->labels),
                                 (int64_t)checksums->instance_hash);
}

Checksums checksums_make(const RunRecord *record, const Labels *labels) {
    Checksums checksums = {.instance_hash = labels->instance_hash,
                           .labels = summary_hash_labels(labels),
                           .format = schema_format()};
    checksums.checksum = checksum_of(record, &checksums);
    return checksums;
}

Checksums checksums_load(Database *database, RunId id) {
    Statement row = sql_statement_for(
        database,
        "SELECT instance_hash, identity, checksum, CASE WHEN checksum IS NULL AND checksum_format "
        "= 2 THEN 1 ELSE max(checksum_format, 2) END, uid, study "
        "FROM run JOIN instance USING (instance_id) WHERE run_id = ?",
        id);
    Checksums checksums = {0};
    if (sql_next(&row)) {
        checksums.instance_hash = sql_hash(&row);
        checksums.instance_identity = sql_hash(&row);
        checksums.checksum = sql_hash(&row);
        checksums.format = sql_int(&row);
        Labels labels = {.uid = sql_text(&row)};
        labels.study = sql_optional_text(&row);
        checksums.labels = summary_hash_labels(&labels);
    }
    return checksums;
}

/* The checksums come last, since they can only say that something differs, not what. */
bool stored_verify(const StoredRun *run, Verdict *verdict, Error *error) {
    const Instance *instance = run->instance;
    const Checksums *checksums = &run->checksums;
    /* Merging renews the checksums, so only its version tells by which rules a run was made. */
    RunRecord record = run->record;
    bool is_old = strverscmp(record.summary.sim_version, "1.3.0") < 0;
    record.summary.settings.has_format_3_faults = is_old;
    if (verdict != NULL && stored_has_log(run) ? !verify_run(&record, instance, verdict, error)
                                               : !verify_record(&record, instance, error)) {
        return false;
    }
    uint64_t content = is_old ? instance_hash_of_format_3(instance) : instance_hash(instance);
    if (checksums->instance_hash != content) {
        return SYSTEM_ERROR(error, "its instance hash is not that of its cities");
    }
    if (checksums->instance_identity != instances_identity(instance, content)) {
        return SYSTEM_ERROR(error, "the names or the origin of its cities have been changed");
    }
    return checksums->format == 1 || checksums->checksum == checksum_of(&run->record, checksums) ||
           SYSTEM_ERROR(error, "its checksum does not match: a setting, a result, a solver call or "
                               "a label has been changed");
}
