/* What the files of the engine share, and nobody else sees. */
#ifndef SIM_KERNEL_PARTS_H
#define SIM_KERNEL_PARTS_H

#include "sim/kernel/engine.h"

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

static inline Processor *processor_of(const Engine *engine, int id) {
    return &engine->processors[id - CENTRAL_AUTHORITY];
}

static inline Processor *running(const Engine *engine) {
    ENGINE_ASSERT(engine, engine->running != NOBODY);
    return processor_of(engine, engine->running);
}

void engine_appoint_agent(Engine *engine, Duration delay, int agent, int cause, Task task);
int engine_log_event(Engine *engine, EventKind kind, int peer, const char *detail);
void processor_deliver(void *context);
void processor_check_mailboxes(Engine *engine);
const char *post_arrival_detail(Engine *engine, const Envelope *envelope);
void post_free(void *context);
void slip_on_waiting(Engine *engine, const Envelope *envelope);

#endif
