/* A run's row: its settings and what came of it. */
#include <math.h>

#include "sim/base/hash.h"
#include "store/db/parts.h"

#define OF(member) MEMBER(RunSummary, member)

/* Checksums take them in this order. */
static const Cell summary_cells[] = {
    {"total_length", OF(total_length), .type = CELL_REAL},
    {"longest_route", OF(longest_route), .type = CELL_REAL},
    {"bound", OF(bound), .type = CELL_REAL},
    {"mean_wait_s", OF(mean_wait), .type = CELL_REAL},
    {"decile9_wait_s", OF(decile9_wait), .type = CELL_REAL},
    {"negotiations", OF(negotiations), .type = CELL_COUNT},
    {"virtual_time_ns", OF(virtual_time), .type = CELL_TIME},
    {"solver_time_ns", OF(solver_time), .type = CELL_SUM},
    {"solver_cpu_ns", OF(solver_cpu), .type = CELL_SUM},
    {"rounds", OF(rounds), .type = CELL_COUNT},
    {"messages", OF(messages), .type = CELL_COUNT},
    {"events", OF(events), .type = CELL_COUNT},
    {"fingerprint", OF(fingerprint), .type = CELL_HASH},
    {"status", OF(status), CELL_WORD, .words = run_status_names},
    {"revision", OF(revision), CELL_COUNT, .checksum_since = 3},
    {"reason", OF(reason), CELL_CHARS, .checksum_since = 3},
    {"sim_version", OF(sim_version), CELL_CHARS, .checksum_since = 3},
    {"glpk_version", OF(glpk_version), CELL_CHARS, .checksum_since = 3},
    {"host", OF(host), CELL_CHARS, .checksum_since = 3},
    {"started_at", OF(started_at), CELL_CHARS, .checksum_since = 3},
    {"missed", OF(missed), CELL_COUNT, .checksum_since = 3},
    {"wasted_trips", OF(wasted_trips), CELL_COUNT, .checksum_since = 3},
    {"wait_score", OF(wait_score), CELL_REAL, .checksum_since = 3},
    {"pay", OF(pay), CELL_REAL, .checksum_since = 4},
    {"cost", OF(cost), CELL_REAL, .checksum_since = 4},
    {"refused", OF(refused), CELL_REAL, .checksum_since = 4},
    {"gini", OF(gini), CELL_REAL, .checksum_since = 4},
    {0},
};

static const Cell label_cells[] = {
    {"uid", MEMBER(Labels, uid), .type = CELL_STRING},
    {"study", MEMBER(Labels, study), CELL_STRING, .optional = true},
    {0},
};

void summary_store(Database *database, RunId id, int64_t instance_id, const RunRecord *record,
                   const Labels *labels, const Checksums *checksums) {
    Statement insert = cells_statement(
        database, summary_cells,
        "INSERT INTO run (run_id, instance_id, has_plan, instance_hash, checksum, checksum_format, "
        "uid, study, {settings}, @) VALUES (?, ?, ?, ?, ?, ?, ?, ?, {?.settings}, #)");
    const Setup setup = {.run = record->summary.settings};
    sql_bind_int(&insert, id);
    sql_bind_int(&insert, instance_id);
    sql_bind_int(&insert, record->plan.m > 0);
    sql_bind_hash(&insert, checksums->instance_hash);
    sql_bind_hash(&insert, checksums->checksum);
    sql_bind_int(&insert, checksums->format);
    cells_bind(&insert, label_cells, labels);
    cells_bind_settings(&insert, columns_settings, &setup);
    cells_bind(&insert, summary_cells, &record->summary);
    sql_run(&insert);
}

void summary_load(Database *database, RunId id, Setup *setup, RunSummary *summary) {
    Statement row = cells_statement(database, summary_cells,
                                    "SELECT {chosen}, {settings}, @ FROM run JOIN instance USING "
                                    "(instance_id) WHERE run_id = ?");
    sql_bind_int(&row, id);
    *setup = (Setup){.cities = "", .instance.depot = ""};
    if (!sql_next(&row)) {
        sql_refuse(database, ERROR_USER, "the database is corrupt: a run's cities are missing");
        return;
    }
    cells_read_settings(&row, columns_chosen, setup);
    cells_read_settings(&row, columns_settings, setup);
    summary->settings = setup->run;
    if (!cells_read(&row, summary_cells, NULL, summary)) {
        sql_refuse(database, ERROR_USER, "the database is corrupt: run %lld is damaged",
                   (long long)id);
    }
}

/* Neutral values are left out, so a setting of a later format changes no earlier run's sum. */
uint64_t summary_hash(uint64_t hash, const RunSummary *summary, int format) {
    const Setup setup = {.run = summary->settings};
    const Setup neutral = setup_neutral();
    hash = cells_hash(hash, summary_cells, summary, format);
    FOR_EACH_SETTING(setting) {
        bool is_covered = format >= 3
                              ? columns_settings(setting)
                              : setting_identifies(setting) && setting->type != TYPE_MECHANISM;
        if (is_covered && setting_compare(setting, &setup, &neutral) != 0) {
            hash = field_hash(hash_text(hash, setting->name), setting_stored(setting, &setup));
        }
    }
    return hash;
}

uint64_t summary_hash_labels(const Labels *labels) {
    return cells_hash(HASH_START, label_cells, labels, 0);
}
