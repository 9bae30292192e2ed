#include "sim/view/replay/perfetto.h"

#include <inttypes.h>

#include "sim/base/alloc.h"
#include "sim/view/markup.h"
#include "sim/view/wording.h"

typedef struct {
    Buffer *out;
    Playback playback;
    bool *critical; /* by seq */
    Duration *ends; /* by the seq of a `solve` */
    Buffer words;
} Writer;

/* Viewers treat thread 0 as special, so the central authority is 1. */
static int thread_of(int agent) {
    return agent - CENTRAL_AUTHORITY + 1;
}

static void add_microseconds(Buffer *out, const char *key, Duration time) {
    buffer_printf(out, ",\"%s\":%" PRId64 ".%03d", key, time / MICROSECOND,
                  (int)(time % MICROSECOND));
}

static void add_names(Writer *writer) {
    const Playback *playback = &writer->playback;
    wording_run(&writer->words, playback->instance, &playback->record->summary);
    buffer_add(writer->out,
               "{\"ph\":\"M\",\"pid\":1,\"name\":\"process_name\",\"args\":{\"name\":");
    markup_json_string(writer->out, writer->words.bytes);
    buffer_add(writer->out, "}}");
    for (int a = playback_first_agent(playback->record); a < playback->instance->m; a++) {
        buffer_printf(writer->out,
                      ",\n{\"ph\":\"M\",\"pid\":1,\"tid\":%d,\"name\":\"thread_name\","
                      "\"args\":{\"name\":\"%s\"}}"
                      ",\n{\"ph\":\"M\",\"pid\":1,\"tid\":%d,\"name\":\"thread_sort_index\","
                      "\"args\":{\"sort_index\":%d}}",
                      thread_of(a), wording_agent(a).text, thread_of(a), thread_of(a));
    }
}

/* A call without a `solved` event was cut off by the end of the run. */
static Duration *find_call_ends(const Instance *instance, const Trace *trace) {
    Duration *ends = NEW_ARRAY(Duration, trace_kept(trace));
    Duration *next_end = NEW_ARRAY(Duration, instance->m + 1);
    for (int i = 0; i <= instance->m && trace_kept(trace) > 0; i++) {
        next_end[i] = trace_head(trace, trace_kept(trace) - 1).time;
    }
    for (int seq = trace_kept(trace) - 1; seq >= 0; seq--) {
        const Event head = trace_head(trace, seq);
        const Event *event = &head;
        if (event->agent >= CENTRAL_AUTHORITY && event->agent < instance->m) {
            Duration *end = &next_end[event->agent - CENTRAL_AUTHORITY];
            *end = event->kind == EVENT_SOLVED ? event->time : *end;
            ends[seq] = *end > event->time ? *end : event->time;
        }
    }
    free(next_end);
    return ends;
}

static void add_field(Writer *writer, const char *key) {
    buffer_printf(writer->out, "\"%s\":", key);
    markup_json_string(writer->out, buffer_text(&writer->words));
    buffer_clear(&writer->words);
}

static void add_name(Writer *writer) {
    const Playback *playback = &writer->playback;
    EventKind kind = playback->event.kind;
    if (kind == EVENT_SOLVE) {
        markup_plain(&writer->words, playback_word(playback, "model"));
    } else {
        buffer_add(&writer->words, event_kind_names[kind]);
    }
    if (kind == EVENT_SEND || playback->sent != NO_CAUSE) {
        buffer_add(&writer->words, " ");
        markup_plain(&writer->words, playback_word(playback, "message"));
    }
    add_field(writer, "name");
}

static void add_event(Writer *writer) {
    const Playback *playback = &writer->playback;
    const Event *event = &playback->event;
    Buffer *out = writer->out;
    buffer_clear(&writer->words);
    buffer_add(out, ",\n{");
    add_name(writer);
    buffer_printf(out, ",\"cat\":\"%s%s\",\"pid\":1", event_kind_names[event->kind],
                  writer->critical[playback->seq] ? ",critical" : "");
    add_microseconds(out, "ts", event->time);
    if (event->agent == NOBODY) {
        buffer_add(out, ",\"ph\":\"i\",\"s\":\"p\"");
    } else {
        buffer_printf(out, ",\"ph\":\"X\",\"tid\":%d", thread_of(event->agent));
        add_microseconds(
            out, "dur", event->kind == EVENT_SOLVE ? writer->ends[playback->seq] - event->time : 0);
    }
    /* A flow bound by id stays with its own slice, however many share that instant. */
    if (event->kind == EVENT_SEND) {
        buffer_printf(out, ",\"bind_id\":\"0x%x\",\"flow_out\":true", playback->seq + 1);
    } else if (event->kind == EVENT_RECEIVE) {
        buffer_printf(out, ",\"bind_id\":\"0x%x\",\"flow_in\":true", playback->sent + 1);
    }
    buffer_printf(out, ",\"args\":{\"seq\":%d,", playback->seq);
    markup_plain(&writer->words, event->state);
    add_field(writer, "state");
    buffer_add(out, ",");
    wording_event(&writer->words, playback);
    add_field(writer, "what");
    buffer_add(out, "}}");
    if (event->kind == EVENT_PLAN || event->kind == EVENT_END) {
        buffer_add(out, ",\n{\"name\":\"total\",\"ph\":\"C\",\"pid\":1");
        add_microseconds(out, "ts", event->time);
        buffer_add(out, ",\"args\":{\"length\":");
        markup_json_number(out, playback->total);
        buffer_add(out, "}}");
    }
}

bool perfetto_write(Buffer *out, const Instance *instance, const RunRecord *record, Error *error) {
    Writer writer = {.out = out, .playback = playback_new(instance, record)};
    writer.ends = find_call_ends(instance, &record->trace);
    writer.critical = NEW_ARRAY(bool, trace_kept(&record->trace));
    Ints path = playback_critical_path(record);
    for (int i = 0; i < path.count; i++) {
        writer.critical[path.items[i]] = true;
    }
    buffer_add(out, "{\"displayTimeUnit\":\"ns\",\"traceEvents\":[\n");
    add_names(&writer);
    bool sound = true;
    while (playback_has_next(&writer.playback, INT64_MAX) &&
           (sound = playback_advance(&writer.playback, error))) {
        add_event(&writer);
    }
    buffer_add(out, "\n]}\n");
    ints_free(&path);
    free(writer.critical);
    free(writer.ends);
    buffer_free(&writer.words);
    playback_free(&writer.playback);
    return sound;
}
