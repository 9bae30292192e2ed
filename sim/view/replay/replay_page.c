#include "sim/view/replay/replay_page.h"

#include "sim/base/alloc.h"
#include "sim/view/drawing/layout.h"
#include "sim/view/drawing/look.h"
#include "sim/view/markup.h"
#include "sim/view/pages.h"
#include "sim/view/table.h"
#include "sim/view/wording.h"

/* The lists that grow with the log, as the insides of JSON arrays. */
typedef struct {
    Buffer events;
    Buffer plans;
    Buffer texts;      /* each distinct one once, since most events repeat another's */
    json_t *positions; /* of each in `texts` */
    Buffer words;      /* scratch */
} Lists;

static void add_separator(Buffer *list) {
    buffer_add(list, list->length > 0 ? ",\n" : "");
}

/* Moves the scratch words to the texts, and adds their position to the event under way. */
static void add_words(Lists *lists) {
    const char *words = buffer_text(&lists->words);
    json_t *position = json_object_get(lists->positions, words);
    if (position == NULL) {
        position = json_integer((json_int_t)json_object_size(lists->positions));
        if (json_object_set_new_nocheck(lists->positions, words, position) != 0) {
            alloc_fail();
        }
        add_separator(&lists->texts);
        markup_json_string(&lists->texts, words);
    }
    buffer_add(&lists->events, ",");
    buffer_add_int(&lists->events, json_integer_value(position));
    buffer_clear(&lists->words);
}

static void add_event(Lists *lists, const Playback *playback) {
    const Event *event = &playback->event;
    const AgentView *agent = event->agent != NOBODY ? playback_agent(playback, event->agent) : NULL;
    add_separator(&lists->events);
    buffer_add(&lists->events, "[");
    buffer_add_int(&lists->events, event->time);
    buffer_printf(&lists->events, ",%d,%d,%d,%d", event->kind, event->agent, event->peer,
                  agent != NULL ? agent->waiting : 0);
    markup_plain(&lists->words, event->state);
    add_words(lists);
    markup_plain(&lists->words, agent != NULL && agent->call != NO_CAUSE ? agent->model : "");
    add_words(lists);
    wording_event(&lists->words, playback);
    add_words(lists);
    buffer_add(&lists->events, "]");
}

static void add_ints(Buffer *out, const Ints *list) {
    buffer_add(out, "[");
    for (int i = 0; i < list->count; i++) {
        buffer_add(out, i > 0 ? "," : "");
        buffer_add_int(out, list->items[i]);
    }
    buffer_add(out, "]");
}

static void add_plan(Buffer *out, const Playback *playback) {
    add_separator(out);
    buffer_printf(out, "{\"seq\":%d,\"total\":%.9g,\"label\":\"%s\",\"moved\":[", playback->seq,
                  playback->total, table_length_text(playback->total).text);
    for (int i = 0; i < playback->moves.count; i++) {
        buffer_printf(out, "%s%d", i > 0 ? "," : "", playback->moves.items[i].city);
    }
    buffer_add(out, "],\"routes\":[");
    for (int i = 0; i < playback->changed.count; i++) {
        int salesman = playback->changed.items[i];
        buffer_printf(out, "%s{\"salesman\":%d,\"label\":\"%s\",\"cities\":", i > 0 ? "," : "",
                      salesman, table_length_text(playback->lengths[salesman]).text);
        add_ints(out, &playback->plan.routes[salesman]);
        buffer_add(out, "}");
    }
    buffer_add(out, "]}");
}

static void add_cities(Buffer *out, const Instance *instance) {
    Layout layout = layout_new(instance);
    buffer_printf(out, "\"width\":%.5f,\"height\":%.5f,\"girth\":%.5f,\"cities\":[", layout.width,
                  layout.height, layout.girth);
    for (int c = 0; c < instance->n; c++) {
        buffer_printf(out, "%s\n{\"x\":%.5f,\"y\":%.5f,\"name\":", c > 0 ? "," : "",
                      layout.points[c].x, layout.points[c].y);
        markup_json_string(out, instance->cities[c].name);
        buffer_add(out, "}");
    }
    buffer_add(out, "],\n");
    layout_free(&layout);
}

static void add_look(Buffer *out, const char *name, const char *label, Look look) {
    buffer_printf(out, "{\"name\":\"%s\",\"label\":", name);
    markup_json_string(out, label);
    buffer_printf(out, ",\"colour\":\"%s\",\"dash\":[%s],\"marker\":\"%s\"}", look.colour,
                  look.dash, look.marker);
}

static void add_agents(Buffer *out, const Instance *instance, const RunRecord *record) {
    int first = playback_first_agent(record);
    buffer_add(out, "\"depot\":");
    add_look(out, "depot", "depot", look_of_depot());
    buffer_printf(out, ",\"firstAgent\":%d,\"agents\":[", first);
    for (int a = first; a < instance->m; a++) {
        buffer_add(out, a > first ? ",\n" : "");
        Buffer label = {0};
        wording_named_agent(&label, instance, a);
        add_look(out, wording_agent(a).text, label.bytes,
                 a >= 0 ? look_of_salesman(a) : look_of_depot());
        buffer_free(&label);
    }
    buffer_add(out, "],\n");
}

static void add_data(Buffer *out, const Instance *instance, const RunRecord *record,
                     const Lists *lists) {
    buffer_add(out, "{\"latency\":");
    buffer_add_int(out, record->summary.settings.latency);
    buffer_add(out, ",\"kinds\":[");
    for (int kind = 0; event_kind_names[kind] != NULL; kind++) {
        buffer_printf(out, "%s\"%s\"", kind > 0 ? "," : "", event_kind_names[kind]);
    }
    buffer_add(out, "],\n");
    add_cities(out, instance);
    add_agents(out, instance, record);
    Ints path = playback_critical_path(record);
    buffer_add(out, "\"critical\":");
    add_ints(out, &path);
    ints_free(&path);
    buffer_printf(out, ",\n\"texts\":[%s],\n\"plans\":[%s],\n\"events\":[%s]}",
                  buffer_text(&lists->texts), buffer_text(&lists->plans),
                  buffer_text(&lists->events));
}

static void add_facts(Buffer *out, const Instance *instance, const RunSummary *summary) {
    const Settings *settings = &summary->settings;
    buffer_printf(out, "Total %s after %s (%s). %s models, %s clock, limit %s, latency %s. %s",
                  table_length_text(summary->total_length).text,
                  duration_format(summary->virtual_time).text, run_status_names[summary->status],
                  settings->models == FAMILY_PAPER ? "Paper" : "Tuned",
                  solver_clock_names[settings->clock], duration_format(settings->limit).text,
                  duration_format(settings->latency).text, wording_positions(instance));
}

static void fill_page(Buffer *out, const Instance *instance, const RunRecord *record,
                      Lists *lists) {
    Buffer title = {0};
    Buffer facts = {0};
    Buffer data = {0};
    wording_run(&lists->words, instance, &record->summary);
    markup_text(&title, lists->words.bytes);
    add_facts(&facts, instance, &record->summary);
    add_data(&data, instance, record, lists);
    pages_replay(out, title.bytes, facts.bytes, data.bytes);
    buffer_free(&title);
    buffer_free(&facts);
    buffer_free(&data);
}

bool replay_page_write(Buffer *out, const Instance *instance, const RunRecord *record,
                       Error *error) {
    Lists lists = {.positions = json_object()};
    Playback playback = playback_new(instance, record);
    bool sound = true;
    while (playback_has_next(&playback, INT64_MAX) &&
           (sound = playback_advance(&playback, error))) {
        add_event(&lists, &playback);
        if (playback.event.kind == EVENT_PLAN) {
            add_plan(&lists.plans, &playback);
        }
    }
    if (sound) {
        fill_page(out, instance, record, &lists);
    }
    playback_free(&playback);
    json_decref(lists.positions);
    buffer_free(&lists.events);
    buffer_free(&lists.plans);
    buffer_free(&lists.texts);
    buffer_free(&lists.words);
    return sound;
}
