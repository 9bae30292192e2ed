#include <inttypes.h>
#include <math.h>

#include "sim/base/decimal.h"
#include "sim/cli/filter.h"
#include "sim/view/wording.h"
#include "store/query.h"

static void add_fact(Table *table, const char *name, const char *value) {
    table_text(table, name);
    table_text(table, value);
}

static void add_settings(Table *table, const Settings *settings, const Instance *instance) {
    add_fact(table, "mechanism", settings->mechanism);
    table_text(table, "cities");
    table_cell(table, "%s, n = %d, m = %d, instance %d", instance->source, instance->n, instance->m,
               instance->number);
    add_fact(table, "depot", instance->cities[DEPOT].name);
    table_text(table, "distance");
    table_cell(table, "%s (%s)", distance_rule_names[instance->distance_rule],
               metric_names[instance->metric]);
    add_fact(table, "models", family_names[settings->models]);
    add_fact(table, "clock", solver_clock_names[settings->clock]);
    add_fact(table, "limit", duration_format(settings->limit).text);
    add_fact(table, "latency", duration_format(settings->latency).text);
    add_fact(table, "ca-speed", decimal_exact(settings->ca_speed).text);
    add_fact(table, "agent-speed", decimal_exact(settings->agent_speed).text);
    add_fact(table, "memory", memory_rule_names[settings->memory]);
    add_fact(table, "bids", settings_bids_text(settings->bids).text);
    add_fact(table, "log", log_level_names[settings->log]);
    add_fact(table, "repeat", decimal_exact(settings->repeat).text);
}

static void add_outcome(Table *table, const RunSummary *summary, double ratio) {
    table_text(table, "status");
    table_cell(table, "%s%s%s", run_status_names[summary->status],
               summary->reason[0] != '\0' ? ": " : "", summary->reason);
    add_fact(table, "total", table_length_text(summary->total_length).text);
    if (!isnan(ratio)) {
        table_text(table, "ratio");
        table_number(table, ratio, 3);
    }
    if (isfinite(summary->bound)) {
        add_fact(table, "bound", table_length_text(summary->bound).text);
    }
    add_fact(table, "longest route", table_length_text(summary->longest_route).text);
    add_fact(table, "virtual time", duration_format(summary->virtual_time).text);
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

static void print_facts(RunId id, const RunSummary *summary, const Instance *instance,
                        double ratio) {
    Table table = {0};
    table_column(&table, "", ALIGN_LEFT);
    table_column(&table, "", ALIGN_LEFT);
    table_text(&table, "run");
    table_cell(&table, "%" PRId64, id);
    add_settings(&table, &summary->settings, instance);
    add_outcome(&table, summary, ratio);
    table_print(&table, stdout);
    table_free(&table);
}

static void add_agent(Table *table, const Instance *instance, int agent) {
    Buffer name = {0};
    wording_named_agent(&name, instance, agent);
    table_text(table, buffer_text(&name));
    buffer_free(&name);
}

static void print_routes(const Plan *plan, const Instance *instance) {
    Table table = {0};
    table_column(&table, "agent", ALIGN_LEFT);
    table_column(&table, "cities", ALIGN_RIGHT);
    table_column(&table, "length", ALIGN_RIGHT);
    table_column(&table, "route, by the cities' names", ALIGN_LEFT);
    for (int s = 0; s < plan->m; s++) {
        const Ints *route = &plan->routes[s];
        Buffer names = {0};
        for (int i = 0; i < route->count; i++) {
            buffer_printf(&names, "%s%s", i > 0 ? ", " : "",
                          instance->cities[route->items[i]].name);
        }
        add_agent(&table, instance, s);
        table_cell(&table, "%d", route->count);
        table_length(&table, route_length(instance, route->items, route->count));
        table_text(&table, buffer_text(&names));
        buffer_free(&names);
    }
    table_print(&table, stdout);
    table_free(&table);
}

static void print_agents(const RunRecord *record, const Instance *instance) {
    Table table = {0};
    table_column(&table, "agent", ALIGN_LEFT);
    table_column(&table, "solves", ALIGN_RIGHT);
    table_column(&table, "solver time", ALIGN_RIGHT);
    table_column(&table, "busy", ALIGN_RIGHT);
    table_column(&table, "messages", ALIGN_RIGHT);
    Duration whole = record->summary.virtual_time;
    for (int agent = CENTRAL_AUTHORITY; agent < record->plan.m; agent++) {
        const AgentTotals *totals = &record->agents[agent - CENTRAL_AUTHORITY];
        if (agent == CENTRAL_AUTHORITY && totals->solves == 0 && totals->messages == 0) {
            continue;
        }
        add_agent(&table, instance, agent);
        table_cell(&table, "%d", totals->solves);
        table_text(&table, duration_format(totals->solver_time).text);
        table_cell(&table, "%.0f%%",
                   whole > 0 ? 100 * (double)totals->solver_time / (double)whole : 0);
        table_cell(&table, "%d", totals->messages);
    }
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
    Instance *instance = NULL;
    RunRecord record;
    if (!query_run(database, sql, &(RowSink){note_ratio, &ratio}, error) ||
        !database_load_run(database, id, &instance, &record, error)) {
        return false;
    }
    print_facts(id, &record.summary, instance, ratio);
    if (record.plan.m > 0) {
        putchar('\n');
        print_routes(&record.plan, instance);
        putchar('\n');
        print_agents(&record, instance);
    }
    record_free(&record);
    instance_free(instance);
    return true;
}

static bool show_json(Database *database, RunId id, Error *error) {
    Buffer line = {0};
    bool done = database_run_json(database, id, &line, error);
    fputs(done ? buffer_text(&line) : "", stdout);
    buffer_free(&line);
    return done;
}

static bool show(const Arguments *arguments, Error *error) {
    Database *database = database_open(arguments_database(arguments), DATABASE_READ, error);
    RunId id = 0;
    bool done =
        database != NULL && database_find_run(database, arguments->operands[0], &id, error) &&
        (arguments_get(arguments, "json") != NULL ? show_json : show_text)(database, id, error);
    database_close(database);
    return done;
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
