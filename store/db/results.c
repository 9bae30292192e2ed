#include "store/results.h"

#include <math.h>
#include <string.h>

#include "mech/run/catalogue.h"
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

static void read_result(Statement *row, Result *result) {
    result->source = alloc_string(sql_text(row));
    result->depot = alloc_string(sql_text(row));
    result->n = sql_int(row);
    result->m = sql_int(row);
    result->number = sql_int(row);
    result->distance_rule = (DistanceRule)sql_choice(row, distance_rule_names);
    result->instance_hash = sql_hash(row);
    summary_read(row, &result->record.summary);
    if (!summary_is_length(result->record.summary.total_length) || result->m < 1 ||
        result->n <= result->m) {
        sql_refuse(row->database, ERROR_USER, "the database is corrupt: run %lld is damaged",
                   (long long)result->id);
    }
}

static void load_counted(Database *database, const Chosen *chosen, Results *results) {
    Statement rows = sql_statement(
        database, "SELECT run_id, mechanism, source, depot, n, m, number, distance, "
                  "instance_hash, " SUMMARY_COLUMNS " FROM run JOIN instance USING (instance_id) "
                  "WHERE run_id IN (SELECT run_id FROM counted_runs) ORDER BY run_id");
    results->superseded = chosen->count;
    for (int next = 0; sql_next(&rows);) {
        Result result = {.id = sql_int64(&rows)};
        while (next < chosen->count && chosen->items[next] < result.id) {
            next++;
        }
        result.chosen = next < chosen->count && chosen->items[next] == result.id;
        results->superseded -= result.chosen;
        if (strcmp(sql_text(&rows), REFERENCE_MECHANISM) == 0 || result.chosen) {
            read_result(&rows, &result);
            APPEND(results, result);
        }
    }
}

bool results_load(Database *database, const char *condition, Results *results, Error *error) {
    *results = (Results){0};
    Chosen chosen = {0};
    Buffer sql = {0};
    buffer_printf(&sql,
                  "SELECT run_id, status IN ('finished', 'limit') FROM runs WHERE %s "
                  "ORDER BY run_id",
                  condition);
    bool loaded = query_run(database, buffer_text(&sql), &(RowSink){note_chosen, &chosen}, error);
    if (loaded) {
        results->unfinished = chosen.unfinished;
        load_counted(database, &chosen, results);
        loaded = sql_settle(database, error);
    }
    buffer_free(&sql);
    free(chosen.items);
    return loaded;
}

void results_free(Results *results) {
    for (int i = 0; i < results->count; i++) {
        free(results->items[i].source);
        free(results->items[i].depot);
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

double result_total_at(const Result *result, Duration time) {
    const RunRecord *record = &result->record;
    if (time >= record->summary.settings.limit) {
        return record->summary.total_length;
    }
    double total = NAN;
    for (int i = 0; i < record->progress.count && record->progress.items[i].time <= time; i++) {
        total = record->progress.items[i].total;
    }
    return total;
}
