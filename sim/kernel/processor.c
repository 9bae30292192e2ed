/* An agent as the engine runs him: his transitions, his mailbox and his calls. */
#include "sim/base/alloc.h"
#include "sim/kernel/parts.h"

/* Logs an event that the running agent goes on from. */
static void log_trigger(Engine *engine, EventKind kind, int peer, const char *detail) {
    engine->cause = engine_log_event(engine, kind, peer, detail);
}

static const Transition *transition_for(const Processor *agent, const Letter *letter) {
    return chart_match(agent->chart, agent->state, letter->postmark.signal, agent->self,
                       letter->message);
}

/* Far more than pricing every bundle, or every pair's meeting, takes. */
static int64_t most_transitions_an_instant(const Engine *engine) {
    int64_t agents = engine->setup.last_agent + 2;
    return agents * (20000 + 20 * agents);
}

void engine_excuse_loop(Engine *engine) {
    engine->transitions = 0;
}

static void enter_row(Engine *engine, const Transition *row) {
    running(engine)->state = row->to != ANY_STATE ? row->to : running(engine)->state;
    running(engine)->last_row = row;
    if (++engine->transitions > most_transitions_an_instant(engine)) {
        engine_mistake(engine, "loops on %s rows without time passing",
                       row->signal == WHEN_FREE ? "WHEN_FREE" : "messages'");
    }
}

static void receive(Engine *engine, const Transition *transition, const Letter *letter) {
    Processor *agent = running(engine);
    agent->last_message = agent->chart->signals[letter->postmark.signal];
    if (letter->is_alarm) {
        agent->alarms[letter->postmark.signal] = (Alarm){0};
    }
    enter_row(engine, transition);
    engine->arrival = letter->postmark;
    engine->owes_arrival = letter->is_quiet && transition->to == transition->from;
    if (!engine->owes_arrival) {
        engine->cause = engine_log_arrival(engine, EVENT_RECEIVE, letter->postmark);
    }
    if (transition->action != NULL) {
        transition->action(agent->self, letter->message);
    }
}

static void free_envelope(Envelope *envelope) {
    letter_release(envelope->letter);
    free(envelope);
}

static Envelope *unlink_envelope(Processor *agent, Envelope **link) {
    Envelope *envelope = *link;
    *link = envelope->next;
    agent->mailbox_end = envelope->next == NULL ? link : agent->mailbox_end;
    return envelope;
}

void processor_withdraw(Processor *agent, const Letter *letter) {
    for (Envelope **link = &agent->mailbox; *link != NULL; link = &(*link)->next) {
        if ((*link)->letter == letter) {
            free_envelope(unlink_envelope(agent, link));
            return;
        }
    }
}

static bool take_waiting_message(Engine *engine) {
    Processor *agent = running(engine);
    SignalSet taken = agent->mailbox != NULL ? chart_signals_taken(agent->chart, agent->state) : 0;
    for (Envelope **link = &agent->mailbox; taken != 0 && *link != NULL; link = &(*link)->next) {
        Envelope *envelope = *link;
        const Letter *letter = envelope->letter;
        bool has_row = (taken & SIGNAL_BIT(letter->postmark.signal)) != 0;
        const Transition *transition = has_row ? transition_for(agent, letter) : NULL;
        if (transition != NULL) {
            unlink_envelope(agent, link);
            engine->cause = letter->is_quiet ? envelope->cause : engine->cause;
            receive(engine, transition, letter);
            free_envelope(envelope);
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
    while (moved && !running(engine)->busy && engine->mistake.length == 0) {
        moved = take_waiting_message(engine) || take_free_transition(engine);
    }
    engine->owes_arrival = false;
}

/* A free agent has already refused all that waits, so the new message overtakes none. */
void processor_deliver(Engine *engine, Letter *letter) {
    Processor *agent = running(engine);
    const Transition *transition = agent->busy ? NULL : transition_for(agent, letter);
    if (transition != NULL) {
        receive(engine, transition, letter);
        run_to_completion(engine);
        return;
    }
    if (!letter->is_quiet) {
        engine_log_arrival(engine, EVENT_DEFER, letter->postmark);
    }
    Envelope *envelope = NEW(Envelope);
    *envelope = (Envelope){.letter = letter, .cause = engine->cause};
    letter->holders++;
    *agent->mailbox_end = envelope;
    agent->mailbox_end = &envelope->next;
    if ((agent->signals_ahead[agent->state] & SIGNAL_BIT(letter->postmark.signal)) == 0) {
        mistake_on_waiting(engine, letter->postmark);
    }
}

/* A message that still waits when nothing more is due is a deadlock, not an end. */
void processor_check_mailboxes(Engine *engine) {
    for (int id = CENTRAL_AUTHORITY; id <= engine->setup.last_agent; id++) {
        if (processor_of(engine, id)->mailbox != NULL) {
            engine->running = id;
            mistake_on_waiting(engine, running(engine)->mailbox->letter->postmark);
        }
    }
}

static void start(void *context) {
    log_trigger(context, EVENT_START, NOBODY, "{}");
    run_to_completion(context);
}

void engine_add_agent(Engine *engine, int id, const Chart *chart, Agent *self, int cause) {
    Processor *agent = processor_of(engine, id);
    *agent = (Processor){.chart = chart, .self = self, .mailbox_end = &agent->mailbox};
    agent->signals_ahead = chart_signals_ahead(chart);
    agent->alarms = NEW_ARRAY(Alarm, chart_count(chart->signals));
    engine_appoint_agent(engine, 0, id, cause, (Task){.run = start, .context = engine});
}

void engine_dismiss_agent(Engine *engine, int id) {
    Processor *agent = processor_of(engine, id);
    for (Envelope *envelope = agent->mailbox, *next; envelope != NULL; envelope = next) {
        next = envelope->next;
        free_envelope(envelope);
    }
    engine->under_way -= agent->busy ? 1 : 0;
    task_cancel(agent->after_call);
    buffer_free(&agent->call_result);
    free(agent->signals_ahead);
    free(agent->alarms);
    *agent = (Processor){0};
}

void engine_dismiss_agents(Engine *engine) {
    queue_cancel(&engine->queue, AGENTS_PHASE);
    for (int id = CENTRAL_AUTHORITY; id <= engine->setup.last_agent; id++) {
        engine_dismiss_agent(engine, id);
    }
    engine->under_way = 0;
}

bool engine_begin_call(Engine *engine, const char *detail) {
    if (running(engine)->busy) {
        engine_mistake(engine, "started a second solver call in one action");
    }
    if (engine->mistake.length > 0) {
        return false;
    }
    running(engine)->busy = true;
    engine->under_way++;
    if (detail != NULL) {
        log_trigger(engine, EVENT_SOLVE, NOBODY, detail);
    }
    return true;
}

static void finish_call(void *context) {
    Engine *engine = context;
    Processor *agent = running(engine);
    Task task = agent->after_call;
    agent->after_call = (Task){0};
    agent->busy = false;
    engine->under_way--;
    if (agent->call_result.length > 0) {
        log_trigger(engine, EVENT_SOLVED, NOBODY, buffer_text(&agent->call_result));
    }
    task.run(task.context);
    run_to_completion(engine);
}

void engine_end_call(Engine *engine, Duration duration, const char *detail, Task task) {
    Processor *agent = running(engine);
    ENGINE_ASSERT(engine, agent->busy && agent->after_call.run == NULL);
    agent->after_call = task;
    buffer_clear(&agent->call_result);
    buffer_add(&agent->call_result, detail != NULL ? detail : "");
    engine_schedule(engine, duration, (Task){.run = finish_call, .context = engine});
}

void engine_never_end_call(Engine *engine, Task task) {
    running(engine)->after_call = task;
}
