#include "store/results.h"

#include "sim/base/alloc.h"
#include "store/db/parts.h"
#include "store/query.h"

typedef struct {
    RunId *items; /* rising */
    int count;
    int capacity;
    int unfinished;
} Chosen;

static bool note_chosen(void *context, const Row *row) {
    Chosen *chosen = context;
    if (row->fields != NULL && row->count == 2 && row->fields[1].integer != 0) {
        APPEND(chosen, row->fields[0].integer);
    } else if (row->fields != NULL) {
        chosen->unfinished++;
    }
    return true;
}

static void read_result(Database *database, Result *result) {
    Setup *setup = &result->setup;
    summary_load(database, result->id, setup, &result->record.summary);
    setup->cities = alloc_string(setup->cities);
    setup->instance.depot = alloc_string(setup->instance.depot);
    if (!summary_is_length(result->record.summary.total_length) || setup->instance.m < 1 ||
        setup->instance.n <= setup->instance.m) {
        sql_refuse(database, ERROR_USER, "the database is corrupt: run %lld is damaged",
                   (long long)result->id);
    }
}

static void load_counted(Database *database, const Chosen *chosen, const char *baseline,
                         Results *results) {
    Statement rows = sql_statement(
        database, "SELECT run_id, instance_hash, mechanism = ? FROM run WHERE run_id IN "
                  "(SELECT run_id FROM counted_runs) ORDER BY run_id");
    sql_bind_text(&rows, baseline != NULL ? baseline : "");
    results->superseded = chosen->count;
    for (int next = 0; sql_next(&rows);) {
        Result result = {.id = sql_int64(&rows)};
        result.instance_hash = sql_hash(&rows);
        while (next < chosen->count && chosen->items[next] < result.id) {
            next++;
        }
        result.chosen = next < chosen->count && chosen->items[next] == result.id;
        results->superseded -= result.chosen;
        if (sql_int(&rows) != 0 || result.chosen) {
            read_result(database, &result);
            APPEND(results, result);
        }
    }
}

/* A run that failed is missed only while no other with its settings has ended. */
static void select_chosen(Buffer *sql, const char *condition) {
    const char *ended = "status IN ('finished', 'settled', 'limit')";
    buffer_printf(sql,
                  "SELECT run_id, %s FROM runs WHERE %s AND (%s OR NOT EXISTS (SELECT 1 FROM runs "
                  "AS again WHERE %s AND instance_hash = runs.instance_hash",
                  ended, condition, ended, ended);
    FOR_EACH_SETTING(setting) {
        if (setting_identifies(setting)) {
            buffer_printf(sql, " AND \"%s\" IS runs.\"%s\"", setting->column, setting->column);
        }
    }
    buffer_add(sql, ")) ORDER BY run_id");
}

bool results_load(Database *database, const char *condition, const char *baseline, Results *results,
                  Error *error) {
    *results = (Results){0};
    Chosen chosen = {0};
    Buffer sql = {0};
    select_chosen(&sql, condition);
    bool loaded = query_run(database, buffer_text(&sql), &(RowSink){note_chosen, &chosen}, error);
    if (loaded) {
        results->unfinished = chosen.unfinished;
        load_counted(database, &chosen, baseline, results);
        loaded = sql_settle(database, error);
    }
    buffer_free(&sql);
    free(chosen.items);
    return loaded;
}

void results_free(Results *results) {
    for (int i = 0; i < results->count; i++) {
        free((char *)results->items[i].setup.cities);
        free((char *)results->items[i].setup.instance.depot);
        record_free(&results->items[i].record);
    }
    free(results->items);
    *results = (Results){0};
}

bool result_load_progress(Database *database, Result *result, Error *error) {
    if (result->record.progress.count > 0) {
        return true;
    }
    outcome_load_progress(database, result->id, &result->record);
    return sql_settle(database, error);
}
