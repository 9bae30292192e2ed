#include "sim/kernel/trace.h"

#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/hash.h"

const char *const event_kind_names[] = {"start", "step",   "send", "defer", "receive",
                                        "solve", "solved", "plan", "end",   "place",
                                        "leave", "reach",  "open", "close", NULL};

Trace trace_new(bool keeps_events) {
    return (Trace){.keeps_events = keeps_events, .fingerprint = HASH_START};
}

void trace_free(Trace *trace) {
    free(trace->events.items);
    buffer_free(&trace->text);
    *trace = (Trace){0};
}

static size_t keep_text(Trace *trace, const char *text) {
    size_t offset = trace->text.length;
    buffer_append(&trace->text, text, strlen(text) + 1);
    return offset;
}

/* Databases store the result, so what goes in, and in which order, must never change. */
static uint64_t hash_event(uint64_t hash, const Event *event) {
    hash = hash_int(hash_int(hash, event->time), event->kind);
    hash = hash_int(hash_int(hash_int(hash, event->agent), event->peer), event->cause);
    return hash_text(hash_text(hash, event->state), event->detail);
}

int trace_add(Trace *trace, const Event *event) {
    trace->fingerprint = hash_event(trace->fingerprint, event);
    if (trace->keeps_events) {
        PackedEvent packed = {.time = event->time, .cause = event->cause, .kind = event->kind};
        packed.agent = (int16_t)event->agent;
        packed.peer = (int16_t)event->peer;
        packed.state = keep_text(trace, event->state);
        packed.detail = keep_text(trace, event->detail);
        APPEND(&trace->events, packed);
    }
    return trace->length++;
}

Event trace_event(const Trace *trace, int seq) {
    const PackedEvent *packed = &trace->events.items[seq];
    return (Event){
        .time = packed->time,
        .kind = packed->kind,
        .agent = packed->agent,
        .peer = packed->peer,
        .cause = packed->cause,
        .state = trace->text.bytes + packed->state,
        .detail = trace->text.bytes + packed->detail,
    };
}

int trace_kept(const Trace *trace) {
    return trace->events.count;
}

Event trace_head(const Trace *trace, int seq) {
    Event event = trace_event(trace, seq);
    event.detail = "";
    return event;
}
