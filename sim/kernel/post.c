/* Messages on their way. */
#include "sim/base/alloc.h"
#include "sim/kernel/parts.h"

static Buffer *begin_message_detail(Engine *engine, int signal) {
    buffer_clear(&engine->detail);
    buffer_add(&engine->detail, "{\"message\":\"");
    buffer_add(&engine->detail, running(engine)->chart->signals[signal]);
    buffer_add(&engine->detail, "\"");
    return &engine->detail;
}

const char *post_arrival_detail(Engine *engine, const Envelope *envelope) {
    Buffer *detail = begin_message_detail(engine, envelope->signal);
    buffer_add(detail, ",\"sent\":");
    buffer_add_int(detail, envelope->sent);
    buffer_add(detail, "}");
    return buffer_text(detail);
}

void post_free(void *context) {
    Envelope *envelope = context;
    envelope->engine->setup.free_message(envelope->message);
    free(envelope);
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
    int sent = engine_log_event(engine, EVENT_SEND, to, buffer_text(detail));
    Envelope *envelope = NEW(Envelope);
    *envelope = (Envelope){NULL, engine, engine->running, signal, sent, message};
    engine_appoint_agent(engine, engine->setup.latency, to, sent,
                         (Task){processor_deliver, post_free, envelope});
    return true;
}
