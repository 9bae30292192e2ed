/* What is said when a mechanism, or the engine itself, has made a mistake. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "sim/kernel/parts.h"

static void add_agent_name(Buffer *text, int id) {
    if (id == CENTRAL_AUTHORITY) {
        buffer_add(text, "the central authority");
    } else if (id == NOBODY) {
        buffer_add(text, "the world");
    } else {
        buffer_printf(text, "salesman %d", id);
    }
}

void engine_mistake(Engine *engine, const char *format, ...) {
    if (engine->mistake.length > 0) {
        return;
    }
    const Processor *agent = running(engine);
    const char *const *states = agent->chart->states;
    Buffer *text = &engine->mistake;
    add_agent_name(text, engine->running);
    if (agent->last_row != NULL && agent->last_row->from != agent->last_row->to) {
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

void mistake_on_waiting(Engine *engine, Postmark postmark) {
    OWNED Buffer sender = {0};
    add_agent_name(&sender, postmark.from);
    running(engine)->last_row = NULL;
    engine_mistake(engine, "never takes the message '%s' from %s: a row is missing",
                   running(engine)->chart->signals[postmark.signal], buffer_text(&sender));
}

const char *engine_mistake_text(const Engine *engine) {
    return engine->mistake.length > 0 ? buffer_text(&engine->mistake) : NULL;
}

_Noreturn void engine_abort(const Engine *engine, const char *condition) {
    fprintf(stderr, "sim: internal error in %s at %s, agent %d: `%s` does not hold\n",
            engine->setup.run_name, duration_format(engine->now).text, engine->running, condition);
    abort();
}
