#include "sim/view/replay/timeline.h"

#include <inttypes.h>
#include <string.h>

#include "sim/view/table.h"
#include "sim/view/wording.h"

static int agent_width(const Playback *playback) {
    return (int)strlen(wording_agent(playback->instance->m - 1).text);
}

void timeline_print_heading(const Playback *playback, int64_t run_id, FILE *stream) {
    Buffer title = {0};
    wording_run(&title, playback->instance, &playback->record->summary);
    fprintf(stream, "Run %" PRId64 ": %s\n\n%11s  %6s  %-*s  %s\n", run_id, title.bytes, "time (s)",
            "event", agent_width(playback), "agent", "what happens");
    buffer_free(&title);
}

bool timeline_concerns(const Playback *playback, int agent) {
    const Event *event = &playback->event;
    return agent == NOBODY || event->agent == agent || event->kind == EVENT_END ||
           (event->kind == EVENT_SEND && event->peer == agent) ||
           ints_find(&playback->changed, agent) >= 0;
}

void timeline_print_event(const Playback *playback, FILE *stream) {
    const Event *event = &playback->event;
    Buffer words = {0};
    wording_event(&words, playback);
    fprintf(stream, "%11.6f  %6d  %-*s  %s\n", duration_seconds(event->time), playback->seq,
            agent_width(playback), wording_agent(event->agent).text, words.bytes);
    buffer_free(&words);
}

static void add_route(Table *table, const Playback *playback, int salesman) {
    const Instance *instance = playback->instance;
    const Ints *route = &playback->plan.routes[salesman];
    table_length(table, playback->lengths[salesman]);
    Buffer names = {0};
    for (int i = 0; i < route->count; i++) {
        buffer_printf(&names, "%s%s", i > 0 ? ", " : "", instance->cities[route->items[i]].name);
    }
    table_text(table, buffer_text(&names));
    buffer_free(&names);
}

static void add_agent(Table *table, const Playback *playback, int agent, Duration time) {
    const AgentView *view = playback_agent(playback, agent);
    table_text(table, wording_agent(agent).text);
    table_text(table, view->state[0] != '\0' ? view->state : "-");
    if (view->call != NO_CAUSE) {
        table_cell(table, "%s, for %s", view->model, duration_format(time - view->call_start).text);
    } else {
        table_text(table, "-");
    }
    table_cell(table, "%d", view->waiting);
    if (agent == CENTRAL_AUTHORITY) {
        table_text(table, "-");
        table_text(table, "-");
    } else {
        add_route(table, playback, agent);
    }
}

void timeline_print_standing(const Playback *playback, Duration time, int agent, FILE *stream) {
    bool ended = playback->seq >= 0 && playback->event.kind == EVENT_END;
    time = ended ? playback->event.time : time;
    fprintf(stream, "\nAt %s%s the total is %s.\n\n", duration_format(time).text,
            ended ? ", when the run ends," : "", table_length_text(playback->total).text);
    Table table = {0};
    table_column(&table, "agent", ALIGN_LEFT);
    table_column(&table, "state", ALIGN_LEFT);
    table_column(&table, "solving", ALIGN_LEFT);
    table_column(&table, "queued", ALIGN_RIGHT);
    table_column(&table, "length", ALIGN_RIGHT);
    table_column(&table, "route", ALIGN_LEFT);
    for (int a = playback_first_agent(playback->record); a < playback->instance->m; a++) {
        if (agent == NOBODY || agent == a) {
            add_agent(&table, playback, a, time);
        }
    }
    table_print(&table, stream);
    table_free(&table);
}
