/* `sim run`: several mechanisms on one instance, side by side. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "mech/run/catalogue.h"
#include "sim/base/alloc.h"
#include "sim/base/text.h"
#include "sim/cli/study_options.h"
#include "sim/study/run_meter.h"
#include "sim/study/sweep.h"
#include "sim/view/table.h"

/* GLPK cannot be interrupted at every point, and the user is waiting for the plan. */
#define GRACE (30 * SECOND)

typedef struct {
    RunId id;
    RunSummary summary;
} Row;

typedef struct {
    Grid *grid;
    Database *database;
    bool json;
    RunMeter meter;
    int started;
    struct {
        Row *items;
        int count;
        int capacity;
    } rows;
} Comparison;

static bool next_run(void *context, int *number, Error *error) {
    (void)error;
    Comparison *comparison = context;
    *number = comparison->started < grid_count(comparison->grid) ? comparison->started++ : NO_RUN;
    return true;
}

static bool store_run(void *context, const GridRun *run, const RunRecord *record, Error *error) {
    Comparison *comparison = context;
    Row row = {.summary = record->summary};
    meter_clear(&comparison->meter.meter);
    if (!database_store_run(comparison->database, run->instance, record, NULL, &row.id, error)) {
        return false;
    }
    APPEND(&comparison->rows, row);
    if (row.summary.status == RUN_FAILED) {
        meter_say("%s failed: %s", run->settings.mechanism, row.summary.reason);
    }
    return !comparison->json || sweep_print_json(comparison->database, row.id, error);
}

static void show_progress(void *context, const RunningRun *running) {
    Comparison *comparison = context;
    run_meter_show(&comparison->meter, comparison->grid, running);
}

/* Only a run that ended by itself or at its limit is compared. */
static double comparable_total(const RunSummary *summary) {
    bool ended = summary->status == RUN_FINISHED || summary->status == RUN_LIMIT;
    return ended ? summary->total_length : NAN;
}

static double reference_total(const Comparison *comparison) {
    for (int i = 0; i < comparison->rows.count; i++) {
        const RunSummary *summary = &comparison->rows.items[i].summary;
        if (strcmp(summary->settings.mechanism, REFERENCE_MECHANISM) == 0) {
            return comparable_total(summary);
        }
    }
    return NAN;
}

static void add_row(Table *table, const Row *row, double reference) {
    const RunSummary *summary = &row->summary;
    table_cell(table, "%" PRId64, row->id);
    table_text(table, summary->settings.mechanism);
    table_length(table, summary->total_length);
    double total = comparable_total(summary);
    table_number(table, total == reference ? 1 : reference > 0 ? total / reference : NAN, 3);
    table_length(table, summary->longest_route);
    table_text(table, duration_format(summary->virtual_time).text);
    table_cell(table, "%d", summary->rounds);
    table_cell(table, "%d", summary->messages);
    table_text(table, run_status_names[summary->status]);
}

static void print_table(const Comparison *comparison, const GridRun *run) {
    char *source = text_printable(run->instance->source);
    printf("%s, instance %d: n = %d, m = %d; %s models, %s clock, limit %s\n\n", source,
           run->instance->number, run->instance->n, run->instance->m,
           family_names[run->settings.models], solver_clock_names[run->settings.clock],
           duration_format(run->settings.limit).text);
    free(source);

    static const char *const figures[] = {"total",        "ratio",  "longest route",
                                          "virtual time", "rounds", "messages"};
    Table table = {0};
    table_column(&table, "run", ALIGN_RIGHT);
    table_column(&table, "mechanism", ALIGN_LEFT);
    for (int i = 0; i < COUNT_OF(figures); i++) {
        table_column(&table, figures[i], ALIGN_RIGHT);
    }
    table_column(&table, "status", ALIGN_LEFT);
    for (int i = 0; i < comparison->rows.count; i++) {
        add_row(&table, &comparison->rows.items[i], reference_total(comparison));
    }
    table_print(&table, stdout);
    table_free(&table);
}

static bool none_failed(const Comparison *comparison, Error *error) {
    int failed = 0;
    for (int i = 0; i < comparison->rows.count; i++) {
        failed += comparison->rows.items[i].summary.status == RUN_FAILED;
    }
    return failed == 0 ||
           SYSTEM_ERROR(error, "%d of %d runs failed", failed, comparison->rows.count);
}

static bool compare(const Arguments *arguments, Grid *grid, Duration watchdog, Error *error) {
    GridRun run = {0};
    for (int number = grid_count(grid) - 1; number >= 0; number--) {
        if (!grid_run(grid, number, &run, error)) {
            return false;
        }
    }
    Comparison comparison = {.grid = grid, .meter = {.meter = meter_new()}};
    comparison.json = arguments_get(arguments, "json") != NULL;
    comparison.database = database_open(arguments_database(arguments), DATABASE_WRITE, error);
    if (comparison.database == NULL) {
        return false;
    }
    /* One at a time, so that no run disturbs another's measured times. */
    const PoolOptions options = {.jobs = 1, .watchdog = watchdog, .grace = GRACE};
    const PoolClient client = {next_run, store_run, show_progress, &comparison};
    bool ended = pool_run(grid, &options, &client, error);
    meter_clear(&comparison.meter.meter);
    if (!comparison.json && comparison.rows.count > 0 && grid_run(grid, 0, &run, error)) {
        print_table(&comparison, &run);
    }
    ended = ended && none_failed(&comparison, error);
    database_close(comparison.database);
    free(comparison.rows.items);
    return ended;
}

static bool run_command(const Arguments *arguments, Error *error) {
    if (arguments->operand_count > 0) {
        return USER_ERROR(error,
                          "unexpected argument '%s'; cities go with --cities, and a study file "
                          "with 'sim sweep'",
                          arguments->operands[0]);
    }
    Study study = {0};
    Choices choices;
    Grid *grid = study_options_read(arguments, false, &study, &choices, error);
    bool done = grid != NULL && compare(arguments, grid, choices.watchdog, error);
    grid_free(grid);
    study_free(&study);
    return done;
}

const Command command_run = {
    .name = "run",
    .operands = "",
    .most_operands = 1, /* to say where a file goes */
    .summary = "Run mechanisms on one instance, store the runs and compare them",
    .shared_options = study_options,
    .examples = "  sim run\n"
                "  sim run --cities ch130.tsp -n 55 -m 9\n"
                "  sim run --mech centr_b,p2p_b --latency 20ms --limit 2s --clock work --json\n",
    .run = run_command,
};
