#include "sim/kernel/engine.h"

#include "sim/base/alloc.h"
#include "sim/kernel/parts.h"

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
    buffer_free(&engine->arrival_detail);
    buffer_free(&engine->mistake);
    free(engine);
}

bool engine_is_at_rest(const Engine *engine) {
    return engine->under_way == 0 && engine->mistake.length == 0;
}

void engine_appoint(Engine *engine, Duration time, int phase, Task task) {
    ENGINE_ASSERT(engine, time >= engine->now && phase != AGENTS_PHASE);
    queue_push(&engine->queue,
               (Appointment){
                   .time = time, .phase = phase, .agent = NOBODY, .cause = NO_CAUSE, .task = task});
}

void engine_appoint_agent(Engine *engine, Duration delay, int agent, int cause, Task task) {
    ENGINE_ASSERT(engine, delay >= 0 && delay <= INT64_MAX - engine->now);
    Appointment appointment = {.time = engine->now + delay,
                               .phase = AGENTS_PHASE,
                               .agent = agent,
                               .cause = cause,
                               .task = task};
    queue_push(&engine->queue, appointment);
    engine->under_way++;
}

void engine_schedule(Engine *engine, Duration delay, Task task) {
    engine_appoint_agent(engine, delay, engine->running, engine->cause, task);
}

void engine_cancel(Engine *engine, int phase) {
    queue_cancel(&engine->queue, phase);
}

int engine_note(Engine *engine, EventKind kind, int agent, int cause, const char *detail) {
    engine->cause = trace_add(engine->setup.trace,
                              &(Event){engine->now, kind, agent, NOBODY, cause, "", detail});
    return engine->cause;
}

static int add_event(Engine *engine, EventKind kind, int peer, const char *detail) {
    Event event = {engine->now, kind, engine->running, peer, engine->cause, "", detail};
    if (engine->running != NOBODY) {
        event.state = running(engine)->chart->states[running(engine)->state];
    }
    return trace_add(engine->setup.trace, &event);
}

int engine_log_arrival(Engine *engine, EventKind kind, Postmark postmark) {
    bool is_notice = postmark.from == NOBODY;
    Buffer *detail = &engine->arrival_detail;
    buffer_clear(detail);
    buffer_add(detail, is_notice ? "{\"what\":\"" : "{\"message\":\"");
    buffer_add(detail, running(engine)->chart->signals[postmark.signal]);
    buffer_add(detail, "\"");
    if (!is_notice) {
        buffer_add(detail, ",\"sent\":");
        buffer_add_int(detail, postmark.sent);
    }
    buffer_add(detail, "}");
    return add_event(engine, is_notice ? EVENT_NOTICE : kind, postmark.from, buffer_text(detail));
}

int engine_log_event(Engine *engine, EventKind kind, int peer, const char *detail) {
    if (engine->owes_arrival) {
        engine->owes_arrival = false;
        engine->cause = engine_log_arrival(engine, EVENT_RECEIVE, engine->arrival);
    }
    return add_event(engine, kind, peer, detail);
}

int engine_log(Engine *engine, EventKind kind, const char *detail) {
    return engine_log_event(engine, kind, NOBODY, detail);
}

bool engine_step(Engine *engine) {
    const Appointment *next = queue_peek(&engine->queue);
    if (next == NULL || next->time > engine->setup.horizon || engine->mistake.length > 0) {
        return false;
    }
    Appointment appointment = queue_pop(&engine->queue);
    engine->transitions = appointment.time > engine->now ? 0 : engine->transitions;
    engine->now = appointment.time;
    engine->running = appointment.agent;
    engine->cause = appointment.cause;
    if (appointment.agent == NOBODY || running(engine)->chart != NULL) {
        appointment.task.run(appointment.task.context);
    } else {
        task_cancel(appointment.task);
    }
    if (appointment.phase == AGENTS_PHASE && --engine->under_way == 0) {
        processor_check_mailboxes(engine);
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
