/* With scripted durations, each mechanism takes the virtual time that one works out on paper. */
#include "sim/base/alloc.h"
#include "tests/support/scripted.h"
#include "tests/support/unit.h"

/* Of different magnitudes, so that no two sums agree by chance. L is the latency. */
#define L INT64_C(4)
#define ROUTE INT64_C(1000)
#define OFFER INT64_C(100000)
#define DECISION INT64_C(10000000)

/* With a context, salesman 1 takes twice as long as the others. */
static Duration by_model(const void *context, int call, const Request *request) {
    (void)call;
    Duration duration = request->model == MODEL_ROUTE   ? ROUTE
                        : request->model == MODEL_OFFER ? OFFER
                                                        : DECISION;
    return context != NULL && request->agent == 1 ? 2 * duration : duration;
}

static const Script even = {.duration = by_model};
static const Script uneven = {.duration = by_model, .context = &even};

/* Two salesmen with four cities each, so far apart that no exchange pays. Each offers his cities
 * one by one: three times by an offer call, and the last by a route call for the other three. */
static Instance *far_apart(void) {
    static const double places[][2] = {{100, 0}, {113, 11}, {111, -2}, {101, 14}};
    Instance *instance = instance_new("test", 9, 2);
    for (int c = 1; c < 9; c++) {
        instance->cities[c].x = places[(c - 1) / 2][0] * (c % 2 == 1 ? 1 : -1);
        instance->cities[c].y = places[(c - 1) / 2][1];
    }
    return instance;
}

static RunSummary summary_of(const Settings *settings, const Script *script) {
    Instance *instance = far_apart();
    RunRecord record = scripted_run(settings, instance, script);
    RunSummary summary = record.summary;
    record_free(&record);
    instance_free(instance);
    return summary;
}

static RunSummary finished_run(const char *mechanism, Duration latency, const Script *script) {
    Settings settings = scripted_settings(mechanism);
    settings.latency = latency;
    RunSummary summary = summary_of(&settings, script);
    assert_int_equal(summary.status, RUN_FINISHED);
    return summary;
}

static void norealloc_takes_the_slowest_salesmans_time(void **state) {
    (void)state;
    RunSummary run = finished_run("norealloc", L, &uneven);
    assert_int_equal(run.virtual_time, 2 * ROUTE);
    assert_int_equal(run.solver_time, 3 * ROUTE);
    assert_int_equal(run.messages, 0);
}

static void the_centre_is_a_chain(void **state) {
    (void)state;
    const char *const centres[] = {"centr_b", "centr_s"};
    for (int i = 0; i < COUNT_OF(centres); i++) {
        RunSummary run = finished_run(centres[i], L, &uneven);
        assert_int_equal(run.virtual_time, L + DECISION + L);
        assert_int_equal(run.messages, 4);
    }
    const char *const clusterings[] = {"clusterr_b", "clusters_b", "clusterr_s", "clusters_s"};
    for (int i = 0; i < COUNT_OF(clusterings); i++) {
        RunSummary run = finished_run(clusterings[i], L, &uneven);
        assert_int_equal(run.virtual_time, L + DECISION + L + 2 * ROUTE);
    }
}

static void speeds_divide_durations(void **state) {
    (void)state;
    Settings settings = scripted_settings("clusterr_b");
    settings.latency = L;
    settings.ca_speed = 8;
    settings.agent_speed = 0.25;
    assert_int_equal(summary_of(&settings, &even).virtual_time, 2 * L + DECISION / 8 + 4 * ROUTE);
}

static void no_speed_makes_a_call_free(void **state) {
    (void)state;
    Settings settings = scripted_settings("norealloc");
    settings.agent_speed = 1e6;
    assert_int_equal(summary_of(&settings, &even).virtual_time, 1);
    settings.limit = 0;
    assert_int_equal(summary_of(&settings, &even).status, RUN_LIMIT);
}

/* A round is four messages long, and the slower salesman sets its pace. The last question is
 * answered with nothing. */
static void the_auction_waits_for_the_slowest(void **state) {
    (void)state;
    Duration offering = 2 * (ROUTE + 3 * OFFER + ROUTE);
    RunSummary run = finished_run("auction_b", L, &uneven);
    assert_int_equal(run.rounds, 4);
    assert_int_equal(run.virtual_time, offering + 4 * (ROUTE * 2 * 2 + DECISION + 4 * L) + L);
    run = finished_run("auction_s", L, &uneven);
    assert_int_equal(run.virtual_time, offering + 4 * (ROUTE * 2 + DECISION + 4 * L) + L);
}

/* Host and guest work in turn. A turn is three messages long, and one pass is handed on. */
static void the_contract_net_is_a_chain(void **state) {
    (void)state;
    Duration offering = 3 * (3 * OFFER + ROUTE);
    RunSummary run = finished_run("cnp_b", L, &uneven);
    assert_int_equal(run.rounds, 4);
    assert_int_equal(run.virtual_time,
                     ROUTE + offering + 4 * (6 * ROUTE + 3 * L) + 6 * DECISION + L);
    /* Selfish guests offer nothing, so each hosts four times. Guest 0 has no city left to choose
     * from in the last turn. */
    run = finished_run("cnp_s", L, &uneven);
    assert_int_equal(run.rounds, 8);
    assert_int_equal(run.virtual_time, ROUTE + offering + (4 * 2 + 3) * OFFER + 8 * (3 * L) + L);
}

/* With richer bids the guest prices while the host does, at the cost of two more messages. */
static void richer_bids_are_priced_at_once(void **state) {
    (void)state;
    Settings settings = scripted_settings("cnp_b");
    settings.latency = L;
    settings.bids = BIDS_LISTED;
    assert_int_equal(summary_of(&settings, &even).virtual_time,
                     ROUTE + 2 * (3 * OFFER + ROUTE) + 4 * (2 * ROUTE + DECISION + 5 * L) + L);
}

static void a_meeting_is_a_chain(void **state) {
    (void)state;
    RunSummary run = finished_run("p2p_b", 0, &even);
    assert_int_equal(run.rounds, 4);
    assert_int_equal(run.virtual_time,
                     ROUTE + 2 * (3 * OFFER + ROUTE) + 4 * (4 * ROUTE + DECISION));
    /* A selfish host leaves, so only the guest's city is spent. The two are guests in turn, and
     * the host has a choice to make in each meeting, since he still has a city to offer. After
     * those seven, the last to host is declined. */
    run = finished_run("p2p_s", 0, &even);
    assert_int_equal(run.rounds, 7);
    assert_int_equal(run.virtual_time, ROUTE + (6 * OFFER + ROUTE) + 7 * OFFER);
}

/* With a city each, only allocate takes time, and each pair meets once. All want salesman 0 first:
 * he meets 1, then 2, then 3 while 1 meets 2. Then 3 meets the other two. */
static void two_pairs_meet_at_the_same_time(void **state) {
    (void)state;
    Instance *instance = instance_new("test", 5, 4);
    for (int c = 1; c < 5; c++) {
        instance->cities[c].x = c;
    }
    Settings settings = scripted_settings("p2p_b");
    RunRecord record = scripted_run(&settings, instance, &even);
    const Duration starts[] = {0, 1, 2, 2, 3, 4};
    assert_int_equal(record.solves.count, COUNT_OF(starts));
    for (int i = 0; i < COUNT_OF(starts); i++) {
        Solve solve = solve_log_get(&record.solves, i);
        assert_int_equal(solve.start, starts[i] * DECISION);
        answer_free(&solve.answer);
    }
    assert_int_equal(record.summary.virtual_time, 5 * DECISION);
    assert_int_equal(record.summary.solver_time, 6 * DECISION);
    record_free(&record);
    instance_free(instance);
}

static void events_at_exactly_the_limit_count(void **state) {
    (void)state;
    Settings settings = scripted_settings("centr_b");
    settings.latency = L;
    settings.limit = 0;
    double endowment = summary_of(&settings, &even).total_length;
    settings.limit = L + DECISION + L;
    RunSummary run = summary_of(&settings, &even);
    assert_int_equal(run.status, RUN_FINISHED);
    assert_true(run.total_length < endowment);
    settings.limit--;
    run = summary_of(&settings, &even);
    assert_int_equal(run.status, RUN_LIMIT);
    assert_int_equal(run.virtual_time, settings.limit);
    assert_near(run.total_length, endowment, 0);
}

static void the_centre_clusters_for_half_of_the_limit(void **state) {
    (void)state;
    Settings settings = scripted_settings("clusterr_b");
    settings.latency = L;
    settings.limit = DECISION;
    RunSummary run = summary_of(&settings, &even);
    assert_int_equal(run.status, RUN_LIMIT);
    assert_int_equal(run.virtual_time, DECISION / 2 + L + ROUTE);
    assert_near(run.total_length, finished_run("norealloc", 0, &even).total_length, 0);
    /* The cities reach her too late for any clustering. */
    settings.latency = 2 * ROUTE;
    settings.limit = 3 * ROUTE;
    assert_int_equal(summary_of(&settings, &even).solver_time, 0);
}

/* Salesman 1's first call is interrupted at ROUTE. Salesman 0 has finished his by then and would
 * start another, so the run ends there. */
static void an_interrupted_run_ends_where_all_are_computed(void **state) {
    (void)state;
    Settings settings = scripted_settings("auction_b");
    Script script = uneven;
    script.fault = ANSWER_INTERRUPTED;
    script.faulty_call = 1;
    RunSummary run = summary_of(&settings, &script);
    assert_int_equal(run.status, RUN_INTERRUPTED);
    assert_int_equal(run.virtual_time, ROUTE);
    /* When salesman 0's is interrupted, nothing of salesman 1's has been computed. */
    script.faulty_call = 0;
    assert_int_equal(summary_of(&settings, &script).virtual_time, 0);
}

static void a_failed_call_fails_the_run_with_its_reason(void **state) {
    (void)state;
    Settings settings = scripted_settings("centr_b");
    Script script = even;
    script.fault = ANSWER_FAILED;
    RunSummary run = summary_of(&settings, &script);
    assert_int_equal(run.status, RUN_FAILED);
    assert_string_equal(run.reason, SCRIPTED_FAILURE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(norealloc_takes_the_slowest_salesmans_time),
        cmocka_unit_test(the_centre_is_a_chain),
        cmocka_unit_test(speeds_divide_durations),
        cmocka_unit_test(no_speed_makes_a_call_free),
        cmocka_unit_test(the_auction_waits_for_the_slowest),
        cmocka_unit_test(the_contract_net_is_a_chain),
        cmocka_unit_test(richer_bids_are_priced_at_once),
        cmocka_unit_test(a_meeting_is_a_chain),
        cmocka_unit_test(two_pairs_meet_at_the_same_time),
        cmocka_unit_test(events_at_exactly_the_limit_count),
        cmocka_unit_test(the_centre_clusters_for_half_of_the_limit),
        cmocka_unit_test(an_interrupted_run_ends_where_all_are_computed),
        cmocka_unit_test(a_failed_call_fails_the_run_with_its_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
