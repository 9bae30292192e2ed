/* A mistake in a mechanism fails the run at once, says where, and keeps the log so far. */
#include "tests/support/unit.h"

#include <string.h>

#include "mech/agents/agent.h"
#include "solvers/problem/generate.h"
#include "tests/support/scripted.h"

enum { HELLO };
static const char *const signals[] = {"hello", NULL};

enum { READY, DONE };
static const char *const states[] = {"ready", "done", NULL};

static void greet_first(Agent *self, const Message *message) {
    (void)message;
    if (self->id == 1) {
        agent_send(self, 0, HELLO, NULL);
    }
}

static void greet_stranger(Agent *self, const Message *message) {
    (void)message;
    agent_send(self, self->salesmen, HELLO, NULL);
}

static void lose_a_city(Agent *self, const Message *message) {
    (void)message;
    Ints route = {.items = self->route.items, .count = self->route.count - 1};
    agent_settle(self, agent_open_exchange(self, 1), &route);
}

static void assert_slip(const Transition row, const char *who, const char *what) {
    const Transition transitions[] = {row};
    const Chart chart = CHART("salesman", states, signals, transitions);
    const Mechanism mechanism = {.name = "slip", .revision = 1, .salesman = &chart};
    Settings settings = scripted_settings("norealloc");
    Instance *instance = generate_instance(GENERATOR_UNIFORM, 7, 2, 0);
    RunRecord record = run_mechanism(&mechanism, &settings, instance, &(Solver){0}, NULL);
    assert_int_equal(record.summary.status, RUN_FAILED);
    if (strstr(record.summary.reason, who) == NULL || strstr(record.summary.reason, what) == NULL) {
        fail_msg("%s", record.summary.reason);
    }
    assert_true(record.summary.events > 2);
    record_free(&record);
    instance_free(instance);
}

static void a_missing_row(void **state) {
    (void)state;
    assert_slip((Transition)TRANSITION(READY, WHEN_FREE, NULL, greet_first, DONE),
                "salesman 0, in state 'done'", "'hello' from salesman 1");
}

static void a_loop_without_time_passing(void **state) {
    (void)state;
    assert_slip((Transition)TRANSITION(READY, WHEN_FREE, NULL, NULL, READY),
                "salesman 0, in state 'ready'", "without time passing");
}

static void a_message_to_nobody(void **state) {
    (void)state;
    assert_slip((Transition)TRANSITION(READY, WHEN_FREE, NULL, greet_stranger, DONE), "salesman 0",
                "'hello' to agent 2");
}

static void an_exchange_that_breaks_the_plan(void **state) {
    (void)state;
    assert_slip((Transition)TRANSITION(READY, WHEN_FREE, NULL, lose_a_city, DONE), "salesman 0",
                "break the plan");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_missing_row),
        cmocka_unit_test(a_loop_without_time_passing),
        cmocka_unit_test(a_message_to_nobody),
        cmocka_unit_test(an_exchange_that_breaks_the_plan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
