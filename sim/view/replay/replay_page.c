#include "sim/view/replay/replay_page.h"

#include <ctype.h>
#include <inttypes.h>

#include "sim/base/alloc.h"
#include "sim/view/markup.h"
#include "sim/view/replay/narration.h"
#include "sim/view/replay/rounds.h"
#include "sim/view/replay/scenery.h"
#include "sim/view/replay/ways.h"
#include "sim/view/wording.h"

static const unsigned char template[] = {
#include "sim/view/pages/replay.html.inc"
};

/* A live day's page with more events than these would be slow to open. */
enum { MOST_LIVE_EVENTS = 120000 };

/* Each sender's losses are marked at most this often. */
#define BETWEEN_LOSSES (60 * SECOND)

/* Each list holds the items of a JSON array, with a comma before every one. The texts have each
 * distinct one once, since most events repeat another's. The entries are those of the rounds. */
enum { TEXTS, PLANS, ENTRIES, ORDERS, LEGS, OUTAGES, MARKS, STANDING, EVENTS, LIST_COUNT };
static const char *const list_names[] = {"texts",   "plans", "entries",  "orders", "legs",
                                         "outages", "marks", "standing", "events"};

typedef struct {
    Playback playback;
    Part part;
    int most_spare;        /* of the kinds of event that it holds */
    Duration *quiet_until; /* by agent: no further loss of his is marked before then */
    bool *is_settled;      /* by city: the log has told how its wait ends */
    bool *is_placed;       /* likewise, that it is placed */
    Rounds *rounds;

    Buffer lists[LIST_COUNT];
    json_t *positions; /* of each of the texts */
    json_t *ways;      /* see ways.h */
    Buffer words;      /* scratch */
} Page;

/* Moves the scratch words to the texts, and adds their position to the item under way. */
static void add_words(Page *page, Buffer *list) {
    const char *words = buffer_text(&page->words);
    json_t *position = json_object_get(page->positions, words);
    if (position == NULL) {
        position = json_integer((json_int_t)json_object_size(page->positions));
        if (json_object_set_new_nocheck(page->positions, words, position) != 0) {
            alloc_fail();
        }
        markup_json_string(&page->lists[TEXTS], ",\n", words);
    }
    buffer_add(list, ",");
    buffer_add_int(list, json_integer_value(position));
    buffer_clear(&page->words);
}

/* All but the event's words, with its agent as he now is. */
static void begin_event(Page *page, Buffer *list, const Event *event) {
    static const AgentView nobody = {.state = ""};
    const AgentView *agent =
        event->agent != NOBODY ? playback_agent(&page->playback, event->agent) : &nobody;
    buffer_add(list, ",\n[");
    buffer_add_int(list, event->time);
    buffer_printf(list, ",%d,%d,%d,%d", event->kind, event->agent, event->peer,
                  agent->queued.count);
    markup_plain(&page->words, agent->state);
    add_words(page, list);
    markup_plain(&page->words,
                 agent->is_solving && page->most_spare == MOST_SPARE ? agent->model : "");
    add_words(page, list);
}

static void add_ints(Buffer *out, const Ints *values) {
    buffer_add(out, "[");
    for (int i = 0; i < values->count; i++) {
        buffer_add(out, i > 0 ? "," : "");
        buffer_add_int(out, values->items[i]);
    }
    buffer_add(out, "]");
}

/* What the map draws of a route: from where he is in a day, and else from and to the depot. */
static void add_ways(Page *page, int salesman, const Ints *route, bool is_proposal) {
    const Playback *playback = &page->playback;
    if (route->count > 0) {
        int from = is_proposal        ? route->items[0]
                   : playback->is_day ? playback->day.drivers[salesman].leg.to
                                      : DEPOT;
        ways_add(page->ways, playback->instance, from, route->items, route->count);
        ways_add(page->ways, playback->instance, route->items[route->count - 1], &(int){DEPOT},
                 playback->is_day ? 0 : 1);
    }
}

static void add_plan(Page *page, const Ints *salesmen, bool is_proposal) {
    const Playback *playback = &page->playback;
    Buffer *out = &page->lists[PLANS];
    buffer_printf(out,
                  ",\n{\"seq\":%d,\"proposal\":%s,\"total\":%.12g,\"longest\":%.12g,\"moved\":[",
                  playback->seq, is_proposal ? "true" : "false", playback->lengths.total,
                  playback->lengths.longest);
    for (int i = 0; i < playback->moves.count; i++) {
        buffer_printf(out, "%s%d", i > 0 ? "," : "", playback->moves.items[i].city);
    }
    buffer_add(out, "],\"routes\":[");
    for (int i = 0; i < salesmen->count; i++) {
        int a = salesmen->items[i];
        buffer_printf(out, "%s{\"salesman\":%d,\"length\":%.12g,\"cities\":", i > 0 ? "," : "", a,
                      playback->route_lengths[a]);
        const Ints *route = is_proposal ? &playback->plan.routes[a] : playback_route(playback, a);
        add_ints(out, route);
        add_ways(page, a, route, is_proposal);
        buffer_add(out, "}");
    }
    buffer_add(out, "]}");
}

/* How things stand before the part's first event. */
static void add_standing(Page *page) {
    const Playback *playback = &page->playback;
    OWNED Ints everyone = {0};
    for (int a = survey_first_agent(playback->record); a < playback->instance->m; a++) {
        Event latest = {.time = playback_agent(playback, a)->call_start,
                        .kind = EVENT_STEP,
                        .agent = a,
                        .peer = NOBODY};
        begin_event(page, &page->lists[STANDING], &latest);
        add_words(page, &page->lists[STANDING]);
        buffer_add(&page->lists[STANDING], "]");
        if (a >= 0) {
            ints_push(&everyone, a);
        }
    }
    add_plan(page, &everyone, false);
    if (playback->negotiating) {
        add_plan(page, &everyone, true);
    }
    rounds_write_to(page->rounds, &page->lists[ENTRIES]);
}

static void add_event(Page *page) {
    const Playback *playback = &page->playback;
    EventKind kind = playback->event.kind;
    begin_event(page, &page->lists[EVENTS], &playback->event);
    narration_of_event(&page->words, playback, "the central authority");
    add_words(page, &page->lists[EVENTS]);
    if (page->most_spare < MOST_SPARE) {
        buffer_printf(&page->lists[EVENTS], ",%d", playback->seq);
    }
    buffer_add(&page->lists[EVENTS], "]");
    if (kind == EVENT_PLAN || playback->changed.count > 0) {
        add_plan(page, &playback->changed, playback->is_day && kind == EVENT_PLAN);
    }
}

/* What the latest event begins, or makes happen, that the map and the lanes show; else NULL. */
static const char *mark_of(Page *page) {
    const Playback *playback = &page->playback;
    switch (playback->event.kind) {
    case EVENT_LOST: {
        Duration *until = &page->quiet_until[playback->event.agent - CENTRAL_AUTHORITY];
        bool is_marked = playback->event.time >= *until;
        *until = is_marked ? playback->event.time + BETWEEN_LOSSES : *until;
        return is_marked ? "lost" : NULL;
    }
    case EVENT_START:
    case EVENT_STOP:
    case EVENT_OPEN:
    case EVENT_CLOSE:
    case EVENT_BREAKDOWN:
        return event_kind_names[playback->event.kind];
    case EVENT_SWITCH:
        return playback->day.drivers[playback->event.agent].follows_market ? "market" : "centre";
    default:
        return playback->day.wastes ? "wasted" : NULL;
    }
}

static void add_mark(Page *page, const char *kind, int city) {
    const Event *event = &page->playback.event;
    buffer_printf(&page->lists[MARKS], ",\n[%d,%" PRId64 ",%d,\"%s\",%d]", page->playback.seq,
                  event->time, event->agent, kind, city);
}

/* What has not happened by the part's end lies at infinity. */
static void add_time(const Page *page, Buffer *out, const char *key, Duration time) {
    bool has_come = time != NOT_YET &&
                    time <= trace_head(&page->playback.record->trace, page->part.end - 1).time;
    buffer_printf(out, has_come ? ",\"%s\":%" PRId64 : ",\"%s\":1e999", key, time);
}

static void add_order(Page *page, int city) {
    const Playback *playback = &page->playback;
    const Visit *visit = &playback->day.visits[city];
    const City *order = &playback->instance->cities[city];
    Buffer *out = &page->lists[ORDERS];
    buffer_printf(out, ",\n{\"seq\":%d,\"city\":%d,\"salesman\":%d", playback->seq, city,
                  visit->salesman);
    if (playback->is_live && order->pickup != NO_PICKUP) {
        buffer_printf(out, ",\"pickup\":%d,\"ready\":%" PRId64, order->pickup, order->ready);
    }
    add_time(page, out, "placed", order->placed);
    add_time(page, out, "taken", playback->is_live ? visit->taken : visit->left);
    add_time(page, out, "reached", visit->reached);
    buffer_add(out, "}");
}

/* A run that fails misses the orders that are still open, and those that were yet to come. */
static void miss_the_rest(Page *page) {
    const Playback *playback = &page->playback;
    FOR_EACH(visit, playback->record->visits) {
        if (visit->missed && !page->is_settled[visit->city]) {
            add_mark(page, "missed", visit->city);
        }
        if (!page->is_placed[visit->city]) {
            add_order(page, visit->city);
        }
    }
}

/* What a day has seen before the part begins is on its page too. */
static void note_day(Page *page) {
    const DayView *day = &page->playback.day;
    const Event *event = &page->playback.event;
    const char *mark = mark_of(page);
    if (mark != NULL && (day->is_live || event->kind == EVENT_OPEN || event->kind == EVENT_CLOSE)) {
        add_mark(page, mark, day->wastes ? day->drivers[event->agent].leg.to : DEPOT);
    }
    for (int i = 0; i < day->ended.count; i++) {
        page->is_settled[day->ended.items[i]] = true;
        if (day->visits[day->ended.items[i]].missed) {
            add_mark(page, "missed", day->ended.items[i]);
        }
    }
    if (event->kind == EVENT_PLACE) {
        page->is_placed[page->playback.city] = true;
        add_order(page, page->playback.city);
    } else if (event->kind == EVENT_END && day->is_live) {
        miss_the_rest(page);
    }
}

/* The highest EventTraits.spare for which a live day's page stays handy. */
static int affordable_spare(const Trace *trace, Part part) {
    int counts[MOST_SPARE + 1] = {0};
    for (int seq = part.first; seq < part.end; seq++) {
        counts[survey_traits(trace_head(trace, seq).kind).spare]++;
    }
    int spare = 0;
    for (int events = counts[0];
         spare < MOST_SPARE && events + counts[spare + 1] <= MOST_LIVE_EVENTS;) {
        events += counts[++spare];
    }
    return spare;
}

static bool holds_event(const Page *page) {
    const Playback *playback = &page->playback;
    return playback->seq == page->part.first ||
           (playback->seq > page->part.first &&
            survey_traits(playback->event.kind).spare <= page->most_spare);
}

static bool play(Page *page, Error *error) {
    Playback *playback = &page->playback;
    page->most_spare =
        playback->is_live ? affordable_spare(&playback->record->trace, page->part) : MOST_SPARE;
    while (playback->seq + 1 < page->part.end) {
        if (playback->seq + 1 == page->part.first) {
            add_standing(page);
        }
        if (!playback_advance(playback, error)) {
            return false;
        }
        if (!playback->is_live) {
            rounds_note(page->rounds);
        }
        note_day(page);
        if (holds_event(page)) {
            add_event(page);
        }
    }
    return true;
}

static void add_legs_and_outages(Page *page) {
    const DayView *day = &page->playback.day;
    for (int a = 0; a < day->instance->m; a++) {
        for (int i = 0; i < day->drivers[a].begun; i++) {
            const Leg *leg = &day->drivers[a].legs.items[i];
            ways_add(page->ways, day->instance, leg->from, &leg->to, 1);
            double whole = instance_distance(day->instance, leg->from, leg->to);
            buffer_printf(&page->lists[LEGS], ",\n[%d,%d,%d,%" PRId64 ",%" PRId64 ",%.4g]", a,
                          leg->to, leg->carried, leg->left, day_leg_end(day, leg),
                          leg->reached == NOT_YET && leg->distance < whole ? leg->distance / whole
                                                                           : 1);
        }
    }
    for (int i = 0; i < day->record->outages.count; i++) {
        const Outage *outage = &day->record->outages.items[i];
        /* Format 3 also has breakdowns that came after a salesman's work. */
        if (!outage->is_breakdown ||
            (outage->agent >= 0 && day->drivers[outage->agent].is_broken)) {
            buffer_printf(&page->lists[OUTAGES], ",\n{\"agent\":%d,\"label\":\"%s\"", outage->agent,
                          outage->is_breakdown ? "broken down" : "offline");
            add_time(page, &page->lists[OUTAGES], "start", outage->start);
            add_time(page, &page->lists[OUTAGES], "end", day_outage_end(day, outage));
            buffer_add(&page->lists[OUTAGES], "}");
        }
    }
}

static void move_data(Buffer *out, Page *page) {
    const Playback *playback = &page->playback;
    buffer_printf(out, "{\"firstSeq\":%d,\"eventsInRun\":%d,", page->part.first,
                  playback->record->trace.length);
    buffer_add(out, "\"leftOut\":[");
    for (int kind = 0, count = 0; kind < EVENT_KIND_COUNT; kind++) {
        if (survey_traits((EventKind)kind).spare > page->most_spare) {
            buffer_printf(out, "%s\"%s\"", count++ > 0 ? "," : "", event_kind_names[kind]);
        }
    }
    buffer_add(out, "],");
    scenery_write(out, playback->instance, playback->record);
    OWNED Ints path = survey_critical_path(playback->record, page->part);
    buffer_add(out, ",\n\"critical\":");
    add_ints(out, &path);
    OWNED char *ways = json_dumps(page->ways, JSON_COMPACT);
    buffer_printf(out, ",\n\"ways\":%s", ways != NULL ? ways : "{}");
    for (int i = 0; i < LIST_COUNT; i++) {
        OWNED Buffer list = page->lists[i];
        buffer_printf(out, ",\n\"%s\":[", list_names[i]);
        buffer_add(out, list.length > 0 ? list.bytes + 1 : "");
        buffer_add(out, "]");
    }
    buffer_add(out, "}");
}

static void add_facts(Buffer *out, const Instance *instance, const RunSummary *summary) {
    const Settings *settings = &summary->settings;
    wording_score(out, instance, summary);
    out->bytes[0] = (char)toupper(out->bytes[0]);
    buffer_printf(out, " after %s (%s%s%s). %s models, %s clock, limit %s, latency %s.",
                  wording_time(summary->virtual_time).text, run_status_names[summary->status],
                  summary->reason[0] != '\0' ? ": " : "", summary->reason,
                  settings->models == FAMILY_PAPER ? "Paper" : "Tuned",
                  solver_clock_names[settings->clock], duration_format(settings->limit).text,
                  duration_format(settings->latency).text);
    if (instance->day.kind != DAY_NONE) {
        buffer_add(out, " ");
        wording_driving(out, instance, settings);
    }
    if (summary_is_live(summary)) {
        buffer_printf(out, " It scores %s. ", wording_seconds(summary_score(summary, true)).text);
        wording_live_rules(out, instance, settings);
    }
    buffer_printf(out, " %s", wording_positions(instance));
}

static void fill_page(Buffer *out, const Instance *instance, const RunSummary *summary,
                      const char *data) {
    OWNED Buffer title = {0};
    OWNED Buffer facts = {0};
    wording_run(&title, instance, summary);
    add_facts(&facts, instance, summary);
    const Slot slots[] = {{"{{title}}", markup_text, title.bytes},
                          {"{{facts}}", markup_text, facts.bytes},
                          {"{{data}}", buffer_add, data},
                          {0}};
    markup_fill(out, (const char *)template, slots);
}

bool replay_page_write(Buffer *out, const Instance *instance, const RunRecord *record, Part part,
                       Error *error) {
    Page page = {
        .playback = playback_new(instance, record), .part = part, .positions = json_object()};
    page.ways = json_object();
    page.quiet_until = NEW_ARRAY(Duration, instance->m + 1);
    page.is_settled = NEW_ARRAY(bool, instance->n);
    page.is_placed = NEW_ARRAY(bool, instance->n);
    page.rounds = rounds_new(&page.playback);
    bool sound = play(&page, error);
    json_decref(page.positions);
    add_legs_and_outages(&page);
    OWNED Buffer data = {0};
    move_data(&data, &page);
    if (sound) {
        fill_page(out, instance, &record->summary, data.bytes);
    }
    buffer_free(&page.words);
    json_decref(page.ways);
    free(page.quiet_until);
    free(page.is_settled);
    free(page.is_placed);
    rounds_free(page.rounds);
    playback_free(&page.playback);
    return sound;
}
