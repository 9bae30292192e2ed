#include "sim/kernel/engine.h"

#include <stdarg.h>
#include <stdio.h>

#include "sim/base/alloc.h"

typedef struct Envelope {
    struct Envelope *next; /* in the mailbox */
    Engine *engine;
    int from;
    int signal;
    int sent; /* the seq of its `send` */
    Message *message;
} Envelope;

typedef struct {
    const Chart *chart; /* NULL where there is no agent */
    SignalSet *signals_ahead;
    Agent *self;
    int state;
    const Transition *last_row;
    const char *last_message;
    bool busy;
    Envelope *mailbox; /* the waiting messages, oldest first */
    Envelope **mailbox_end;
    Task after_call;
    Buffer call_result;
} Processor;

struct Engine {
    EngineSetup setup;
    Queue queue;
    Duration now;
    int running; /* an agent, or NOBODY */
    int cause;   /* of the next event that the running agent logs */
    Processor *processors;
    int under_way;       /* the agents' appointments and calls */
    int64_t transitions; /* at this instant */
    Buffer detail;
    Buffer slip;
};

static Processor *processor_of(const Engine *engine, int id) {
    return &engine->processors[id - CENTRAL_AUTHORITY];
}

static Processor *running(const Engine *engine) {
    ENGINE_ASSERT(engine, engine->running != NOBODY);
    return processor_of(engine, engine->running);
}

static int log_event(Engine *engine, EventKind kind, int peer, const char *detail) {
    Event event = {engine->now, kind, engine->running, peer, engine->cause, "", detail};
    if (engine->running != NOBODY) {
        event.state = running(engine)->chart->states[running(engine)->state];
    }
    return trace_add(engine->setup.trace, &event);
}

/* Logs an event that the running agent goes on from. */
static void log_trigger(Engine *engine, EventKind kind, int peer, const char *detail) {
    engine->cause = log_event(engine, kind, peer, detail);
}

static Buffer *begin_message_detail(Engine *engine, int signal) {
    buffer_clear(&engine->detail);
    buffer_add(&engine->detail, "{\"message\":\"");
    buffer_add(&engine->detail, running(engine)->chart->signals[signal]);
    buffer_add(&engine->detail, "\"");
    return &engine->detail;
}

static const char *arrival_detail(Engine *engine, const Envelope *envelope) {
    Buffer *detail = begin_message_detail(engine, envelope->signal);
    buffer_add(detail, ",\"sent\":");
    buffer_add_int(detail, envelope->sent);
    buffer_add(detail, "}");
    return buffer_text(detail);
}

static void free_envelope(void *context) {
    Envelope *envelope = context;
    envelope->engine->setup.free_message(envelope->message);
    free(envelope);
}

static const Transition *transition_for(const Processor *agent, const Envelope *envelope) {
    return chart_match(agent->chart, agent->state, envelope->signal, agent->self,
                       envelope->message);
}

/* Far more than pricing every bundle, or every pair's meeting, takes. */
static int64_t most_transitions_an_instant(const Engine *engine) {
    int64_t agents = engine->setup.last_agent + 2;
    return agents * (20000 + 20 * agents);
}

static void enter_row(Engine *engine, const Transition *row) {
    running(engine)->state = row->to;
    running(engine)->last_row = row;
    if (++engine->transitions > most_transitions_an_instant(engine)) {
        engine_slip(engine, "loops on %s rows without time passing",
                    row->signal == WHEN_FREE ? "WHEN_FREE" : "messages'");
    }
}

static void receive(Engine *engine, const Transition *transition, Envelope *envelope) {
    Processor *agent = running(engine);
    agent->last_message = agent->chart->signals[envelope->signal];
    enter_row(engine, transition);
    log_trigger(engine, EVENT_RECEIVE, envelope->from, arrival_detail(engine, envelope));
    if (transition->action != NULL) {
        transition->action(agent->self, envelope->message);
    }
    free_envelope(envelope);
}

static bool take_waiting_message(Engine *engine) {
    Processor *agent = running(engine);
    SignalSet taken = agent->mailbox != NULL ? chart_signals_taken(agent->chart, agent->state) : 0;
    for (Envelope **link = &agent->mailbox; taken != 0 && *link != NULL; link = &(*link)->next) {
        Envelope *envelope = *link;
        const Transition *transition =
            (taken & SIGNAL_BIT(envelope->signal)) != 0 ? transition_for(agent, envelope) : NULL;
        if (transition != NULL) {
            *link = envelope->next;
            agent->mailbox_end = envelope->next == NULL ? link : agent->mailbox_end;
            receive(engine, transition, envelope);
            return true;
        }
    }
    return false;
}

static bool take_free_transition(Engine *engine) {
    Processor *agent = running(engine);
    const Transition *transition =
        chart_match(agent->chart, agent->state, WHEN_FREE, agent->self, NULL);
    if (transition == NULL) {
        return false;
    }
    enter_row(engine, transition);
    if (transition->to != transition->from) {
        log_trigger(engine, EVENT_STEP, NOBODY, "{}");
    }
    if (transition->action != NULL) {
        transition->action(agent->self, NULL);
    }
    return true;
}

/* Runs the agent until he is busy or has nothing to do. */
static void run_to_completion(Engine *engine) {
    bool moved = true;
    while (moved && !running(engine)->busy && engine->slip.length == 0) {
        moved = take_waiting_message(engine) || take_free_transition(engine);
    }
}

static void add_agent_name(Buffer *text, int id) {
    if (id == CENTRAL_AUTHORITY) {
        buffer_add(text, "the central authority");
    } else {
        buffer_printf(text, "salesman %d", id);
    }
}

static void slip_on_waiting(Engine *engine, const Envelope *envelope) {
    Buffer sender = {0};
    add_agent_name(&sender, envelope->from);
    running(engine)->last_row = NULL;
    engine_slip(engine, "never takes the message '%s' from %s: a row is missing",
                running(engine)->chart->signals[envelope->signal], buffer_text(&sender));
    buffer_free(&sender);
}

/* A free agent has already refused all that waits, so the new message overtakes none. */
static void deliver(void *context) {
    Envelope *envelope = context;
    Engine *engine = envelope->engine;
    Processor *agent = running(engine);
    const Transition *transition = agent->busy ? NULL : transition_for(agent, envelope);
    if (transition != NULL) {
        receive(engine, transition, envelope);
        run_to_completion(engine);
    } else {
        log_event(engine, EVENT_DEFER, envelope->from, arrival_detail(engine, envelope));
        *agent->mailbox_end = envelope;
        agent->mailbox_end = &envelope->next;
        if ((agent->signals_ahead[agent->state] & SIGNAL_BIT(envelope->signal)) == 0) {
            slip_on_waiting(engine, envelope);
        }
    }
}

static void start(void *context) {
    log_trigger(context, EVENT_START, NOBODY, "{}");
    run_to_completion(context);
}

static void finish_call(void *context) {
    Engine *engine = context;
    Processor *agent = running(engine);
    Task task = agent->after_call;
    agent->after_call = (Task){0};
    agent->busy = false;
    engine->under_way--;
    log_trigger(engine, EVENT_SOLVED, NOBODY, buffer_text(&agent->call_result));
    task.run(task.context);
    run_to_completion(engine);
}

static void appoint(Engine *engine, Duration delay, int agent, int cause, Task task) {
    ENGINE_ASSERT(engine, delay >= 0 && delay <= INT64_MAX - engine->now);
    Appointment appointment = {.time = engine->now + delay,
                               .phase = AGENTS_PHASE,
                               .agent = agent,
                               .cause = cause,
                               .task = task};
    queue_push(&engine->queue, appointment);
    engine->under_way++;
}

Engine *engine_new(const EngineSetup *setup) {
    Engine *engine = NEW(Engine);
    *engine = (Engine){.setup = *setup, .running = NOBODY, .cause = NO_CAUSE};
    engine->processors = NEW_ARRAY(Processor, setup->last_agent - CENTRAL_AUTHORITY + 1);
    return engine;
}

void engine_free(Engine *engine) {
    queue_free(&engine->queue);
    free(engine->processors);
    buffer_free(&engine->detail);
    buffer_free(&engine->slip);
    free(engine);
}

void engine_add_agent(Engine *engine, int id, const Chart *chart, Agent *self, int cause) {
    Processor *agent = processor_of(engine, id);
    *agent = (Processor){.chart = chart, .self = self, .mailbox_end = &agent->mailbox};
    agent->signals_ahead = chart_signals_ahead(chart);
    appoint(engine, 0, id, cause, (Task){.run = start, .context = engine});
}

bool engine_is_at_rest(const Engine *engine) {
    return engine->under_way == 0 && engine->slip.length == 0;
}

void engine_dismiss_agents(Engine *engine) {
    queue_cancel(&engine->queue, AGENTS_PHASE);
    for (int id = CENTRAL_AUTHORITY; id <= engine->setup.last_agent; id++) {
        Processor *agent = processor_of(engine, id);
        for (Envelope *envelope = agent->mailbox, *next; envelope != NULL; envelope = next) {
            next = envelope->next;
            free_envelope(envelope);
        }
        task_cancel(agent->after_call);
        buffer_free(&agent->call_result);
        free(agent->signals_ahead);
        *agent = (Processor){0};
    }
    engine->under_way = 0;
}

void engine_appoint(Engine *engine, Duration time, int phase, Task task) {
    ENGINE_ASSERT(engine, time >= engine->now && phase != AGENTS_PHASE);
    queue_push(&engine->queue,
               (Appointment){
                   .time = time, .phase = phase, .agent = NOBODY, .cause = NO_CAUSE, .task = task});
}

void engine_cancel(Engine *engine, int phase) {
    queue_cancel(&engine->queue, phase);
}

int engine_note(Engine *engine, EventKind kind, int agent, int cause, const char *detail) {
    engine->cause = trace_add(engine->setup.trace,
                              &(Event){engine->now, kind, agent, NOBODY, cause, "", detail});
    return engine->cause;
}

/* A message that still waits when nothing more is due is a deadlock, not an end. */
static void check_mailboxes(Engine *engine) {
    for (int id = CENTRAL_AUTHORITY; id <= engine->setup.last_agent; id++) {
        if (processor_of(engine, id)->mailbox != NULL) {
            engine->running = id;
            slip_on_waiting(engine, running(engine)->mailbox);
        }
    }
}

bool engine_step(Engine *engine) {
    const Appointment *next = queue_peek(&engine->queue);
    if (next == NULL || next->time > engine->setup.horizon || engine->slip.length > 0) {
        return false;
    }
    Appointment appointment = queue_pop(&engine->queue);
    engine->transitions = appointment.time > engine->now ? 0 : engine->transitions;
    engine->now = appointment.time;
    engine->running = appointment.agent;
    engine->cause = appointment.cause;
    appointment.task.run(appointment.task.context);
    if (appointment.phase == AGENTS_PHASE && --engine->under_way == 0) {
        check_mailboxes(engine);
    }
    return true;
}

bool engine_stop(Engine *engine) {
    bool ended = engine_is_at_rest(engine) && engine->queue.count == 0;
    engine->now = ended ? engine->now : engine->setup.horizon;
    return ended;
}

Duration engine_now(const Engine *engine) {
    return engine->now;
}

Duration engine_horizon(const Engine *engine) {
    return engine->setup.horizon;
}

void engine_lower_horizon(Engine *engine, Duration horizon) {
    ENGINE_ASSERT(engine, engine->now <= horizon && horizon <= engine->setup.horizon);
    engine->setup.horizon = horizon;
}

void engine_slip(Engine *engine, const char *format, ...) {
    if (engine->slip.length > 0) {
        return;
    }
    const Processor *agent = running(engine);
    const char *const *states = agent->chart->states;
    Buffer *text = &engine->slip;
    add_agent_name(text, engine->running);
    if (agent->last_row != NULL && agent->last_row->from != agent->state) {
        buffer_printf(text, ", going from state '%s' to", states[agent->last_row->from]);
    } else {
        buffer_add(text, ", in state");
    }
    buffer_printf(text, " '%s' ", states[agent->state]);
    if (agent->last_message != NULL) {
        buffer_printf(text, "after the message '%s', ", agent->last_message);
    } else {
        buffer_add(text, "before any message, ");
    }
    char cause[ERROR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    buffer_add(text, cause);
    engine->setup.horizon = engine->now;
}

const char *engine_slip_text(const Engine *engine) {
    return engine->slip.length > 0 ? buffer_text(&engine->slip) : NULL;
}

static bool may_send(Engine *engine, int to, int signal) {
    const char *const *signals = running(engine)->chart->signals;
    if (signal < 0 || signal >= chart_count(signals)) {
        engine_slip(engine, "sent signal %d, which has no name in his chart", signal);
    } else if (to < CENTRAL_AUTHORITY || to > engine->setup.last_agent ||
               processor_of(engine, to)->chart == NULL) {
        engine_slip(engine, "sent '%s' to agent %d, who does not exist", signals[signal], to);
    } else if (running(engine)->busy) {
        engine_slip(engine, "sent '%s' after starting a solver call", signals[signal]);
    }
    return engine->slip.length == 0;
}

bool engine_send(Engine *engine, int to, int signal, Message *message, const char *content) {
    if (!may_send(engine, to, signal)) {
        engine->setup.free_message(message);
        return false;
    }
    Buffer *detail = begin_message_detail(engine, signal);
    buffer_add(detail, content);
    buffer_add(detail, "}");
    int sent = log_event(engine, EVENT_SEND, to, buffer_text(detail));
    Envelope *envelope = NEW(Envelope);
    *envelope = (Envelope){NULL, engine, engine->running, signal, sent, message};
    appoint(engine, engine->setup.latency, to, sent, (Task){deliver, free_envelope, envelope});
    return true;
}

bool engine_begin_call(Engine *engine, const char *detail) {
    if (running(engine)->busy) {
        engine_slip(engine, "started a second solver call in one action");
    }
    if (engine->slip.length > 0) {
        return false;
    }
    running(engine)->busy = true;
    engine->under_way++;
    log_trigger(engine, EVENT_SOLVE, NOBODY, detail);
    return true;
}

void engine_end_call(Engine *engine, Duration duration, const char *detail, Task task) {
    Processor *agent = running(engine);
    ENGINE_ASSERT(engine, agent->busy && agent->after_call.run == NULL);
    agent->after_call = task;
    buffer_clear(&agent->call_result);
    buffer_add(&agent->call_result, detail);
    engine_schedule(engine, duration, (Task){.run = finish_call, .context = engine});
}

void engine_never_end_call(Engine *engine, Task task) {
    running(engine)->after_call = task;
}

void engine_schedule(Engine *engine, Duration delay, Task task) {
    appoint(engine, delay, engine->running, engine->cause, task);
}

void engine_log_plan(Engine *engine, const char *detail) {
    log_event(engine, EVENT_PLAN, NOBODY, detail);
}

_Noreturn void engine_abort(const Engine *engine, const char *condition) {
    fprintf(stderr, "sim: internal error in %s at %s, agent %d: `%s` does not hold\n",
            engine->setup.run_name, duration_format(engine->now).text, engine->running, condition);
    abort();
}
