/* `sim run`: several mechanisms on one instance, side by side. */
#include <string.h>

#include "mech/live/terms.h"
#include "mech/run/catalogue.h"
#include "sim/base/alloc.h"
#include "sim/cli/study_options.h"
#include "sim/study/run_meter.h"
#include "sim/study/sweep.h"
#include "sim/view/run/comparison.h"
#include "sim/view/wording.h"

/* GLPK cannot be interrupted at every point, and the user is waiting for the plan. */
#define GRACE (30 * SECOND)

typedef struct {
    Grid *grid;
    Database *database;
    bool json;
    RunMeter meter;
    int started;
    int failed;
    LIST_OF(ComparedRun) rows;
} Comparison;

static bool next_run(void *context, int *number, Error *error) {
    (void)error;
    Comparison *comparison = context;
    *number = comparison->started < grid_count(comparison->grid) ? comparison->started++ : NO_RUN;
    return true;
}

static void note_imbalance(const Instance *instance, const RunRecord *record) {
    const Settings *settings = &record->summary.settings;
    if (strcmp(settings->mechanism, REFERENCE_MECHANISM) != 0 || instance->m <= 2 ||
        settings->objective != OBJECTIVE_TOTAL || !run_status_counts(record->summary.status)) {
        return;
    }
    for (int s = 0; s < record->plan.m; s++) {
        if (2 * record->plan.routes[s].count > instance->n - 1) {
            meter_say("the least total puts %d of the %d cities on one route; for balanced routes, "
                      "give --objective longest",
                      record->plan.routes[s].count, instance->n - 1);
        }
    }
}

static bool store_run(void *context, const GridRun *run, const RunRecord *record, Error *error) {
    Comparison *comparison = context;
    ComparedRun row = {.summary = record->summary, .late = live_late_share(record, run->instance)};
    meter_clear(&comparison->meter.meter);
    if (!database_store_run(comparison->database, run->instance, record, NULL, false, &row.id,
                            error)) {
        return false;
    }
    APPEND(&comparison->rows, row);
    if (row.summary.status == RUN_FAILED) {
        comparison->failed++;
        meter_say("%s failed: %s", run->settings.mechanism, row.summary.reason);
    }
    note_imbalance(run->instance, record);
    return !comparison->json || sweep_print_json(comparison->database, row.id, error);
}

static void show_progress(void *context, const RunningRun *running) {
    Comparison *comparison = context;
    run_meter_show(&comparison->meter, comparison->grid, running);
}

static bool compare(const Arguments *arguments, Grid *grid, Duration watchdog, Error *error) {
    GridRun run = {0};
    bool sound = true;
    for (int number = 0; sound && number < grid_count(grid); number++) {
        sound = grid_run(grid, number, &run, error);
    }
    study_options_tell_notes(grid);
    if (!sound) {
        return false;
    }
    Comparison comparison = {.grid = grid, .meter = {.meter = meter_new()}};
    comparison.json = arguments_get(arguments, "json") != NULL;
    if (comparison.json && arguments_get(arguments, "cities") != NULL) {
        OWNED Buffer reading = {0};
        wording_reading(&reading, run.instance);
        meter_say("%s", reading.bytes);
    }
    comparison.database = database_open(arguments_database(arguments), DATABASE_WRITE, error);
    if (comparison.database == NULL) {
        return false;
    }
    /* One at a time, so that no run disturbs another's measured times. */
    const PoolOptions options = {.jobs = 1, .watchdog = watchdog, .grace = GRACE};
    const PoolClient client = {next_run, store_run, show_progress, &comparison,
                               &comparison.meter.meter};
    bool ended = pool_run(grid, &options, &client, error);
    meter_clear(&comparison.meter.meter);
    if (!comparison.json && comparison.rows.count > 0 && grid_run(grid, 0, &run, error)) {
        comparison_print(run.instance, comparison.rows.items, comparison.rows.count, stdout);
    }
    database_close(comparison.database);
    free(comparison.rows.items);
    return ended &&
           (comparison.failed == 0 ||
            SYSTEM_ERROR(error, "%d of %d runs failed", comparison.failed, comparison.rows.count));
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
                "  sim run --cities round.csv --objective longest\n"
                "  sim run --day 8h -n 101 --service 5m --mech centr_b,pair_b\n"
                "  sim run --cities ch130.tsp -n 55 -m 9\n"
                "  sim run --mech centr_b,p2p_b --latency 20ms --limit 2s --clock work --json\n",
    .run = run_command,
};
