/* The hashes that tell a damaged copy of a run from the one that was stored.
 *
 * The checksum covers what cannot be worked out again from the rest, such as the times of a run
 * without a log. The events have their fingerprint. The mechanism's name, versions and dates are
 * left out: they are labels, which a user may correct. It must never change for a stored run. */
#include "sim/base/alloc.h"
#include "sim/base/hash.h"
#include "store/db/parts.h"

/* All NaNs are alike, since SQLite keeps none. */
static uint64_t hash_real(uint64_t hash, double value) {
    return field_hash(hash, field_real(value));
}

/* Defaults are left out, so a setting of a later format changes no earlier run's sum. */
static uint64_t hash_settings(uint64_t hash, const Settings *settings) {
    const Setup setup = {.run = *settings};
    FOR_EACH_SETTING(setting) {
        if (setting_identifies(setting) && setting->type != TYPE_MECHANISM &&
            !setting_is_default(setting, &setup)) {
            hash = field_hash(hash_text(hash, setting->name), setting_stored(setting, &setup));
        }
    }
    return hash;
}

static uint64_t hash_summary(uint64_t hash, const RunSummary *summary) {
    const double reals[] = {summary->total_length, summary->longest_route, summary->bound,
                            summary->mean_wait, summary->decile9_wait};
    const int64_t integers[] = {summary->negotiations, summary->virtual_time,
                                summary->solver_time,  summary->solver_cpu,
                                summary->rounds,       summary->messages,
                                summary->events,       (int64_t)summary->fingerprint};
    for (int i = 0; i < COUNT_OF(reals); i++) {
        hash = hash_real(hash, reals[i]);
    }
    for (int i = 0; i < COUNT_OF(integers); i++) {
        hash = hash_int(hash, integers[i]);
    }
    return hash_settings(hash_text(hash, run_status_names[summary->status]), &summary->settings);
}

static uint64_t hash_plan(uint64_t hash, const RunRecord *record) {
    for (int s = 0; s < record->plan.m; s++) {
        const Ints *route = &record->plan.routes[s];
        hash = hash_int(hash, route->count);
        for (int i = 0; i < route->count; i++) {
            hash = hash_int(hash, route->items[i]);
        }
    }
    for (int i = 0; record->agents != NULL && i <= record->plan.m; i++) {
        const AgentTotals *agent = &record->agents[i];
        hash = hash_int(hash_int(hash, agent->solves), agent->messages);
        hash = hash_int(hash, agent->solver_time);
    }
    for (int i = 0; i < record->progress.count; i++) {
        const ProgressPoint *point = &record->progress.items[i];
        hash = hash_real(hash_real(hash_int(hash, point->time), point->total), point->longest);
    }
    return hash;
}

static uint64_t hash_day(uint64_t hash, const RunRecord *record) {
    for (int i = 0; i < record->visits.count; i++) {
        const Visit *visit = &record->visits.items[i];
        hash = hash_int(hash_int(hash, visit->city), visit->salesman);
        hash = hash_int(hash_int(hash, visit->left), visit->reached);
    }
    for (int i = 0; i < record->negotiations.count; i++) {
        const Negotiation *negotiation = &record->negotiations.items[i];
        hash = hash_int(hash_int(hash, negotiation->start), negotiation->end);
        hash =
            hash_text(hash_int(hash, negotiation->orders), run_status_names[negotiation->status]);
    }
    return hash;
}

uint64_t checksum_of_record(const RunRecord *record) {
    return hash_day(hash_plan(hash_summary(HASH_START, &record->summary), record), record);
}

Seals seals_load(Database *database, RunId id) {
    Statement row = sql_statement_for(database,
                                      "SELECT instance_hash, identity, checksum, checksum NOT NULL "
                                      "FROM run JOIN instance USING (instance_id) WHERE run_id = ?",
                                      id);
    Seals seals = {0};
    if (sql_next(&row)) {
        seals.instance_hash = sql_hash(&row);
        seals.instance_identity = sql_hash(&row);
        seals.checksum = sql_hash(&row);
        seals.has_checksum = sql_int(&row) != 0;
    }
    return seals;
}

bool seals_check(const Seals *seals, const Instance *instance, const RunRecord *record,
                 Error *error) {
    uint64_t content = instance_hash(instance);
    if (seals->instance_hash != content) {
        return SYSTEM_ERROR(error, "its instance hash is not that of its cities");
    }
    if (seals->instance_identity != instances_identity(instance, content)) {
        return SYSTEM_ERROR(error, "the names or the origin of its cities have been changed");
    }
    return !seals->has_checksum || seals->checksum == checksum_of_record(record) ||
           SYSTEM_ERROR(error, "its checksum does not match: a setting, a result or a time has "
                               "been changed");
}
