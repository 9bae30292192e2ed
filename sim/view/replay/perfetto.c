#include "sim/view/replay/perfetto.h"

#include <inttypes.h>

#include "sim/base/alloc.h"
#include "sim/view/markup.h"
#include "sim/view/replay/narration.h"
#include "sim/view/wording.h"

typedef struct {
    Buffer *out;
    Playback playback;
    Part part;
    Ints critical;
    int next_critical; /* its position there */
    Buffer words;
} Writer;

/* Viewers treat thread 0 as special, so the central authority is 1. After the agents come a day's
 * negotiations and its vehicles, since a salesman computes while he drives. Else 0. */
static int thread_of(const Instance *instance, EventKind kind, int agent) {
    EventTraits traits = survey_traits(kind);
    if (traits.scope != IN_ANY_RUN && !traits.is_thought) {
        return instance->m + 2 + (traits.owner != OF_ANYONE ? 1 + agent : 0);
    }
    return agent - CENTRAL_AUTHORITY + 1;
}

static void add_microseconds(Buffer *out, const char *key, Duration time) {
    buffer_printf(out, ",\"%s\":%" PRId64 ".%03d", key, time / MICROSECOND,
                  (int)(time % MICROSECOND));
}

static void add_thread(Buffer *out, int thread, const char *name, const char *suffix) {
    buffer_printf(out,
                  ",\n{\"ph\":\"M\",\"pid\":1,\"tid\":%d,\"name\":\"thread_name\","
                  "\"args\":{\"name\":\"%s%s\"}}"
                  ",\n{\"ph\":\"M\",\"pid\":1,\"tid\":%d,\"name\":\"thread_sort_index\","
                  "\"args\":{\"sort_index\":%d}}",
                  thread, name, suffix, thread, thread);
}

static void add_names(Writer *writer) {
    const Playback *playback = &writer->playback;
    const Instance *instance = playback->instance;
    Buffer *out = writer->out;
    wording_run(&writer->words, instance, &playback->record->summary);
    markup_json_string(out, "{\"ph\":\"M\",\"pid\":1,\"name\":\"process_name\",\"args\":{\"name\":",
                       writer->words.bytes);
    buffer_add(out, "}}");
    for (int a = survey_first_agent(playback->record); a < instance->m; a++) {
        add_thread(out, thread_of(instance, EVENT_START, a), wording_agent(a).text, "");
    }
    if (playback->is_day) {
        add_thread(out, thread_of(instance, EVENT_OPEN, NOBODY), "orders",
                   playback->is_live ? "" : " and negotiations");
        for (int a = 0; a < instance->m; a++) {
            add_thread(out, thread_of(instance, EVENT_LEAVE, a), wording_agent(a).text,
                       " on the road");
        }
    }
}

static void add_field(Writer *writer, const char *lead) {
    markup_json_string(writer->out, lead, buffer_text(&writer->words));
    buffer_clear(&writer->words);
}

/* When the call, leg, service or negotiation that the latest event begins ends, or is cut off. */
static Duration end_of(const Playback *playback) {
    const RunRecord *record = playback->record;
    const DayView *day = &playback->day;
    EventKind kind = playback->event.kind;
    if (kind == EVENT_SOLVE && playback->calls <= record->solves.count) {
        Solve call = solve_log_get(&record->solves, playback->calls - 1);
        answer_free(&call.answer);
        return call.end;
    }
    if (kind == EVENT_OPEN && playback->negotiations <= record->negotiations.count) {
        return record->negotiations.items[playback->negotiations - 1].end;
    }
    if (kind == EVENT_LEAVE) {
        return day_leg_end(day, &day->drivers[playback->event.agent].leg);
    }
    Duration until = day->served != DEPOT ? day_service_end(day, day->served) : 0;
    return until < record->summary.virtual_time ? until : record->summary.virtual_time;
}

static void add_name(Writer *writer) {
    const Playback *playback = &writer->playback;
    EventKind kind = playback->event.kind;
    if (kind == EVENT_SOLVE) {
        markup_plain(&writer->words, survey_word(playback->detail, "model"));
    } else if (kind == EVENT_LEAVE || playback->day.served != DEPOT) {
        OWNED Buffer name = {0};
        survey_name_site(&name, playback->instance,
                         kind == EVENT_LEAVE ? playback->city : playback->day.served);
        buffer_add(&writer->words, kind == EVENT_LEAVE ? "drive to " : "serve ");
        markup_plain(&writer->words, buffer_text(&name));
    } else if (kind == EVENT_OPEN) {
        buffer_printf(&writer->words, "negotiation %d", playback->negotiations - 1);
    } else {
        buffer_add(&writer->words, event_kind_names[kind]);
    }
    if (survey_traits(kind).has_peer) {
        buffer_add(&writer->words, " ");
        markup_plain(&writer->words, survey_word(playback->detail, "message"));
    }
    add_field(writer, ",\n{\"name\":");
}

static void add_counter(const Writer *writer, const char *name, const char *key, double value) {
    buffer_printf(writer->out, ",\n{\"name\":\"%s\",\"ph\":\"C\",\"pid\":1", name);
    add_microseconds(writer->out, "ts", writer->playback.event.time);
    buffer_printf(writer->out, ",\"args\":{\"%s\"", key);
    markup_json(writer->out, ":", field_real(value));
    buffer_add(writer->out, "}}");
}

static void add_counters(Writer *writer) {
    const Playback *playback = &writer->playback;
    EventKind kind = playback->event.kind;
    bool is_edge = playback->seq == writer->part.first || playback->seq == writer->part.end - 1;
    EventKind changes_total = playback->is_live  ? EVENT_LEAVE
                              : playback->is_day ? EVENT_CLOSE
                                                 : EVENT_PLAN;
    if (is_edge || kind == changes_total) {
        add_counter(writer, "total", "length", playback->lengths.total);
        if (playback->record->summary.settings.objective == OBJECTIVE_LONGEST) {
            add_counter(writer, "longest route", "length", playback->lengths.longest);
        }
    }
    if (playback->is_day && (is_edge || kind == EVENT_PLACE || playback->day.ended.count > 0)) {
        add_counter(writer, "waiting", "orders", playback->day.waiting);
    }
    if (kind == EVENT_OFFLINE || kind == EVENT_ONLINE) {
        add_counter(writer, wording_agent(playback->event.agent).text, "offline",
                    kind == EVENT_OFFLINE);
    }
}

static void add_event(Writer *writer) {
    const Playback *playback = &writer->playback;
    const Event *event = &playback->event;
    Buffer *out = writer->out;
    buffer_clear(&writer->words);
    add_name(writer);
    bool is_critical = writer->next_critical < writer->critical.count &&
                       writer->critical.items[writer->next_critical] == playback->seq;
    writer->next_critical += is_critical;
    buffer_printf(out, ",\"cat\":\"%s%s\",\"pid\":1", event_kind_names[event->kind],
                  is_critical ? ",critical" : "");
    add_microseconds(out, "ts", event->time);
    int thread = thread_of(playback->instance, event->kind, event->agent);
    if (thread == 0) {
        buffer_add(out, ",\"ph\":\"i\",\"s\":\"p\"");
    } else {
        buffer_printf(out, ",\"ph\":\"X\",\"tid\":%d", thread);
        Duration end = end_of(playback);
        add_microseconds(out, "dur", end > event->time ? end - event->time : 0);
    }
    /* A flow bound by id stays with its own slice, however many share that instant. */
    if (event->kind == EVENT_SEND) {
        buffer_printf(out, ",\"bind_id\":\"0x%x\",\"flow_out\":true", playback->seq + 1);
    } else if (event->kind == EVENT_RECEIVE && playback->sent != NO_EVENT) {
        buffer_printf(out, ",\"bind_id\":\"0x%x\",\"flow_in\":true", playback->sent + 1);
    }
    buffer_printf(out, ",\"args\":{\"seq\":%d", playback->seq);
    markup_plain(&writer->words, event->state);
    add_field(writer, ",\"state\":");
    narration_of_event(&writer->words, playback, wording_agent(CENTRAL_AUTHORITY).text);
    add_field(writer, ",\"what\":");
    buffer_add(out, "}}");
    add_counters(writer);
}

bool perfetto_write(Buffer *out, const Instance *instance, const RunRecord *record, Part part,
                    Error *error) {
    Writer writer = {.out = out, .playback = playback_new(instance, record), .part = part};
    writer.critical = survey_critical_path(record, part);
    buffer_add(out, "{\"displayTimeUnit\":\"ns\",\"traceEvents\":[\n");
    add_names(&writer);
    bool sound = true;
    while (writer.playback.seq + 1 < part.end &&
           (sound = playback_advance(&writer.playback, error))) {
        if (writer.playback.seq >= part.first) {
            add_event(&writer);
        }
    }
    buffer_add(out, "\n]}\n");
    ints_free(&writer.critical);
    buffer_free(&writer.words);
    playback_free(&writer.playback);
    return sound;
}
