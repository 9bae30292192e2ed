/* `make bench-database`: what the log costs in bytes and in CPU time, and how fast a large
 * database answers. Prints Markdown. Usage: database SCRATCH.db [log | queries] */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "mech/run/catalogue.h"
#include "mech/run/run.h"
#include "sim/base/alloc.h"
#include "sim/base/random.h"
#include "sim/view/report/report.h"
#include "solvers/problem/generate.h"
#include "store/query.h"
#include "store/settings.h"
#include "tests/support/planners.h"

enum { LOGGED_RUNS = 5, MANY_RUNS = 100000, SEEDS = 130 };

static double seconds_on(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static double cpu_seconds(void) {
    return seconds_on(CLOCK_PROCESS_CPUTIME_ID);
}

static void check(bool done, const Error *error) {
    if (!done) {
        fprintf(stderr, "database: %s\n", error->message);
        exit(1);
    }
}

static Database *open_database(const char *path, DatabaseMode mode) {
    Error error;
    Database *database = database_open(path, mode, &error);
    check(database != NULL, &error);
    return database;
}

static void store(Database *database, const Instance *instance, const RunRecord *record) {
    Error error;
    RunId id;
    check(database_store_run(database, instance, record, NULL, false, &id, &error), &error);
}

static RunRecord run(const char *mechanism, const Instance *instance, LogLevel log) {
    Settings settings = setup_default().run;
    snprintf(settings.mechanism, sizeof settings.mechanism, "%s", mechanism);
    settings.log = log;
    return run_afresh(&settings, instance, NULL);
}

static double file_size(const char *path) {
    struct stat file;
    return stat(path, &file) == 0 ? (double)file.st_size : 0;
}

/* The size counts the whole file, and the database's time includes closing it. */
static void measure_log(const char *path, const char *mechanism, int n) {
    unlink(path);
    Database *database = open_database(path, DATABASE_WRITE);
    double running = 0;
    double solving = 0;
    double storing = 0;
    double events = 0;
    for (int seed = 0; seed < LOGGED_RUNS; seed++) {
        Instance *instance = generate_instance(GENERATOR_POLAR, n, 9, seed);
        double start = cpu_seconds();
        RunRecord record = run(mechanism, instance, LOG_FULL);
        double ran = cpu_seconds();
        store(database, instance, &record);
        storing += cpu_seconds() - ran;
        running += ran - start;
        solving += duration_seconds(record.summary.solver_cpu);
        events += record.summary.events;
        record_free(&record);
        instance_free(instance);
    }
    double start = cpu_seconds();
    database_close(database);
    storing += cpu_seconds() - start;
    double whole = running + storing;
    printf("| `%s` | %d | %.0f | %.0f | %.0f ms | %.1f %% | %.1f %% |\n", mechanism, n,
           events / LOGGED_RUNS, file_size(path) / events, 1000 * whole / LOGGED_RUNS,
           100 * (running - solving) / whole, 100 * storing / whole);
    fflush(stdout);
}

static void bench_log(const char *path) {
    static const char *const protocols[] = {"auction_b", "cnp_b", "p2p_b"};
    static const int sizes[] = {55, 121};
    printf("Means over %d polar instances with m = 9 and `--log full`.\n\n"
           "| Mechanism | n | Events | Bytes an event | CPU time | Kernel and trace | Database |\n"
           "|---|--:|--:|--:|--:|--:|--:|\n",
           LOGGED_RUNS);
    for (int s = 0; s < COUNT_OF(sizes); s++) {
        for (int p = 0; p < COUNT_OF(protocols); p++) {
            measure_log(path, protocols[p], sizes[s]);
        }
    }
}

/* One real run, stored under every mechanism, seed and many latencies with random totals. */
static void fill(Database *database) {
    Instance *first = generate_instance(GENERATOR_POLAR, 10, 3, 0);
    RunRecord record = run("cnp_b", first, LOG_SUMMARY);
    Settings *settings = &record.summary.settings;
    Random random = {1};
    for (int i = 0; i < MANY_RUNS; i++) {
        int cell = i / planner_count();
        Instance *instance = generate_instance(GENERATOR_POLAR, 10, 3, cell % SEEDS);
        snprintf(settings->mechanism, sizeof settings->mechanism, "%s",
                 mechanism_at(i % planner_count())->name);
        settings->latency = cell / SEEDS * MILLISECOND;
        record.summary.total_length = 1000 + 1000 * random_unit(&random);
        store(database, instance, &record);
        instance_free(instance);
    }
    record_free(&record);
    instance_free(first);
}

static bool count_row(void *count, const Row *row) {
    *(int *)count += row->fields != NULL;
    return true;
}

static void time_query(const char *path, const char *sql) {
    double start = seconds_on(CLOCK_MONOTONIC);
    Database *database = open_database(path, DATABASE_READ);
    Error error;
    int rows = 0;
    check(query_run(database, sql, &(RowSink){count_row, &rows}, &error), &error);
    database_close(database);
    printf("| `%s` (%d rows) | %.2f s |\n", sql, rows, seconds_on(CLOCK_MONOTONIC) - start);
}

static void time_report(const char *path) {
    double start = seconds_on(CLOCK_MONOTONIC);
    Database *database = open_database(path, DATABASE_READ);
    Error error;
    Report report;
    const ReportRequest request = {.database_path = path, .condition = {.bytes = "1", .length = 1}};
    check(report_build(database, &request, &report, &error), &error);
    database_close(database);
    printf("| `sim report` (%d groups) | %.2f s |\n", report.groups.count,
           seconds_on(CLOCK_MONOTONIC) - start);
    report_free(&report);
}

static void bench_queries(const char *path) {
    printf("%d made-up runs with `--log summary`.\n\n| Work | Real time |\n|---|--:|\n", MANY_RUNS);
    unlink(path);
    double start = seconds_on(CLOCK_MONOTONIC);
    Database *database = open_database(path, DATABASE_WRITE);
    fill(database);
    database_close(database);
    printf("| Storing them, a transaction each (%.0f MB) | %.2f s |\n", file_size(path) / 1e6,
           seconds_on(CLOCK_MONOTONIC) - start);
    time_query(path, "SELECT * FROM ratios");
    time_query(path, "SELECT * FROM quantiles");
    time_report(path);
}

int main(int argc, char **argv) {
    if (argc < 2 || file_size(argv[1]) > 0) {
        fputs("usage: database SCRATCH.db [log | queries], where SCRATCH.db is new\n", stderr);
        return 2;
    }
    if (argc < 3 || strcmp(argv[2], "log") == 0) {
        bench_log(argv[1]);
        putchar('\n');
    }
    if (argc < 3 || strcmp(argv[2], "queries") == 0) {
        bench_queries(argv[1]);
    }
    unlink(argv[1]);
    return 0;
}
