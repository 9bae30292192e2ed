/* What holds of every run: seeded trials of all mechanisms, with random instances, durations,
 * latencies, limits and faults. The checks read the event log, as a user would. */
#include <jansson.h>
#include <stdio.h>
#include <string.h>

#include "mech/run/verify.h"
#include "sim/base/alloc.h"
#include "tests/support/trials.h"
#include "tests/support/unit.h"

#define ROUNDING 1e-12

static double length_of(const Trial *trial, const Ints *route) {
    return route_length(trial->instance, route->items, route->count);
}

static bool negotiates(const Trial *trial) {
    return (trial->mechanism->models & MODEL_BIT(MODEL_OFFER)) != 0;
}

static void check_new_route(const Trial *trial, Ints *route, const json_t *cities) {
    int count = route->count;
    int first = route->items[0];
    double length = length_of(trial, route);
    route->count = 0;
    for (size_t i = 0; i < json_array_size(cities); i++) {
        ints_push(route, (int)json_integer_value(json_array_get(cities, i)));
    }
    assert_true(trial->instance->starts == STARTS_DEPOT || route->items[0] == first);
    if (trial->mechanism->selfish) {
        assert_int_equal(route->count, count);
        assert_true(!negotiates(trial) || length_of(trial, route) <= length * (1 + ROUNDING));
    }
}

/* A clustering and a sale of all cities apply whatever they lead to. */
static bool starts_afresh(const Trial *trial) {
    return (trial->mechanism->models & (MODEL_BIT(MODEL_CLUSTER) | MODEL_BIT(MODEL_INSERT))) != 0;
}

static void check_change(const Trial *trial, const Event *event, const json_t *detail, Plan *plan) {
    Lengths before = plan_lengths(plan, trial->instance);
    const char *salesman = NULL;
    json_t *cities = NULL;
    json_object_foreach(json_object_get(detail, "routes"), salesman, cities) {
        check_new_route(trial, &plan->routes[strtol(salesman, NULL, 10)], cities);
    }
    Error error;
    assert_true(plan_check(plan, trial->instance, &error));
    double total = plan_lengths(plan, trial->instance).total;
    assert_near(json_number_value(json_object_get(detail, "total")), total, 1e-11 * total);
    bool is_no_worse =
        trial->settings.objective == OBJECTIVE_TOTAL
            ? total <= before.total
            : plan_lengths(plan, trial->instance).longest <= before.longest * (1 + 1e-9);
    assert_true(is_no_worse || starts_afresh(trial));
    assert_true(event->agent != NOBODY || total == before.total);
}

/* `solving` says who is in a call, the central authority first. */
static void check_event(const Trial *trial, const Trace *trace, const Event *event,
                        const json_t *detail, bool *solving) {
    if (event->kind == EVENT_RECEIVE || event->kind == EVENT_DEFER) {
        Event send = trace_head(trace, (int)json_integer_value(json_object_get(detail, "sent")));
        assert_true(send.kind == EVENT_SEND && send.peer == event->agent);
        assert_true(event->time >= send.time + trial->settings.latency);
    }
    if (event->kind != EVENT_DEFER && event->kind != EVENT_PLAN && event->kind != EVENT_END) {
        assert_int_equal(solving[event->agent + 1], event->kind == EVENT_SOLVED);
        solving[event->agent + 1] = event->kind == EVENT_SOLVE;
    }
    /* Only a call or a message's journey lets time pass between a cause and its effect. */
    if (event->cause != NO_CAUSE && event->kind != EVENT_END) {
        Event cause = trace_head(trace, event->cause);
        assert_true(cause.kind == EVENT_SOLVE ||
                    event->time ==
                        cause.time + (cause.kind == EVENT_SEND ? trial->settings.latency : 0));
    }
}

static void check_log(const Trial *trial, const RunRecord *record) {
    Plan plan = plan_endowment(trial->instance);
    bool solving[MOST_SALESMEN + 1] = {0};
    Duration time = 0;
    for (int seq = 0; seq < trace_kept(&record->trace); seq++) {
        Event event = trace_event(&record->trace, seq);
        json_t *detail = json_loads(event.detail, 0, NULL);
        assert_true(json_is_object(detail));
        assert_true(event.time >= time && event.cause < seq);
        time = event.time;
        check_event(trial, &record->trace, &event, detail, solving);
        if (event.kind == EVENT_PLAN) {
            check_change(trial, &event, detail, &plan);
        }
        json_decref(detail);
    }
    assert_int_equal(record->summary.virtual_time, time);
    assert_true(time <= trial->settings.limit);
    assert_near(record->summary.total_length, plan_lengths(&plan, trial->instance).total, 0);
    plan_free(&plan);
}

static RunRecord checked_run(const Trial *trial) {
    RunRecord record = trial_run(trial);
    check_log(trial, &record);
    return record;
}

static double total_at(const RunRecord *record, Duration time) {
    int row = record->progress.count - 1;
    while (record->progress.items[row].time > time) {
        row--;
    }
    return record->progress.items[row].total;
}

static void check_shorter_limits(Trial *trial) {
    RunRecord whole = checked_run(trial);
    assert_true(whole.summary.status <= RUN_SETTLED);
    Duration end = whole.summary.virtual_time;
    Duration a_change =
        whole.progress.items[random_below(&trial->random, whole.progress.count)].time;
    const Duration limits[] = {0, a_change, random_below(&trial->random, (int)end + 1)};
    for (int i = 0; i < COUNT_OF(limits); i++) {
        trial->settings.limit = limits[i];
        RunRecord cut = checked_run(trial);
        if (!trial->mechanism->watches_limit) {
            assert_near(cut.summary.total_length, total_at(&whole, limits[i]), 0);
            assert_int_equal(cut.summary.status,
                             limits[i] < end ? RUN_LIMIT : whole.summary.status);
        }
        record_free(&cut);
    }
    record_free(&whole);
}

static void a_shorter_limit_gives_the_plan_of_that_moment(void **state) {
    (void)state;
    for_each_trial(1000, check_shorter_limits, NULL);
}

static void check_tight_limits(Trial *trial) {
    trial->settings.latency = 0;
    trial->script.spreads_incumbents = false;
    for (trial->settings.limit = 0; trial->settings.limit < 3; trial->settings.limit++) {
        RunRecord record = checked_run(trial);
        record_free(&record);
    }
}

static void an_optimum_that_comes_just_too_late_is_not_kept(void **state) {
    (void)state;
    for_each_trial(5000, check_tight_limits, NULL);
}

static void check_fault(Trial *trial) {
    RunRecord whole = scripted_run(&trial->settings, trial->instance, &trial->script);
    if (whole.solves.count > 0) {
        bool fails = random_below(&trial->random, 3) == 0;
        trial->script.fault = fails ? ANSWER_FAILED : ANSWER_INTERRUPTED;
        trial->script.faulty_call = random_below(&trial->random, whole.solves.count);
        RunRecord cut = checked_run(trial);
        assert_int_equal(cut.summary.status, fails ? RUN_FAILED : RUN_INTERRUPTED);
        /* At the last instant itself, calls that take no time are no longer made. */
        Duration end = cut.summary.virtual_time;
        assert_true(end == 0 || total_at(&cut, end - 1) == total_at(&whole, end - 1));
        record_free(&cut);
    }
    record_free(&whole);
}

static void an_interrupted_or_failed_run_is_the_start_of_the_whole(void **state) {
    (void)state;
    for_each_trial(2000, check_fault, NULL);
}

static void check_summary_log(Trial *trial) {
    RunRecord full = scripted_run(&trial->settings, trial->instance, &trial->script);
    trial->settings.log = LOG_SUMMARY;
    RunRecord brief = scripted_run(&trial->settings, trial->instance, &trial->script);
    assert_int_equal(trace_kept(&brief.trace) + brief.solves.count, 0);
    assert_int_equal(brief.summary.fingerprint, full.summary.fingerprint);
    assert_int_equal(brief.summary.solver_time, full.summary.solver_time);
    record_free(&full);
    record_free(&brief);
}

static void a_summary_log_changes_nothing_else(void **state) {
    (void)state;
    for_each_trial(3000, check_summary_log, NULL);
}

static void assert_refused(const Trial *trial, const RunRecord *record, const char *expected) {
    Verdict verdict;
    Error error;
    assert_false(verify_run(record, trial->instance, &verdict, &error));
    if (strstr(error.message, expected) == NULL) {
        fail_msg("'%s' lacks '%s'", error.message, expected);
    }
}

/* With the event `late` a nanosecond later, and none from `count` on. */
static void assert_log_refused(const Trial *trial, const RunRecord *record, int late, int count) {
    RunRecord altered = *record;
    altered.trace = trace_new(true);
    for (int seq = 0; seq < count; seq++) {
        Event event = trace_event(&record->trace, seq);
        event.time += seq == late ? 1 : 0;
        trace_add(&altered.trace, &event);
    }
    char expected[32];
    snprintf(expected, sizeof expected, "event %d differs", late);
    assert_refused(trial, &altered, expected);
    trace_free(&altered.trace);
}

static void check_alterations(Trial *trial) {
    RunRecord record = scripted_run(&trial->settings, trial->instance, &trial->script);
    int seq = random_below(&trial->random, record.trace.length);
    assert_log_refused(trial, &record, seq, record.trace.length);
    assert_log_refused(trial, &record, seq, seq);

    record.summary.total_length += 0.001;
    assert_refused(trial, &record, "the stored total");
    record.summary.total_length = plan_lengths(&record.plan, trial->instance).total;
    record.summary.fingerprint++;
    assert_refused(trial, &record, "fingerprint");
    record.summary.revision++;
    assert_refused(trial, &record, "fingerprint");
    record.summary.revision--;
    if (record.solves.count > 0) {
        int call = random_below(&trial->random, record.solves.count);
        Solve solve = solve_log_get(&record.solves, call);
        solve.answer.incumbents.items[0].solution.items[0] = -7;
        solve_log_put(&record.solves, call, &solve);
        answer_free(&solve.answer);
        assert_refused(trial, &record, "not feasible");
    }
    record_free(&record);
}

static void an_altered_record_does_not_verify(void **state) {
    (void)state;
    for_each_trial(4000, check_alterations, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_shorter_limit_gives_the_plan_of_that_moment),
        cmocka_unit_test(an_optimum_that_comes_just_too_late_is_not_kept),
        cmocka_unit_test(an_interrupted_or_failed_run_is_the_start_of_the_whole),
        cmocka_unit_test(a_summary_log_changes_nothing_else),
        cmocka_unit_test(an_altered_record_does_not_verify),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
