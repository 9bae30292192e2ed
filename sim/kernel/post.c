/* Messages and notices on their way. */
#include "sim/base/alloc.h"
#include "sim/kernel/parts.h"

enum { MOST_OBSTACLES = 8 };

/* How many receivers a message missed for each cause. */
typedef struct {
    const char *why[MOST_OBSTACLES];
    int receivers[MOST_OBSTACLES];
} Losses;

static Letter *letter_new(Engine *engine, Postmark postmark, bool is_quiet, Message *message) {
    Letter *letter = NEW(Letter);
    *letter = (Letter){engine, postmark, is_quiet, .message = message, .holders = 1};
    return letter;
}

void letter_release(void *context) {
    Letter *letter = context;
    if (--letter->holders == 0) {
        if (!letter->is_alarm) {
            letter->engine->setup.free_message(letter->message);
        }
        ints_free(&letter->receivers);
        free(letter);
    }
}

static void deliver(void *context) {
    Letter *letter = context;
    if (!letter->is_alarm ||
        running(letter->engine)->alarms[letter->postmark.signal].letter == letter) {
        processor_deliver(letter->engine, letter);
    }
    letter_release(letter);
}

static void deliver_to_all(void *context) {
    Letter *letter = context;
    Engine *engine = letter->engine;
    int cause = engine->cause;
    for (int i = 0; i < letter->receivers.count && engine->mistake.length == 0; i++) {
        engine->running = letter->receivers.items[i];
        engine->cause = cause;
        if (running(engine)->chart != NULL) {
            processor_deliver(engine, letter);
        }
    }
    letter_release(letter);
}

static bool may_send(Engine *engine, int to, int signal) {
    const char *const *signals = running(engine)->chart->signals;
    bool exists = to >= CENTRAL_AUTHORITY && to <= engine->setup.last_agent &&
                  (processor_of(engine, to)->chart != NULL ||
                   (engine->channel.obstacle != NULL && to != CENTRAL_AUTHORITY));
    if (signal < 0 || signal >= chart_count(signals)) {
        engine_mistake(engine, "sent signal %d, which has no name in his chart", signal);
    } else if (!exists && to != EVERYBODY) {
        engine_mistake(engine, "sent '%s' to agent %d, who does not exist", signals[signal], to);
    } else if (running(engine)->busy) {
        engine_mistake(engine, "sent '%s' after starting a solver call", signals[signal]);
    }
    return engine->mistake.length == 0;
}

static bool gets_through(const Engine *engine, int to, Losses *losses) {
    const Channel *channel = &engine->channel;
    const char *why = processor_of(engine, to)->chart == NULL ? "absent"
                      : channel->obstacle != NULL
                          ? channel->obstacle(channel->context, engine->running, to)
                          : NULL;
    if (why != NULL) {
        int kind = 0;
        while (kind < MOST_OBSTACLES - 1 && losses->why[kind] != NULL && losses->why[kind] != why) {
            kind++;
        }
        losses->why[kind] = why;
        losses->receivers[kind]++;
    }
    return why == NULL;
}

static Buffer *begin_detail(Engine *engine, int signal) {
    buffer_clear(&engine->detail);
    buffer_add(&engine->detail, "{\"message\":\"");
    buffer_add(&engine->detail, running(engine)->chart->signals[signal]);
    buffer_add(&engine->detail, "\"");
    return &engine->detail;
}

static int log_sending(Engine *engine, int peer, int signal, const char *content,
                       const Losses *losses) {
    Buffer *detail = begin_detail(engine, signal);
    buffer_add(detail, content);
    buffer_add(detail, "}");
    int sent = engine_log_event(engine, EVENT_SEND, peer, buffer_text(detail));
    int cause = engine->cause;
    engine->cause = sent;
    for (int kind = 0; kind < MOST_OBSTACLES && losses->why[kind] != NULL; kind++) {
        buffer_printf(begin_detail(engine, signal), ",\"why\":\"%s\",\"receivers\":%d}",
                      losses->why[kind], losses->receivers[kind]);
        engine_log_event(engine, EVENT_LOST, peer, buffer_text(detail));
    }
    engine->cause = cause;
    return sent;
}

bool engine_send(Engine *engine, int to, int signal, Message *message, const char *content) {
    if (!may_send(engine, to, signal)) {
        engine->setup.free_message(message);
        return false;
    }
    bool to_all = to == EVERYBODY;
    Letter *letter = letter_new(engine, (Postmark){engine->running, signal, NO_CAUSE},
                                to_all || content == NULL, message);
    Losses losses = {0};
    for (int id = CENTRAL_AUTHORITY; to_all && id <= engine->setup.last_agent; id++) {
        if (id != engine->running && processor_of(engine, id)->chart != NULL &&
            gets_through(engine, id, &losses)) {
            ints_push(&letter->receivers, id);
        }
    }
    bool arrives = to_all ? letter->receivers.count > 0 : gets_through(engine, to, &losses);
    int peer = to_all ? NOBODY : to;
    if (content != NULL) {
        letter->postmark.sent = log_sending(engine, peer, signal, content, &losses);
    }
    if (arrives) {
        engine_appoint_agent(engine, engine->setup.latency, peer, letter->postmark.sent,
                             (Task){to_all ? deliver_to_all : deliver, letter_release, letter});
    } else {
        letter_release(letter);
    }
    return true;
}

static Task notice(Engine *engine, int signal, Message *message) {
    Letter *letter = letter_new(engine, (Postmark){NOBODY, signal, NO_CAUSE}, true, message);
    return (Task){deliver, letter_release, letter};
}

void engine_notify(Engine *engine, int to, int signal, Message *message, int cause) {
    engine_appoint_agent(engine, 0, to, cause, notice(engine, signal, message));
}

void engine_set_timer(Engine *engine, Duration delay, int signal, Message *message) {
    engine_schedule(engine, delay, notice(engine, signal, message));
}

void engine_notify_all(Engine *engine, const Ints *receivers, int signal, Message *message,
                       int cause) {
    Letter *letter = notice(engine, signal, message).context;
    letter->receivers = ints_copy(receivers);
    engine_appoint_agent(engine, 0, NOBODY, cause, (Task){deliver_to_all, letter_release, letter});
}

void engine_disarm(Engine *engine, int signal) {
    Processor *agent = running(engine);
    if (agent->alarms[signal].letter != NULL) {
        processor_withdraw(agent, agent->alarms[signal].letter);
        agent->alarms[signal] = (Alarm){0};
    }
}

void engine_arm(Engine *engine, int signal, Duration time) {
    engine_disarm(engine, signal);
    Task task = notice(engine, signal, NULL);
    ((Letter *)task.context)->is_alarm = true;
    running(engine)->alarms[signal] = (Alarm){time, task.context};
    engine_schedule(engine, time - engine->now, task);
}

Duration engine_alarm(const Engine *engine, int signal) {
    const Alarm *alarm = &running(engine)->alarms[signal];
    return alarm->letter != NULL ? alarm->time : NEVER;
}

int engine_state(const Engine *engine) {
    return running(engine)->state;
}

void engine_set_channel(Engine *engine, Channel channel) {
    engine->channel = channel;
}
