/* The event log of a run. The engine writes it, so no mechanism can forget to. A large one lies
 * in temporary files.
 *
 * An event's position is its `seq`, and times never go back. An event's cause is the earlier event
 * that made it happen at that moment, so in a finished run the causes from the last event back are
 * the critical path. Details are JSON objects; docs/database.md lists their fields. */
#ifndef SIM_KERNEL_TRACE_H
#define SIM_KERNEL_TRACE_H

#include "sim/base/duration.h"
#include "sim/base/spool.h"

enum {
    CENTRAL_AUTHORITY = -1,
    NOBODY = -2, /* no agent, or no peer */
    NO_CAUSE = -1,
};

/* Databases store these numbers: add new kinds at the end. */
typedef enum {
    EVENT_START,   /* the agent enters his first state */
    EVENT_STEP,    /* he changes state by himself */
    EVENT_SEND,    /* to peer: {"message": NAME, ...content} */
    EVENT_DEFER,   /* peer's message arrives and must wait: {"message": NAME, "sent": SEQ} */
    EVENT_RECEIVE, /* he takes peer's message up: {"message": NAME, "sent": SEQ} */
    EVENT_SOLVE,   /* a call starts: {"model": NAME, "size": N} */
    EVENT_SOLVED,  /* it ends: {"status": NAME, "objective": X}. A call cut off has no such event */
    EVENT_PLAN,    /* the plan changes: {"total": X, "routes": {"SALESMAN": [CITY, ...], ...}} */
    EVENT_END,     /* the last event, of NOBODY: {"status": NAME, "total": X} */
    /* In a day. Each negotiation lies between an `open` and a `close`, both NOBODY's. Its agents
     * start afresh, and its `plan` events are proposals, whose routes begin with each salesman's
     * start: a place, which may be the depot. */
    EVENT_PLACE, /* NOBODY's: {"city": C} */
    EVENT_LEAVE, /* a salesman sets off: {"city": C, "from": CITY} */
    EVENT_REACH, /* {"city": C} */
    EVENT_OPEN,  /* {"negotiation": K, "orders": N}, with K from 0 */
    EVENT_CLOSE, /* {"negotiation": K, "status": NAME, "ahead": [[CITY, ...] for each salesman]} */
    /* In a live day, which also has `place`, `leave` and `reach`, for any city. A `send` to NOBODY
     * is a broadcast. Its `receive`, like a `notice`, is logged only if another event follows from
     * it. A routine message, a heartbeat or a repeat, has no `send`, and -1 as "sent". */
    EVENT_NOTICE, /* the agent takes up an order, his progress or a timer: {"what": NAME} */
    EVENT_LOST,   /* the sender's: {"message": NAME, "why": CAUSE, "receivers": HOW_MANY} */
    EVENT_LIST,   /* a salesman sets his list: {"trips": [[CITY, ...], ...]} */
    EVENT_TAKE,   /* {"orders": [CITY, ...]} */
    EVENT_GONE,   /* he strikes orders from a trip: {"orders": [CITY, ...], "wasted": BOOL} */
    EVENT_EXPIRE, /* NOBODY's: nobody has taken an order within the patience: {"city": C} */
    EVENT_STOP,   /* a salesman's agent ends with his shift */
    EVENT_OFFLINE,
    EVENT_ONLINE,
    EVENT_BREAKDOWN,
    EVENT_SWITCH, /* a salesman changes whom he follows: {"to": "centre" or "market"} */
    EVENT_KIND_COUNT,
} EventKind;
extern const char *const event_kind_names[];

typedef struct {
    Duration time;
    EventKind kind;
    int agent;
    int peer;
    int cause;
    const char *state; /* the agent's, once the transition under way is taken; "" for NOBODY */
    const char *detail;
} Event;

typedef struct {
    bool keeps_events; /* if not, it only counts and hashes them */
    int length;        /* events added, kept or not */
    uint64_t fingerprint;
    Spool heads; /* each event but for its strings, by seq */
    Spool details;
    Buffer states; /* the few that there are */
} Trace;

Trace trace_new(bool keeps_events);
void trace_free(Trace *trace);

/* Copies the event, folds it into the fingerprint and returns its seq. */
int trace_add(Trace *trace, const Event *event);
/* How many events can be read: all, or none. */
int trace_kept(const Trace *trace);
/* The state is valid until the next trace_add, and the detail only until the next trace_event. */
Event trace_event(const Trace *trace, int seq);
/* The same with "" for the detail. It is quicker, and leaves the last detail valid. */
Event trace_head(const Trace *trace, int seq);

#endif
