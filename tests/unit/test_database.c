/* What goes into a database comes out the same, bit for bit, and a failure leaves it as it was. */
#include "tests/support/unit.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "mech/run/catalogue.h"
#include "mech/run/run.h"
#include "sim/base/alloc.h"
#include "solvers/problem/generate.h"
#include "store/db/packing.h"
#include "store/db/sql.h"
#include "store/settings.h"
#include "tests/support/planners.h"

typedef struct {
    char path[64];
    Database *database;
} Scratch;

static int set_up(void **state) {
    Scratch *scratch = NEW(Scratch);
    snprintf(scratch->path, sizeof scratch->path, "/tmp/mtsp-test-XXXXXX");
    close(mkstemp(scratch->path));
    Error error;
    scratch->database = database_open(scratch->path, DATABASE_WRITE, &error);
    *state = scratch;
    return scratch->database == NULL;
}

static int tear_down(void **state) {
    Scratch *scratch = *state;
    database_close(scratch->database);
    unlink(scratch->path);
    free(scratch);
    return 0;
}

/* NaNs are all alike, since SQLite keeps none. */
static void assert_same_real(double a, double b) {
    if (!isnan(a) || !isnan(b)) {
        assert_memory_equal(&a, &b, sizeof a);
    }
}

static void assert_same_instance(const Instance *a, const Instance *b) {
    assert_true(a->n == b->n && a->m == b->m && a->metric == b->metric && a->number == b->number);
    assert_true(a->has_positions == b->has_positions && a->symmetric == b->symmetric);
    assert_true(a->starts == b->starts && a->ends == b->ends && a->pickups == b->pickups);
    assert_true(a->day.kind == b->day.kind && a->day.span == b->day.span);
    assert_int_equal(a->shifts == NULL, b->shifts == NULL);
    for (int s = 0; a->shifts != NULL && b->shifts != NULL && s < a->m; s++) {
        assert_memory_equal(&a->shifts[s], &b->shifts[s], offsetof(Shift, capacity) + sizeof(int));
    }
    assert_int_equal(a->distance_rule, b->distance_rule);
    assert_string_equal(a->source, b->source);
    for (int c = 0; c < a->n; c++) {
        assert_string_equal(a->cities[c].name, b->cities[c].name);
        assert_same_real(a->cities[c].x, b->cities[c].x);
        assert_same_real(a->cities[c].y, b->cities[c].y);
        assert_same_real(a->cities[c].z, b->cities[c].z);
        assert_int_equal(a->cities[c].first_owner, b->cities[c].first_owner);
        const City *first = &a->cities[c];
        const City *second = &b->cities[c];
        assert_true(first->placed == second->placed && first->is_start == second->is_start);
        assert_true(first->is_pickup == second->is_pickup && first->pickup == second->pickup);
        assert_true(first->ready == second->ready && first->service == second->service);
        for (int to = 0; to < a->n; to++) {
            assert_same_real(instance_distance(a, c, to), instance_distance(b, c, to));
        }
    }
}

static void assert_same_settings(const Settings *a, const Settings *b) {
    FOR_EACH_SETTING(setting) {
        assert_int_equal(setting_compare(setting, &(Setup){.run = *a}, &(Setup){.run = *b}), 0);
    }
}

static void assert_same_summary(const RunSummary *a, const RunSummary *b) {
    assert_same_settings(&a->settings, &b->settings);
    assert_true(a->revision == b->revision && a->status == b->status);
    assert_same_real(a->total_length, b->total_length);
    assert_same_real(a->longest_route, b->longest_route);
    assert_same_real(a->bound, b->bound);
    assert_same_real(a->mean_wait, b->mean_wait);
    assert_same_real(a->decile9_wait, b->decile9_wait);
    assert_same_real(a->wait_score, b->wait_score);
    assert_true(a->negotiations == b->negotiations && a->missed == b->missed);
    assert_int_equal(a->wasted_trips, b->wasted_trips);
    assert_true(a->virtual_time == b->virtual_time && a->solver_time == b->solver_time);
    assert_true(a->solver_cpu == b->solver_cpu && a->rounds == b->rounds);
    assert_true(a->messages == b->messages && a->events == b->events);
    assert_int_equal(a->fingerprint, b->fingerprint);
    assert_string_equal(a->reason, b->reason);
    assert_string_equal(a->sim_version, b->sim_version);
    assert_string_equal(a->glpk_version, b->glpk_version);
    assert_string_equal(a->host, b->host);
    assert_string_equal(a->started_at, b->started_at);
}

static void assert_same_solve(const Solve *a, const Solve *b) {
    assert_true(a->agent == b->agent && a->model == b->model && a->size == b->size);
    assert_true(a->start == b->start && a->end == b->end && a->status == b->status);
    assert_same_real(a->objective, b->objective);
    assert_true(a->answer.status == b->answer.status && a->answer.duration == b->answer.duration);
    assert_int_equal(a->answer.cpu, b->answer.cpu);
    assert_same_real(a->answer.bound, b->answer.bound);
    assert_string_equal(a->answer.failure != NULL ? a->answer.failure : "none",
                        b->answer.failure != NULL ? b->answer.failure : "none");
    assert_int_equal(a->answer.incumbents.count, b->answer.incumbents.count);
    for (int i = 0; i < a->answer.incumbents.count; i++) {
        const Incumbent *first = &a->answer.incumbents.items[i];
        const Incumbent *second = &b->answer.incumbents.items[i];
        assert_int_equal(first->found_at, second->found_at);
        assert_same_real(first->objective, second->objective);
        assert_true(ints_equal(&first->solution, &second->solution));
    }
}

static void assert_same_day(const RunRecord *a, const RunRecord *b) {
    assert_true(a->visits.count == b->visits.count && a->legs.count == b->legs.count);
    assert_true(a->negotiations.count == b->negotiations.count);
    assert_true(a->outages.count == b->outages.count);
    for (int i = 0; i < a->visits.count; i++) {
        assert_memory_equal(&a->visits.items[i], &b->visits.items[i], offsetof(Visit, missed) + 1);
    }
    for (int i = 0; i < a->negotiations.count; i++) {
        assert_memory_equal(&a->negotiations.items[i], &b->negotiations.items[i],
                            sizeof(Negotiation));
    }
    for (int i = 0; i < a->legs.count; i++) {
        assert_memory_equal(&a->legs.items[i], &b->legs.items[i], sizeof(Leg));
    }
    for (int i = 0; i < a->outages.count; i++) {
        const Outage *first = &a->outages.items[i];
        const Outage *second = &b->outages.items[i];
        assert_true(first->agent == second->agent && first->is_breakdown == second->is_breakdown);
        assert_true(first->start == second->start && first->end == second->end);
    }
}

static void assert_same_record(const RunRecord *a, const RunRecord *b) {
    assert_same_day(a, b);
    assert_string_equal(buffer_text(&a->declaration), buffer_text(&b->declaration));
    assert_string_equal(buffer_text(&a->asides), buffer_text(&b->asides));
    assert_same_summary(&a->summary, &b->summary);
    assert_int_equal(a->plan.m, b->plan.m);
    for (int s = 0; s < a->plan.m; s++) {
        assert_true(ints_equal(&a->plan.routes[s], &b->plan.routes[s]));
    }
    assert_int_equal(a->agents == NULL, b->agents == NULL);
    for (int i = 0; a->agents != NULL && b->agents != NULL && i <= a->plan.m; i++) {
        assert_memory_equal(&a->agents[i], &b->agents[i], sizeof *a->agents);
    }
    assert_int_equal(a->progress.count, b->progress.count);
    for (int i = 0; i < a->progress.count; i++) {
        assert_memory_equal(&a->progress.items[i], &b->progress.items[i], sizeof(ProgressPoint));
    }
    /* The loaded fingerprint is computed anew from every field of every event. */
    assert_int_equal(trace_kept(&a->trace), trace_kept(&b->trace));
    assert_true(a->trace.length == 0 || a->trace.fingerprint == b->trace.fingerprint);
    assert_int_equal(a->solves.count, b->solves.count);
    for (int i = 0; i < a->solves.count; i++) {
        Solve solves[] = {solve_log_get(&a->solves, i), solve_log_get(&b->solves, i)};
        assert_same_solve(&solves[0], &solves[1]);
        answer_free(&solves[0].answer);
        answer_free(&solves[1].answer);
    }
}

static RunId store(Database *database, const Instance *instance, const RunRecord *record) {
    Error error;
    RunId id = 0;
    assert_true(database_store_run(database, instance, record, NULL, false, &id, &error));
    return id;
}

/* Frees the record. */
static void round_trip(Database *database, const Instance *instance, RunRecord *record) {
    Error error;
    StoredRun loaded;
    RunId id = store(database, instance, record);
    assert_true(database_load(database, id, LOG_FULL, &loaded, &error));
    assert_same_instance(instance, loaded.instance);
    assert_same_record(record, &loaded.record);
    assert_true(stored_verify(&loaded, NULL, &error));
    stored_free(&loaded);
    record_free(record);
}

static Settings settings_for(const char *mechanism) {
    Settings settings = setup_default().run;
    snprintf(settings.mechanism, sizeof settings.mechanism, "%s", mechanism);
    settings.clock = SOLVER_CLOCK_WORK;
    return settings;
}

static void test_every_mechanism_round_trips(void **state) {
    Database *database = ((Scratch *)*state)->database;
    Instance *instance = generate_instance(GENERATOR_POLAR, 13, 3, 5);
    for (int i = 0; i < planner_count(); i++) {
        if (mechanism_at(i)->is_live) {
            continue;
        }
        Settings settings = settings_for(mechanism_at(i)->name);
        settings.latency = 7;
        settings.ca_speed = 0.1;
        RunRecord record = run_afresh(&settings, instance, NULL);
        assert_int_equal(record.summary.status, RUN_FINISHED);
        settings.limit = record.summary.virtual_time / 2;
        round_trip(database, instance, &record);
        record = run_afresh(&settings, instance, NULL);
        round_trip(database, instance, &record);
        settings.log = LOG_SUMMARY;
        record = run_afresh(&settings, instance, NULL);
        round_trip(database, instance, &record);
    }
    assert_int_equal(sql_number(database, "SELECT count(*) FROM instance"), 1);
    instance_free(instance);
}

static void test_every_day_round_trips(void **state) {
    Database *database = ((Scratch *)*state)->database;
    for (int i = 0; i < planner_count(); i++) {
        Setup setup = setup_default();
        setup.instance = (InstanceChoice){.n = 12, .m = 2, .starts = STARTS_OWN};
        setup.instance.day = (Day){DAY_DRAWN, 600 * SECOND};
        setup.run = settings_for(mechanism_at(i)->name);
        setup.run.service = 7 * SECOND;
        setup.run.effort = 0.5;
        if (mechanism_at(i)->is_live) {
            setup.instance.pickups = 2;
            setup.run.offline = 0.3;
            setup.run.mtbf = setup.run.patience = 900 * SECOND;
        }
        Error error;
        Instance *instance = instance_build(NULL, &setup.instance, &error);
        setup_resolve(&setup, instance);
        RunRecord record = run_afresh(&setup.run, instance, NULL);
        assert_true(record.visits.count > 0);
        round_trip(database, instance, &record);
        instance_free(instance);
    }
}

static void test_awkward_values_round_trip(void **state) {
    Database *database = ((Scratch *)*state)->database;
    Instance *instance = instance_new("it's \"odd\"; é.csv", 3, 1);
    instance->cities[1] = (City){.name = instance->cities[1].name,
                                 .pickup = NO_PICKUP,
                                 .size = 1,
                                 .x = -0.0,
                                 .y = 5e-324,
                                 .z = 1.7e308};
    instance->metric = METRIC_EXPLICIT;
    instance->symmetric = instance->has_positions = false;
    instance->matrix = NEW_ARRAY(double, 9);
    instance->matrix[1] = 0.1;
    instance->matrix[5] = 9007199254740993.0;
    Settings settings = settings_for("long gone");
    settings.limit = DURATION_MAX;
    settings.bids = 3;
    RunRecord record = record_new(&settings);
    record_fail(&record, "no 'memory'");
    record.summary.fingerprint = UINT64_MAX;
    record.summary.bound = -INFINITY;
    Solve solve = {.objective = -0.0, .status = ANSWER_FAILED};
    solve.answer = (Answer){.status = ANSWER_FAILED, .bound = INFINITY};
    solve.answer.failure = alloc_string("");
    APPEND(&solve.answer.incumbents, (Incumbent){.found_at = DURATION_MAX, .objective = -1e-300});
    ints_append(&solve.answer.incumbents.items[0].solution, (int[]){INT32_MIN, -1, INT32_MAX}, 3);
    solve_log_put(&record.solves, solve_log_open(&record.solves), &solve);
    answer_free(&solve.answer);
    round_trip(database, instance, &record);
    instance_free(instance);
}

static void test_instances_that_differ_only_in_names_are_both_kept(void **state) {
    Database *database = ((Scratch *)*state)->database;
    Instance *instance = generate_instance(GENERATOR_UNIFORM, 4, 2, 0);
    Settings settings = settings_for("norealloc");
    for (int i = 0; i < 2; i++) {
        instance->cities[2].name[0] = (char)('a' + i);
        RunRecord record = run_afresh(&settings, instance, NULL);
        round_trip(database, instance, &record);
    }
    assert_int_equal(sql_number(database, "SELECT count(DISTINCT instance_hash) FROM runs"), 1);
    instance_free(instance);
}

static bool has(Database *database, const Settings *settings, uint64_t hash) {
    Error error;
    bool stored = false;
    assert_true(database_has_run(database, settings, mechanism_find(settings->mechanism)->revision,
                                 NULL, hash, &stored, &error));
    return stored;
}

static void assert_each_setting_matters(Database *database, Settings settings, uint64_t hash) {
    static const char *const changes[][2] = {
        {"mech", "cnp_b"},      {"models", "paper"},      {"clock", "cpu"},  {"limit", "59s"},
        {"latency", "1ns"},     {"agent-speed", "2"},     {"ca-speed", "2"}, {"memory", "keep"},
        {"bids", "listed"},     {"objective", "longest"}, {"effort", "2"},   {"travel-speed", "7"},
        {"service", "1s"},      {"loading", "1s"},        {"capacity", "1"}, {"patience", "1h"},
        {"leg-rounding", "1s"}, {"driving-weight", "0"},  {"idle", "stay"},  {"loss", "1"},
        {"offline", "1"},       {"ca-offline", "1"},      {"spell", "1s"},   {"range", "1"},
        {"mtbf", "1s"},         {"heartbeat", "1s"},
    };
    for (int i = 0; i < COUNT_OF(changes); i++) {
        Setup other = {.run = settings};
        Error error;
        assert_true(setting_parse(setting_find(changes[i][0]), changes[i][1], &other, &error));
        assert_false(has(database, &other.run, hash));
    }
    settings.repeat++;
    assert_false(has(database, &settings, hash));
}

static void test_has_run(void **state) {
    Database *database = ((Scratch *)*state)->database;
    Instance *instance = generate_instance(GENERATOR_POLAR, 5, 2, 0);
    uint64_t hash = instance_hash(instance);
    const Settings full = settings_for("auction_b");
    Settings summary = full;
    summary.log = LOG_SUMMARY;
    RunRecord record = run_afresh(&summary, instance, NULL);

    record.summary.status = RUN_INTERRUPTED;
    store(database, instance, &record);
    record.summary.status = RUN_LIMIT;
    record.summary.revision--;
    store(database, instance, &record);
    assert_false(has(database, &summary, hash));

    record.summary.revision++;
    store(database, instance, &record);
    assert_true(has(database, &summary, hash));
    assert_false(has(database, &full, hash));
    assert_false(has(database, &summary, hash + 1));
    assert_each_setting_matters(database, summary, hash);

    sql_execute(database, "UPDATE run SET log = 'full'");
    assert_true(has(database, &summary, hash) && has(database, &full, hash));
    record_free(&record);
    instance_free(instance);
}

/* The room grows a page at a time, so the failure strikes in each part of the run in turn. */
static void test_a_full_disk_leaves_no_part_of_a_run(void **state) {
    Database *database = ((Scratch *)*state)->database;
    Instance *instance = generate_instance(GENERATOR_POLAR, 13, 3, 0);
    Settings settings = settings_for("auction_b");
    RunRecord record = run_afresh(&settings, instance, NULL);
    int64_t pages = sql_number(database, "PRAGMA page_count");
    int failures = 0;
    for (;; failures++) {
        char limit[64];
        snprintf(limit, sizeof limit, "PRAGMA max_page_count = %d", (int)pages + failures);
        sql_execute(database, limit);
        Error error;
        RunId id = 0;
        if (database_store_run(database, instance, &record, NULL, false, &id, &error)) {
            break;
        }
        assert_int_equal(error.kind, ERROR_SYSTEM);
        assert_non_null(strstr(error.message, "the disk is full"));
        assert_int_equal(sql_number(database,
                                    "SELECT (SELECT count(*) FROM run) + (SELECT count(*) "
                                    "FROM city) + (SELECT count(*) FROM event)"),
                         0);
    }
    assert_true(failures > 3);
    assert_int_equal(sql_number(database, "SELECT count(*) FROM events"), record.summary.events);
    record_free(&record);
    instance_free(instance);
}

/* These bytes are in users' files. */
static void test_the_layout_of_blobs(void **state) {
    (void)state;
    Buffer bytes = {0};
    pack_int(&bytes, -1);
    pack_int(&bytes, 150);
    pack_double(&bytes, 1.5);
    pack_int(&bytes, INT64_MIN);
    assert_memory_equal(bytes.bytes, "\x01\xac\x02\0\0\0\0\0\0\xf8\x3f", 11);
    Unpacker reader = {(const unsigned char *)bytes.bytes, bytes.length, false};
    assert_int_equal(unpack_int(&reader), -1);
    assert_int_equal(unpack_int(&reader), 150);
    assert_same_real(unpack_double(&reader), 1.5);
    assert_true(unpack_int(&reader) == INT64_MIN && !reader.damaged);
    assert_true(unpack_int(&reader) == 0 && reader.damaged);
    buffer_free(&bytes);
}

#define WITH_DATABASE(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        WITH_DATABASE(test_every_mechanism_round_trips),
        WITH_DATABASE(test_every_day_round_trips),
        WITH_DATABASE(test_awkward_values_round_trip),
        WITH_DATABASE(test_instances_that_differ_only_in_names_are_both_kept),
        WITH_DATABASE(test_has_run),
        WITH_DATABASE(test_a_full_disk_leaves_no_part_of_a_run),
        cmocka_unit_test(test_the_layout_of_blobs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
