/* The queue's order, and the engine's mailboxes on a chart that knows nothing of cities. */
#include "sim/base/alloc.h"
#include "sim/base/random.h"
#include "sim/kernel/engine.h"
#include "tests/support/unit.h"

static void appointments_come_by_time_and_then_by_arrival(void **state) {
    (void)state;
    Random random = {1};
    Queue queue = {0};
    Appointment last = {.cause = -1};
    int pushed = 0;
    int popped = 0;
    while (pushed < 5000 || queue_peek(&queue) != NULL) {
        if (pushed < 5000 && random_below(&random, 3) > 0) {
            Duration time = last.time + random_below(&random, 20);
            queue_push(&queue, (Appointment){.time = time, .cause = pushed++});
        } else if (queue_peek(&queue) != NULL) {
            Appointment next = queue_pop(&queue);
            assert_true(next.time > last.time ||
                        (next.time == last.time && next.cause > last.cause));
            last = next;
            popped++;
        }
    }
    assert_int_equal(popped, pushed);
    queue_free(&queue);
}

static void count_cancellation(void *context) {
    ++*(int *)context;
}

static void phases_order_one_instant_and_can_be_cancelled(void **state) {
    (void)state;
    Random random = {2};
    Queue queue = {0};
    int of_phase[3] = {0};
    int cancelled = 0;
    for (int i = 0; i < 600; i++) {
        int phase = random_below(&random, COUNT_OF(of_phase));
        of_phase[phase]++;
        queue_push(&queue,
                   (Appointment){.time = random_below(&random, 9),
                                 .phase = phase,
                                 .cause = i,
                                 .task = {.cancel = count_cancellation, .context = &cancelled}});
    }
    queue_cancel(&queue, 1);
    assert_int_equal(cancelled, of_phase[1]);
    assert_int_equal(queue.count, of_phase[0] + of_phase[2]);
    for (int64_t last = -1; queue_peek(&queue) != NULL;) {
        Appointment next = queue_pop(&queue);
        int64_t rank = (next.time * 3 + next.phase) * 600 + next.cause;
        assert_true(next.phase != 1 && rank > last);
        last = rank;
    }
    queue_free(&queue);
}

/* Salesman 0 sends job, job, key, job. Salesman 1 takes no job before he has the key. */
enum { JOB, KEY };
static const char *const signals[] = {"job", "key", NULL};
enum { LOCKED, OPEN };
static const char *const states[] = {"locked", "open", NULL};
enum { LATENCY = 3, JOB_TIME = 10 };

static Engine *engine_of(Agent *self) {
    return (Engine *)self;
}

static void send_all(Agent *self, const Message *message) {
    (void)message;
    const int order[] = {JOB, JOB, KEY, JOB};
    for (int i = 0; i < COUNT_OF(order); i++) {
        engine_send(engine_of(self), 1, order[i], NULL, "");
    }
}

static void do_nothing(void *context) {
    (void)context;
}

static void work(Agent *self, const Message *message) {
    (void)message;
    engine_begin_call(engine_of(self), "{}");
    engine_end_call(engine_of(self), JOB_TIME, "{}", (Task){.run = do_nothing});
}

static void free_no_message(Message *message) {
    assert_null(message);
}

static Buffer log_of(const Chart *first, const Chart *second, Duration horizon) {
    Trace trace = trace_new(true);
    Engine *engine =
        engine_new(&(EngineSetup){"test", 1, horizon, LATENCY, &trace, free_no_message});
    engine_add_agent(engine, 0, first, (Agent *)engine, NO_CAUSE);
    engine_add_agent(engine, 1, second, (Agent *)engine, NO_CAUSE);
    while (engine_step(engine)) {
    }
    engine_stop(engine);
    engine_note(engine, EVENT_END, NOBODY, trace.length - 1, "{}");
    engine_dismiss_agents(engine);
    engine_free(engine);

    Buffer log = {0};
    for (int seq = 0; seq < trace.length; seq++) {
        Event event = trace_event(&trace, seq);
        if (event.agent != 0) {
            buffer_printf(&log, "%d:%s@%d<%d ", seq, event_kind_names[event.kind], (int)event.time,
                          event.cause);
        }
    }
    trace_free(&trace);
    return log;
}

static Buffer worker_log(Duration horizon) {
    static const Transition sending[] = {TRANSITION(LOCKED, WHEN_FREE, NULL, send_all, OPEN)};
    static const Transition working[] = {TRANSITION(LOCKED, KEY, NULL, NULL, OPEN),
                                         TRANSITION(OPEN, JOB, NULL, work, OPEN)};
    static const Chart sender = CHART("sender", states, signals, sending);
    static const Chart worker = CHART("worker", states, signals, working);
    return log_of(&sender, &worker, horizon);
}

/* Events 2 to 5 are the sends. */
#define UNTIL_THE_SECOND_JOB                                                                       \
    "6:start@0<-1 7:defer@3<2 8:defer@3<3 9:receive@3<4 10:receive@3<9 11:solve@3<10 "             \
    "12:defer@3<5 13:solved@13<11 14:receive@13<13 15:solve@13<14 "

static void messages_wait_for_a_free_agent_and_a_fitting_state(void **state) {
    (void)state;
    Buffer log = worker_log(SECOND);
    assert_string_equal(buffer_text(&log), UNTIL_THE_SECOND_JOB
                        "16:solved@23<15 17:receive@23<16 18:solve@23<17 19:solved@33<18 "
                        "20:end@33<19 ");
    buffer_free(&log);
}

static void nothing_happens_after_the_horizon(void **state) {
    (void)state;
    Buffer log = worker_log(22);
    assert_string_equal(buffer_text(&log), UNTIL_THE_SECOND_JOB "16:end@22<15 ");
    buffer_free(&log);
}

static void disarm_key(void *engine) {
    assert_int_equal(engine_alarm(engine, KEY), 4);
    engine_disarm(engine, KEY);
    assert_int_equal(engine_alarm(engine, KEY), NEVER);
}

/* The key's alarm rings while he is busy, and he disarms it before he could take it up. */
static void set_alarms(Agent *self, const Message *message) {
    (void)message;
    engine_arm(engine_of(self), JOB, 2);
    engine_arm(engine_of(self), JOB, 30);
    engine_arm(engine_of(self), KEY, 4);
    engine_begin_call(engine_of(self), NULL);
    engine_end_call(engine_of(self), JOB_TIME, NULL, (Task){.run = disarm_key, .context = self});
}

static void an_alarm_rings_once_unless_it_is_moved_or_disarmed(void **state) {
    (void)state;
    static const Transition resting[] = {TRANSITION(LOCKED, KEY, NULL, NULL, OPEN)};
    static const Transition waiting[] = {TRANSITION(LOCKED, WHEN_FREE, NULL, set_alarms, OPEN),
                                         ALWAYS(JOB, work), ALWAYS(KEY, work)};
    static const Chart bystander = CHART("bystander", states, signals, resting);
    static const Chart sleeper = CHART("sleeper", states, signals, waiting);
    Buffer log = log_of(&bystander, &sleeper, SECOND);
    assert_string_equal(
        buffer_text(&log),
        "1:start@0<-1 2:step@0<1 3:notice@30<2 4:solve@30<3 5:solved@40<4 6:end@40<5 ");
    buffer_free(&log);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(appointments_come_by_time_and_then_by_arrival),
        cmocka_unit_test(phases_order_one_instant_and_can_be_cancelled),
        cmocka_unit_test(messages_wait_for_a_free_agent_and_a_fitting_state),
        cmocka_unit_test(nothing_happens_after_the_horizon),
        cmocka_unit_test(an_alarm_rings_once_unless_it_is_moved_or_disarmed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
