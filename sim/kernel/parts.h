/* What the files of the engine share, and nobody else sees. */
#ifndef SIM_KERNEL_PARTS_H
#define SIM_KERNEL_PARTS_H

#include "sim/base/ints.h"
#include "sim/kernel/engine.h"

/* What a letter's arrival is logged from. */
typedef struct {
    int from; /* NOBODY for a notice */
    int signal;
    int sent; /* the seq of its `send`, or NO_CAUSE */
} Postmark;

/* A message or a notice. All who get a broadcast share one. */
typedef struct {
    Engine *engine;
    Postmark postmark;
    bool is_quiet; /* its arrival is logged only if another event follows from it */
    bool is_alarm;
    Message *message; /* NULL for an alarm */
    Ints receivers;   /* of a broadcast */
    int holders;      /* its appointment, and the mailboxes in which it waits */
} Letter;

typedef struct Envelope {
    struct Envelope *next; /* in the mailbox */
    Letter *letter;
    int cause;
} Envelope;

typedef struct {
    Duration time;
    Letter *letter; /* NULL unless it is armed. Any other letter of this alarm is stale */
} Alarm;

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
    Alarm *alarms; /* by signal */
    Task after_call;
    Buffer call_result;
} Processor;

struct Engine {
    EngineSetup setup;
    Channel channel;
    Queue queue;
    Duration now;
    int running; /* an agent, or NOBODY */
    int cause;   /* of the next event that the running agent logs */
    /* He goes on from a quiet letter with this postmark, which is not logged yet. */
    bool owes_arrival;
    Postmark arrival;
    Processor *processors;
    int under_way;       /* the agents' appointments and calls */
    int64_t transitions; /* at this instant */
    Buffer detail;
    Buffer arrival_detail;
    Buffer mistake;
};

static inline Processor *processor_of(const Engine *engine, int id) {
    return &engine->processors[id - CENTRAL_AUTHORITY];
}

static inline Processor *running(const Engine *engine) {
    ENGINE_ASSERT(engine, engine->running != NOBODY);
    return processor_of(engine, engine->running);
}

void engine_appoint_agent(Engine *engine, Duration delay, int agent, int cause, Task task);
/* These two log for the running agent, and return the seq. */
int engine_log_event(Engine *engine, EventKind kind, int peer, const char *detail);
int engine_log_arrival(Engine *engine, EventKind kind, Postmark postmark);

/* To the running agent. */
void processor_deliver(Engine *engine, Letter *letter);
/* Takes a letter out of his mailbox, if it is there. */
void processor_withdraw(Processor *agent, const Letter *letter);
void processor_check_mailboxes(Engine *engine);

/* Its context is a Letter, so that it can cancel a Task. */
void letter_release(void *context);
void mistake_on_waiting(Engine *engine, Postmark postmark);

#endif
