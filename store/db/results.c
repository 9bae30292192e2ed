#include "store/results.h"

#include <math.h>

#include "sim/base/alloc.h"
#include "store/db/parts.h"
#include "store/query.h"

/* The columns that select_runs gives. */
enum { ID, INSTANCE_HASH, CHOSEN, COUNTS, ENDED, MISSED_SHARE, QUERIED, ORDERS, COLUMNS };

static bool note_run(void *context, const Row *row) {
    Results *results = context;
    const Field *fields = row->fields;
    if (fields == NULL || row->count != COLUMNS || fields[INSTANCE_HASH].kind != FIELD_TEXT) {
        return true;
    }
    bool chosen = fields[CHOSEN].kind == FIELD_INTEGER && fields[CHOSEN].integer != 0;
    if (fields[COUNTS].integer != 0) {
        APPEND(results,
               (Result){fields[ID].integer, chosen,
                        .instance_hash = strtoull(fields[INSTANCE_HASH].text, NULL, 16),
                        .missed_share = fields[MISSED_SHARE].real,
                        .queried = fields[QUERIED].kind == FIELD_REAL ? fields[QUERIED].real : NAN,
                        .orders = (int)fields[ORDERS].integer});
    } else if (chosen) {
        ++*(fields[ENDED].integer != 0 ? &results->superseded : &results->unfinished);
    }
    return true;
}

static bool is_stored_text(const Setting *setting) {
    return setting->type == TYPE_TEXT && setting->column != NULL;
}

static void read_result(Database *database, Result *result) {
    Setup *setup = &result->setup;
    summary_load(database, result->id, setup, &result->record.summary);
    FOR_EACH_SETTING(setting) {
        if (is_stored_text(setting)) {
            const Field copy = field_text(alloc_string(setting_stored(setting, setup).text));
            setting_restore(setting, &copy, setup);
        }
    }
    double total = result->record.summary.total_length;
    if (!isfinite(total) || total < 0 || setup->instance.m < 1) {
        sql_refuse(database, ERROR_USER, "the database is corrupt: run %lld is damaged",
                   (long long)result->id);
    }
}

/* A run that failed is missed only while no other with its settings has ended. */
static void select_runs(Buffer *sql, const char *condition, const char *value,
                        const char *const *baselines) {
    const char *ended = "status IN ('finished', 'settled', 'limit')";
    buffer_printf(sql,
                  "SELECT run_id, instance_hash, %s, run_id IN (SELECT run_id FROM counted_runs), "
                  "%s, (SELECT total(is_missed) / max(count(*), 1) FROM visit WHERE runs.missed > "
                  "0 AND run_id = runs.run_id), %s, (SELECT count(*) FROM visit WHERE %d AND "
                  "run_id = runs.run_id) "
                  "FROM runs WHERE (%s OR mechanism IN ",
                  condition, ended, *value != '\0' ? value : "NULL", *value != '\0', condition);
    query_add_strings(sql, baselines);
    buffer_printf(sql,
                  ") AND (%s OR NOT EXISTS (SELECT 1 FROM runs AS again WHERE %s AND instance_hash "
                  "= runs.instance_hash",
                  ended, ended);
    FOR_EACH_SETTING(setting) {
        if (setting_identifies(setting)) {
            buffer_printf(sql, " AND \"%s\" IS runs.\"%s\"", setting->column, setting->column);
        }
    }
    buffer_add(sql, ")) ORDER BY run_id");
}

bool results_load(Database *database, const char *condition, const char *value,
                  const char *const *baselines, Results *results, Error *error) {
    *results = (Results){0};
    OWNED Buffer sql = {0};
    select_runs(&sql, condition, value, baselines);
    bool found = query_run(database, sql.bytes, &(RowSink){note_run, results}, error);
    results->count = found ? results->count : 0;
    for (int i = 0; i < results->count; i++) {
        read_result(database, &results->items[i]);
    }
    return found && sql_settle(database, error);
}

void results_free(Results *results) {
    for (int i = 0; i < results->count; i++) {
        FOR_EACH_SETTING(setting) {
            if (is_stored_text(setting)) {
                free((char *)setting_stored(setting, &results->items[i].setup).text);
            }
        }
        record_free(&results->items[i].record);
    }
    free(results->items);
    *results = (Results){0};
}

bool result_is_live(const Result *result) {
    return !isnan(result->record.summary.wait_score);
}

bool result_load_progress(Database *database, Result *result, Error *error) {
    if (result->record.progress.count > 0) {
        return true;
    }
    outcome_load_progress(database, result->id, &result->record);
    return sql_settle(database, error);
}
