#include "sim/kernel/trace.h"

#include <string.h>

#include "sim/base/hash.h"

/* A chart's states fit many times over. Only an altered log has more, which are not shared. */
enum { SHARED_STATE_BYTES = 2048 };

/* An Event whose strings are offsets. */
typedef struct {
    Duration time;
    size_t state;
    size_t detail;
    uint32_t detail_size;
    int cause;
    int16_t agent;
    int16_t peer;
    EventKind kind;
} Head;

const char *const event_kind_names[] = {
    "start", "step",   "send",  "defer",   "receive", "solve",     "solved", "plan", "end",
    "place", "leave",  "reach", "open",    "close",   "notice",    "lost",   "list", "take",
    "gone",  "expire", "stop",  "offline", "online",  "breakdown", "switch", NULL};

Trace trace_new(bool keeps_events) {
    return (Trace){.keeps_events = keeps_events, .fingerprint = HASH_START};
}

void trace_free(Trace *trace) {
    spool_free(&trace->heads);
    spool_free(&trace->details);
    buffer_free(&trace->states);
    *trace = (Trace){0};
}

static size_t keep_state(Buffer *states, const char *state) {
    for (size_t at = 0; at < states->length && at < SHARED_STATE_BYTES;
         at += strlen(states->bytes + at) + 1) {
        if (strcmp(states->bytes + at, state) == 0) {
            return at;
        }
    }
    size_t offset = states->length;
    buffer_append(states, state, strlen(state) + 1);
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
        Head head = {.time = event->time, .cause = event->cause, .kind = event->kind};
        head.agent = (int16_t)event->agent;
        head.peer = (int16_t)event->peer;
        head.state = keep_state(&trace->states, event->state);
        head.detail_size = (uint32_t)strlen(event->detail) + 1;
        head.detail = spool_append(&trace->details, event->detail, head.detail_size);
        spool_append(&trace->heads, &head, sizeof head);
    }
    return trace->length++;
}

int trace_kept(const Trace *trace) {
    return trace->keeps_events ? trace->length : 0;
}

static Event read_event(const Trace *trace, int seq, bool with_detail) {
    Head head;
    memcpy(&head, spool_view(&trace->heads, (size_t)seq * sizeof head, sizeof head), sizeof head);
    return (Event){
        .time = head.time,
        .kind = head.kind,
        .agent = head.agent,
        .peer = head.peer,
        .cause = head.cause,
        .state = trace->states.bytes + head.state,
        .detail = with_detail ? spool_view(&trace->details, head.detail, head.detail_size) : "",
    };
}

Event trace_event(const Trace *trace, int seq) {
    return read_event(trace, seq, true);
}

Event trace_head(const Trace *trace, int seq) {
    return read_event(trace, seq, false);
}
