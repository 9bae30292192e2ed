/* A mistake in a mechanism fails the run at once, says where, and keeps the log so far. */
#include "tests/support/unit.h"

#include <string.h>

#include "mech/agents/salesman.h"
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

static void assert_mistake(const Transition row, const char *who, const char *what) {
    const Transition transitions[] = {row};
    const Chart chart = CHART("salesman", states, signals, transitions);
    const Mechanism mechanism = {.name = "mistake", .revision = 1, .salesman = &chart};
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
    assert_mistake((Transition)TRANSITION(READY, WHEN_FREE, NULL, greet_first, DONE),
                   "salesman 0, in state 'done'", "'hello' from salesman 1");
}

static void a_loop_without_time_passing(void **state) {
    (void)state;
    assert_mistake((Transition)TRANSITION(READY, WHEN_FREE, NULL, NULL, READY),
                   "salesman 0, in state 'ready'", "without time passing");
}

static void a_message_to_nobody(void **state) {
    (void)state;
    assert_mistake((Transition)TRANSITION(READY, WHEN_FREE, NULL, greet_stranger, DONE),
                   "salesman 0", "'hello' to agent 2");
}

static void an_exchange_that_breaks_the_plan(void **state) {
    (void)state;
    assert_mistake((Transition)TRANSITION(READY, WHEN_FREE, NULL, lose_a_city, DONE), "salesman 0",
                   "break the plan");
}

enum { OPENING, TRADED, RESTING };
static const char *const trader_states[] = {"opening", "traded", "resting", NULL};

static bool is_first(const Agent *self, const Message *message) {
    (void)message;
    return self->id == 0;
}

/* Salesman 0 has 1, 3, 5 and 7. He takes 2 from the other, and routes it before that one knows. */
static void take_a_city(Agent *self, const Message *message) {
    (void)message;
    int exchange = agent_open_exchange(self, 2);
    agent_send(self, 1, HELLO, &(Message){.exchange = exchange});
    salesman_take_group(self, exchange, &(Ints){.items = (int[]){1, 2, 3, 5, 7}, .count = 5});
}

static void settle_alone(Agent *self, const Message *message) {
    (void)message;
    agent_settle(self, agent_open_exchange(self, 1), &self->route);
}

static void give_a_city(Agent *self, const Message *message) {
    ints_remove(&self->route, 2);
    agent_settle(self, message->exchange, &self->route);
}

static void going_on_before_an_exchange_has_taken_effect_is_no_mistake(void **state) {
    (void)state;
    Instance *instance = generate_instance(GENERATOR_UNIFORM, 9, 2, 0);
    for (int again = 0; again <= 1; again++) {
        const Transition transitions[] = {
            TRANSITION(OPENING, WHEN_FREE, is_first, take_a_city, TRADED),
            TRANSITION(TRADED, WHEN_FREE, NULL, again ? settle_alone : NULL, RESTING),
            TRANSITION(OPENING, HELLO, NULL, give_a_city, RESTING),
        };
        const Chart chart = CHART("salesman", trader_states, signals, transitions);
        const Mechanism mechanism = {.name = "eager", .revision = 1, .salesman = &chart};
        Settings settings = scripted_settings("norealloc");
        settings.latency = SECOND;
        Solver solver = real_solver_new(FAMILY_TUNED, SOLVER_CLOCK_WORK);
        RunRecord record = run_mechanism(&mechanism, &settings, instance, &solver, NULL);
        assert_string_equal(record.summary.reason, "");
        const Ints *route = &record.plan.routes[0];
        assert_int_equal(route->count, 5);
        assert_true(route_length(instance, route->items, 5) <
                    route_length(instance, (int[]){1, 2, 3, 5, 7}, 5));
        record_free(&record);
        real_solver_free(&solver);
    }
    instance_free(instance);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_missing_row),
        cmocka_unit_test(going_on_before_an_exchange_has_taken_effect_is_no_mistake),
        cmocka_unit_test(a_loop_without_time_passing),
        cmocka_unit_test(a_message_to_nobody),
        cmocka_unit_test(an_exchange_that_breaks_the_plan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
