#include "sim/kernel/engine.h"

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
    const Chart *chart;
    Agent *self;
    int state;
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
    Buffer detail;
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

static void receive(Engine *engine, const Transition *transition, Envelope *envelope) {
    Processor *agent = running(engine);
    agent->state = transition->to;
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
    if (transition->to != agent->state) {
        agent->state = transition->to;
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
    while (moved && !running(engine)->busy) {
        moved = take_waiting_message(engine) || take_free_transition(engine);
    }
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
    log_trigger(engine, EVENT_SOLVED, NOBODY, buffer_text(&agent->call_result));
    task.run(task.context);
    run_to_completion(engine);
}

static void appoint(Engine *engine, Duration delay, int agent, int cause, Task task) {
    ENGINE_ASSERT(engine, delay >= 0 && delay <= INT64_MAX - engine->now);
    Appointment appointment = {
        .time = engine->now + delay, .agent = agent, .cause = cause, .task = task};
    queue_push(&engine->queue, appointment);
}

Engine *engine_new(const EngineSetup *setup) {
    Engine *engine = NEW(Engine);
    *engine = (Engine){.setup = *setup, .running = NOBODY, .cause = NO_CAUSE};
    engine->processors = NEW_ARRAY(Processor, setup->last_agent - CENTRAL_AUTHORITY + 1);
    return engine;
}

static void cancel_what_is_left(Engine *engine) {
    queue_free(&engine->queue);
    for (int id = CENTRAL_AUTHORITY; id <= engine->setup.last_agent; id++) {
        Processor *agent = processor_of(engine, id);
        for (Envelope *envelope = agent->mailbox, *next; envelope != NULL; envelope = next) {
            next = envelope->next;
            free_envelope(envelope);
        }
        if (agent->after_call.cancel != NULL) {
            agent->after_call.cancel(agent->after_call.context);
        }
        buffer_free(&agent->call_result);
    }
}

void engine_free(Engine *engine) {
    free(engine->processors);
    buffer_free(&engine->detail);
    free(engine);
}

void engine_add_agent(Engine *engine, int id, const Chart *chart, Agent *self) {
    Processor *agent = processor_of(engine, id);
    *agent = (Processor){.chart = chart, .self = self, .mailbox_end = &agent->mailbox};
    appoint(engine, 0, id, NO_CAUSE, (Task){.run = start, .context = engine});
}

bool engine_step(Engine *engine) {
    const Appointment *next = queue_peek(&engine->queue);
    if (next == NULL || next->time > engine->setup.horizon) {
        return false;
    }
    Appointment appointment = queue_pop(&engine->queue);
    engine->now = appointment.time;
    engine->running = appointment.agent;
    engine->cause = appointment.cause;
    appointment.task.run(appointment.task.context);
    return true;
}

bool engine_is_at_rest(const Engine *engine) {
    bool at_rest = engine->queue.count == 0;
    for (int id = CENTRAL_AUTHORITY; at_rest && id <= engine->setup.last_agent; id++) {
        at_rest = !processor_of(engine, id)->busy;
    }
    return at_rest;
}

void engine_end(Engine *engine, const char *detail) {
    if (engine_is_at_rest(engine)) {
        /* A message that nobody will ever take is a deadlock, not an end. */
        for (int id = CENTRAL_AUTHORITY; id <= engine->setup.last_agent; id++) {
            engine->running = id;
            ENGINE_ASSERT(engine, running(engine)->mailbox == NULL);
        }
    } else {
        engine->now = engine->setup.horizon;
    }
    engine->running = NOBODY;
    engine->cause = engine->setup.trace->length - 1;
    log_event(engine, EVENT_END, NOBODY, detail);
    cancel_what_is_left(engine);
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

void engine_send(Engine *engine, int to, int signal, Message *message, const char *content) {
    ENGINE_ASSERT(engine, to >= CENTRAL_AUTHORITY && to <= engine->setup.last_agent);
    ENGINE_ASSERT(engine, processor_of(engine, to)->chart != NULL && !running(engine)->busy);
    Buffer *detail = begin_message_detail(engine, signal);
    buffer_add(detail, content);
    buffer_add(detail, "}");
    int sent = log_event(engine, EVENT_SEND, to, buffer_text(detail));
    Envelope *envelope = NEW(Envelope);
    *envelope = (Envelope){NULL, engine, engine->running, signal, sent, message};
    appoint(engine, engine->setup.latency, to, sent, (Task){deliver, free_envelope, envelope});
}

void engine_begin_call(Engine *engine, const char *detail) {
    ENGINE_ASSERT(engine, !running(engine)->busy);
    running(engine)->busy = true;
    log_trigger(engine, EVENT_SOLVE, NOBODY, detail);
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
