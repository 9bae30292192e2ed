#include <inttypes.h>
#include <math.h>

#include "mech/live/terms.h"
#include "sim/base/decimal.h"
#include "sim/cli/filter.h"
#include "sim/view/run/itinerary.h"
#include "sim/view/table.h"
#include "sim/view/wording.h"
#include "store/query.h"
#include "store/settings.h"

static void add_fact(Table *table, const char *name, const char *value) {
    table_text(table, name);
    table_text(table, value);
}

static void add_settings(Table *table, const Settings *settings, const Instance *instance) {
    const Setup setup = setup_of(instance, settings);
    add_fact(table, "mechanism", settings->mechanism);
    FOR_EACH_SETTING(setting) {
        SettingText room;
        if (setting_applies(setting, &setup) && setting->role != ROLE_COMPETITOR) {
            add_fact(table, setting->name, setting_text(setting, &setup, &room));
        }
    }
    if (instance->each_value != NULL) {
        add_fact(table, instance->each, instance->each_value);
    }
    add_fact(table, "metric", metric_names[instance->metric]);
}

static void add_books(Table *table, const RunSummary *summary) {
    add_fact(table, "social cost", wording_seconds(summary_social_cost(summary)).text);
    table_text(table, "pay an order");
    table_number(table, summary->pay, 2);
    table_text(table, "cost an order");
    table_number(table, summary->cost, 2);
    table_text(table, "refused");
    table_cell(table, isnan(summary->refused) ? "-" : "%.1f%%", 100 * summary->refused);
    table_text(table, "gini");
    table_number(table, summary->gini, 3);
}

static void add_outcome(Table *table, const Instance *instance, const RunRecord *record,
                        double ratio) {
    const RunSummary *summary = &record->summary;
    table_text(table, "status");
    table_cell(table, "%s%s%s", run_status_names[summary->status],
               summary->reason[0] != '\0' ? ": " : "", summary->reason);
    add_fact(table, "total", wording_length(instance, summary->total_length).text);
    if (!isnan(ratio)) {
        table_text(table, "ratio");
        table_number(table, ratio, 3);
    }
    if (isfinite(summary->bound)) {
        add_fact(table, "bound", wording_length(instance, summary->bound).text);
    }
    add_fact(table, "longest route", wording_length(instance, summary->longest_route).text);
    if (instance->day.kind != DAY_NONE) {
        add_fact(table, "mean wait", wording_seconds(summary->mean_wait).text);
        add_fact(table, "decile9 wait", wording_seconds(summary->decile9_wait).text);
    }
    if (summary_is_live(summary)) {
        add_fact(table, "score", wording_seconds(summary_score(summary, true)).text);
        add_fact(table, "missed", decimal_exact(summary->missed).text);
        table_text(table, "late");
        table_cell(table, "%.1f%%", 100 * live_late_share(record, instance));
        add_fact(table, "wasted trips", decimal_exact(summary->wasted_trips).text);
    } else if (instance->day.kind != DAY_NONE) {
        add_fact(table, "negotiations", decimal_exact(summary->negotiations).text);
    }
    if (!isnan(summary->pay)) {
        add_books(table, summary);
    }
    add_fact(table, "virtual time", wording_time(summary->virtual_time).text);
    add_fact(table, "solver time", duration_format(summary->solver_time).text);
    add_fact(table, "rounds", decimal_exact(summary->rounds).text);
    add_fact(table, "messages", decimal_exact(summary->messages).text);
    add_fact(table, "events", decimal_exact(summary->events).text);
    table_text(table, "fingerprint");
    table_cell(table, "%016" PRIx64, summary->fingerprint);
    table_text(table, "started");
    table_cell(table, "%s on %s", summary->started_at, summary->host);
    table_text(table, "versions");
    table_cell(table, "sim %s, GLPK %s, revision %d of the mechanism", summary->sim_version,
               summary->glpk_version, summary->revision);
}

static void print_facts(RunId id, const RunRecord *record, const Instance *instance, double ratio) {
    Table table = {0};
    table_column(&table, "", ALIGN_LEFT);
    table_column(&table, "", ALIGN_LEFT);
    table_text(&table, "run");
    table_cell(&table, "%" PRId64, id);
    add_settings(&table, &record->summary.settings, instance);
    add_outcome(&table, instance, record, ratio);
    table_print(&table, stdout);
    table_free(&table);
}

static bool note_ratio(void *ratio, const Row *row) {
    if (row->fields != NULL && row->fields[0].kind == FIELD_REAL) {
        *(double *)ratio = row->fields[0].real;
    }
    return true;
}

static bool show_text(Database *database, RunId id, Error *error) {
    char sql[80];
    snprintf(sql, sizeof sql, "SELECT ratio FROM ratios WHERE run_id = %" PRId64, id);
    double ratio = NAN;
    StoredRun run = {0};
    bool loaded = query_run(database, sql, &(RowSink){note_ratio, &ratio}, error) &&
                  database_load(database, id, LOG_SUMMARY, &run, error);
    if (loaded) {
        print_facts(id, &run.record, run.instance, ratio);
    }
    if (loaded && run.record.plan.m > 0) {
        itinerary_print(run.instance, &run.record, stdout);
    }
    stored_free(&run);
    return loaded;
}

static bool show(const Arguments *arguments, Error *error) {
    CLOSED Database *database = database_open(arguments_database(arguments), DATABASE_READ, error);
    RunId id = 0;
    return database != NULL && database_find_run(database, arguments->operands[0], &id, error) &&
           (arguments_get(arguments, "json") != NULL ? database_print_run : show_text)(database, id,
                                                                                       error);
}

static const Option options[] = {DATABASE_OPTION, JSON_OPTION, {0}};

const Command command_show = {
    .name = "show",
    .operands = "RUN",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Show one run's settings, routes and time per agent",
    .options = options,
    .examples = "  sim show last\n"
                "  sim show 12 --json\n",
    .run = show,
};
