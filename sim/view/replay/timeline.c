#include "sim/view/replay/timeline.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "sim/view/replay/narration.h"
#include "sim/view/replay/survey.h"
#include "sim/view/table.h"
#include "sim/view/wording.h"

/* With the name from his file, and blanks to fill the column. */
static void print_agent(const Playback *playback, const char *name, FILE *stream) {
    fprintf(stream, "%s%*s", name, playback->name_width - table_width_of(name), "");
}

static int time_width(const Playback *playback) {
    return (int)fmax(11, 8 + log10(1 + duration_seconds(playback->record->summary.virtual_time)));
}

static int seq_width(const Playback *playback) {
    return (int)fmax(6, 1 + log10(1.0 + playback->record->trace.length));
}

void timeline_print_heading(const Playback *playback, int64_t run_id, FILE *stream) {
    OWNED Buffer title = {0};
    wording_run(&title, playback->instance, &playback->record->summary);
    if (survey_first_agent(playback->record) == CENTRAL_AUTHORITY) {
        buffer_add(&title, ". CA is the central authority.");
    }
    fprintf(stream, "Run %" PRId64 ": %s\n\n%*s  %*s  ", run_id, title.bytes, time_width(playback),
            "time (s)", seq_width(playback), "event");
    print_agent(playback, "agent", stream);
    fputs("  what happens\n", stream);
}

bool timeline_concerns(const Playback *playback, int agent) {
    const Event *event = &playback->event;
    return agent == NOBODY || event->agent == agent || event->kind == EVENT_END ||
           event->kind == EVENT_OPEN || event->kind == EVENT_CLOSE ||
           ((event->kind == EVENT_SEND || event->kind == EVENT_LOST) && event->peer == agent) ||
           ints_find(&playback->changed, agent) >= 0;
}

void timeline_print_event(const Playback *playback, FILE *stream) {
    const Event *event = &playback->event;
    OWNED Buffer words = {0};
    fprintf(stream, "%*.6f  %*d  ", time_width(playback), duration_seconds(event->time),
            seq_width(playback), playback->seq);
    print_agent(playback, wording_named_agent(playback->instance, event->agent).text, stream);
    narration_of_event(&words, playback, wording_agent(CENTRAL_AUTHORITY).text);
    fprintf(stream, "  %s\n", words.bytes);
}

static void add_route(Table *table, const Playback *playback, int salesman) {
    const Instance *instance = playback->instance;
    const Ints *route = playback_route(playback, salesman);
    table_text(table, wording_length(instance, playback->route_lengths[salesman]).text);
    OWNED Buffer names = {0};
    for (int i = 0; i < route->count; i++) {
        buffer_add(&names, i > 0 ? ", " : "");
        survey_name_site(&names, instance, route->items[i]);
    }
    table_text(table, buffer_text(&names));
}

static void add_whereabouts(Table *table, const Playback *playback, int salesman, Duration time) {
    const DriverView *driver = &playback->day.drivers[salesman];
    const Leg *leg = &driver->leg;
    const Visit *visit = &playback->day.visits[leg->to < playback->instance->n ? leg->to : DEPOT];
    bool serves = visit->city != DEPOT && visit->salesman == salesman &&
                  visit->reached != NOT_YET && visit->reached <= time &&
                  time < day_service_end(&playback->day, leg->to);
    const char *doing = leg->reached == NOT_YET || time < leg->reached
                            ? (driver->is_broken ? "on the way to" : "driving to")
                        : serves && !driver->is_broken ? "serving"
                                                       : "at";
    OWNED Buffer name = {0};
    survey_name_site(&name, playback->instance, leg->to);
    table_cell(table, "%s %s", doing, buffer_text(&name));
}

/* What a live agent carries, and what ails him. */
static void add_condition(Table *table, const Playback *playback, int agent, Duration time) {
    const AgentView *view = playback_agent(playback, agent);
    const DriverView *driver = agent >= 0 ? &playback->day.drivers[agent] : &(DriverView){0};
    bool is_offline = false;
    for (int i = 0; i < playback->record->outages.count; i++) {
        const Outage *outage = &playback->record->outages.items[i];
        Duration end = day_outage_end(&playback->day, outage);
        is_offline |= outage->agent == agent && !outage->is_breakdown && outage->start <= time &&
                      (end == NOT_YET || time < end);
    }
    table_cell(table, "%d", driver->load.count);
    if (driver->has_stopped || view->state[0] == '\0') {
        table_text(table, driver->is_broken ? "broken down" : "off shift");
    } else {
        table_cell(table, "%s%s", is_offline ? "offline" : "online",
                   driver->follows_market ? ", in the market" : "");
    }
}

static void add_agent(Table *table, const Playback *playback, int agent, Duration time) {
    const AgentView *view = playback_agent(playback, agent);
    table_text(table, wording_named_agent(playback->instance, agent).text);
    table_text(table, view->state[0] != '\0' ? view->state : "-");
    if (view->is_solving) {
        table_cell(table, "%s, for %s", view->model, duration_format(time - view->call_start).text);
    } else {
        table_text(table, "-");
    }
    table_cell(table, "%d", view->queued.count);
    if (playback->is_live) {
        add_condition(table, playback, agent, time);
    }
    if (agent == CENTRAL_AUTHORITY) {
        for (int i = 0; i < (playback->is_day ? 3 : 2); i++) {
            table_text(table, "-");
        }
        return;
    }
    if (playback->is_day) {
        add_whereabouts(table, playback, agent, time);
    }
    add_route(table, playback, agent);
}

static void print_lengths(const Playback *playback, FILE *stream) {
    const Instance *instance = playback->instance;
    if (playback->record->summary.settings.objective == OBJECTIVE_LONGEST) {
        fprintf(stream, " the longest route is %s and",
                wording_length(instance, playback->lengths.longest).text);
    }
    fprintf(stream, " the total is %s%s.\n", wording_length(instance, playback->lengths.total).text,
            playback->is_live  ? ", over the legs begun"
            : playback->is_day ? ", driven and ahead"
                               : "");
}

static void print_orders(const Playback *playback, Duration time, FILE *stream) {
    const DayView *day = &playback->day;
    int reached = 0;
    double waited = 0;
    for (int i = 0; i < playback->record->visits.count; i++) {
        const Visit *visit = &playback->record->visits.items[i];
        if (!visit->missed && visit->reached != NOT_YET && visit->reached <= time) {
            reached++;
            waited +=
                duration_seconds(visit->reached - playback->instance->cities[visit->city].placed);
        }
    }
    fprintf(stream, "Orders: %d placed, %d waiting, %d reached", day->placed, day->waiting,
            reached);
    if (reached > 0) {
        fprintf(stream, " after a mean wait of %s", wording_seconds(waited / reached).text);
    }
    if (playback->is_live) {
        fprintf(stream, ", %d missed. Wasted trips: %d", day->placed - day->waiting - reached,
                day->wasted);
    }
    fputs(".\n", stream);
    if (playback->negotiating) {
        fprintf(stream, "Negotiation %d is under way.\n", playback->negotiations - 1);
    }
}

void timeline_print_standing(const Playback *playback, Duration time, int agent, FILE *stream) {
    bool ended = playback->seq >= 0 && playback->event.kind == EVENT_END;
    time = ended ? playback->event.time : time;
    fprintf(stream, "\nAt %s%s", wording_time(time).text, ended ? ", when the run ends," : "");
    print_lengths(playback, stream);
    if (playback->is_day) {
        print_orders(playback, time, stream);
    }
    fputs("\n", stream);
    Table table = {0};
    TABLE_COLUMNS(&table, "agent", "state", "solving", ">queued",
                  playback->is_live ? ">carries" : NULL, "is");
    if (playback->is_day) {
        TABLE_COLUMNS(&table, "where");
    }
    TABLE_COLUMNS(&table, ">length", playback->is_day ? "ahead" : "route");
    for (int a = survey_first_agent(playback->record); a < playback->instance->m; a++) {
        if (agent == NOBODY || agent == a) {
            add_agent(&table, playback, a, time);
        }
    }
    table_print(&table, stream);
    table_free(&table);
}
