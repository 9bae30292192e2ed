#include "sim/view/replay/narration.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/view/markup.h"
#include "sim/view/table.h"
#include "sim/view/wording.h"

/* Longer lists are cut short; the views have them whole. */
enum { MOST_CITIES = 12, MOST_PRICES = 6, MOST_MOVES = 6 };

static void add_json(Buffer *out, const json_t *value) {
    OWNED char *text = json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT | JSON_REAL_PRECISION(6));
    buffer_add(out, text != NULL ? text : "?");
}

static void add_length(Buffer *out, const Playback *playback, const json_t *value) {
    if (json_is_number(value)) {
        buffer_add(out, wording_length(playback->instance, json_number_value(value)).text);
    } else {
        add_json(out, value);
    }
}

static const char *name_of(const Playback *playback, int city) {
    return playback->instance->cities[city].name;
}

static void add_city(Buffer *out, const Playback *playback, const json_t *value) {
    int site = survey_site(playback->instance, value);
    if (site >= 0) {
        survey_name_site(out, playback->instance, site);
    } else {
        add_json(out, value);
    }
}

static void add_rest(Buffer *out, size_t count, size_t shown) {
    if (count > shown) {
        buffer_printf(out, " and %zu more", count - shown);
    }
}

static void add_cities(Buffer *out, const Playback *playback, const json_t *cities) {
    buffer_add(out, "{");
    for (size_t i = 0; i < json_array_size(cities) && i < MOST_CITIES; i++) {
        buffer_add(out, i > 0 ? ", " : "");
        add_city(out, playback, json_array_get(cities, i));
    }
    add_rest(out, json_array_size(cities), MOST_CITIES);
    buffer_add(out, "}");
}

static void add_trips(Buffer *out, const Playback *playback, const json_t *trips) {
    for (size_t i = 0; i < json_array_size(trips) && i < MOST_MOVES; i++) {
        buffer_add(out, i > 0 ? " " : "");
        add_cities(out, playback, json_array_get(trips, i));
    }
    add_rest(out, json_array_size(trips), MOST_MOVES);
    buffer_add(out, json_array_size(trips) == 0 ? "none" : "");
}

static void add_stops(Buffer *out, const Playback *playback, const json_t *stops) {
    for (size_t i = 0; i < json_array_size(stops) && i < MOST_CITIES; i++) {
        const json_t *stop = json_array_get(stops, i);
        const char *kind = json_string_value(json_array_get(stop, 0));
        buffer_printf(out, "%s%s ", i > 0 ? ", " : "", kind != NULL ? kind : "?");
        add_city(out, playback, json_array_get(stop, 1));
    }
    add_rest(out, json_array_size(stops), MOST_CITIES);
    buffer_add(out, json_array_size(stops) == 0 ? "none" : "");
}

static void add_list(Buffer *out, const Playback *playback) {
    const json_t *stops = json_object_get(playback->detail, "stops");
    if (stops != NULL) {
        buffer_add(out, "sets his stops: ");
        add_stops(out, playback, stops);
    } else {
        buffer_add(out, "sets his trips: ");
        add_trips(out, playback, json_object_get(playback->detail, "trips"));
    }
}

static void add_prices(Buffer *out, const Playback *playback, const json_t *prices) {
    for (size_t i = 0; i < json_array_size(prices) && i < MOST_PRICES; i++) {
        const json_t *bid = json_array_get(prices, i);
        buffer_add(out, i > 0 ? ", " : "");
        add_cities(out, playback, json_array_get(bid, 0));
        buffer_add(out, " ");
        add_length(out, playback, json_array_get(bid, 1));
    }
    add_rest(out, json_array_size(prices), MOST_PRICES);
}

/* A field that this program does not know, of a mechanism that it lacks, is shown as JSON. */
static void add_content(Buffer *out, const Playback *playback) {
    const char *separator = ": ";
    const char *key;
    json_t *value;
    json_object_foreach(playback->detail, key, value) {
        if (strcmp(key, "message") == 0) {
            continue;
        }
        bool is_time = strcmp(key, "since_ns") == 0;
        buffer_printf(out, "%s%s ", separator, is_time ? "since" : key);
        separator = "; ";
        if (is_time) {
            buffer_add(out, duration_format(json_integer_value(value)).text);
        } else if (strcmp(key, "city") == 0) {
            add_city(out, playback, value);
        } else if (strcmp(key, "cities") == 0 || strcmp(key, "orders") == 0) {
            add_cities(out, playback, value);
        } else if (strcmp(key, "trips") == 0) {
            add_trips(out, playback, value);
        } else if (strcmp(key, "stops") == 0) {
            add_stops(out, playback, value);
        } else if (strcmp(key, "body") == 0 && json_is_string(value)) {
            buffer_add(out, json_string_value(value)); /* Python's are JSON text already */
        } else if (strcmp(key, "prices") == 0) {
            add_prices(out, playback, value);
        } else if (strcmp(key, "length") == 0 || strcmp(key, "saving") == 0) {
            add_length(out, playback, value);
        } else {
            add_json(out, value);
        }
    }
}

static void add_message(Buffer *out, const Playback *playback, const char *authority) {
    static const char *const verbs[] = {[EVENT_SEND] = "sends",
                                        [EVENT_LOST] = "fails to get",
                                        [EVENT_DEFER] = "queues",
                                        [EVENT_RECEIVE] = "receives"};
    const Event *event = &playback->event;
    bool is_own = event->kind == EVENT_SEND || event->kind == EVENT_LOST;
    buffer_printf(out, "%s '%s' %s ", verbs[event->kind], survey_word(playback->detail, "message"),
                  is_own ? "to" : "from");
    if (event->peer == CENTRAL_AUTHORITY) {
        buffer_add(out, authority);
    } else if (event->peer != NOBODY) {
        buffer_add(out, wording_named_agent(playback->instance, event->peer).text);
    } else if (event->kind == EVENT_LOST) {
        add_json(out, json_object_get(playback->detail, "receivers"));
        buffer_add(out, " of the others");
    } else {
        buffer_add(out, "all");
    }
    if (event->kind == EVENT_SEND) {
        add_content(out, playback);
    } else if (event->kind == EVENT_LOST) {
        buffer_printf(out, ": %s", survey_word(playback->detail, "why"));
    }
}

static void add_call(Buffer *out, const Playback *playback) {
    const AgentView *agent = playback_agent(playback, playback->event.agent);
    bool starts = playback->event.kind == EVENT_SOLVE;
    DurationText lasted = duration_format(playback->event.time - agent->call_start);
    if (strcmp(agent->model, model_names[MODEL_REACTION]) == 0) {
        buffer_printf(out, starts ? "starts thinking" : "has thought for %s", lasted.text);
        return;
    }
    if (starts) {
        buffer_printf(out, "starts solving %s, size ", agent->model);
        add_json(out, json_object_get(playback->detail, "size"));
        return;
    }
    buffer_printf(out, "solved %s in %s: %s", agent->model, lasted.text,
                  survey_word(playback->detail, "status"));
    const json_t *objective = json_object_get(playback->detail, "objective");
    if (json_is_number(objective)) {
        /* Under the longest route, allocate minimises a sum of powers. Live calls count time. */
        bool is_length = !playback->is_live &&
                         (playback->record->summary.settings.objective == OBJECTIVE_TOTAL ||
                          strcmp(agent->model, model_names[MODEL_ALLOCATE]) != 0);
        double value = json_number_value(objective);
        buffer_printf(out, ", %s",
                      is_length ? wording_length(playback->instance, value).text
                                : table_length_text(value).text);
    }
}

static void add_change(Buffer *out, const Playback *playback, const char *name, double before,
                       double after) {
    buffer_printf(out, "%s %s -> %s", name, table_length_text(before).text,
                  wording_length(playback->instance, after).text);
}

/* "3", or "3 (Ana)". */
static void add_salesman(Buffer *out, const Instance *instance, const char *before, int salesman) {
    buffer_printf(out, "%s%s", before, strchr(wording_named_agent(instance, salesman).text, ' '));
}

static void add_plan(Buffer *out, const Playback *playback) {
    Objective objective = playback->record->summary.settings.objective;
    Lengths before = playback->planned_before;
    buffer_printf(out, "%s %s: ", isnan(before.total) ? "first" : "new",
                  playback->is_day ? "proposal" : "plan");
    if (isnan(before.total)) {
        wording_lengths(out, playback->instance, objective, playback->planned);
        return;
    }
    if (objective == OBJECTIVE_LONGEST) {
        add_change(out, playback, "longest route", before.longest, playback->planned.longest);
        buffer_add(out, ", ");
    }
    add_change(out, playback, "total", before.total, playback->planned.total);
    buffer_add(out, "; ");
    for (int i = 0; i < playback->moves.count && i < MOST_MOVES; i++) {
        const Move *move = &playback->moves.items[i];
        buffer_printf(out, "%scity %s", i > 0 ? ", " : "", name_of(playback, move->city));
        add_salesman(out, playback->instance, i > 0 ? " from" : " moves from salesman", move->from);
        add_salesman(out, playback->instance, " to", move->to);
    }
    add_rest(out, (size_t)playback->moves.count, MOST_MOVES);
    buffer_add(out, playback->moves.count == 0 ? "same cities, new order" : "");
}

/* Of the order where he stands, if this event has served it. */
static void add_wait(Buffer *out, const Playback *playback) {
    int order = playback->day.served;
    if (order != DEPOT) {
        const Visit *visit = &playback->day.visits[order];
        buffer_printf(out, ", which has waited %s%s",
                      wording_time(visit->reached - playback->instance->cities[order].placed).text,
                      visit->missed ? ", too long" : "");
    }
}

static void add_order(Buffer *out, const Playback *playback) {
    const City *order = &playback->instance->cities[playback->city];
    bool is_placed = playback->event.kind == EVENT_PLACE;
    buffer_printf(out, "order %s is %s", order->name,
                  is_placed ? "placed" : "missed: nobody has taken it in time");
    if (is_placed && playback->is_live && order->pickup != NO_PICKUP) {
        buffer_printf(out, ", ready in %s at %s", wording_time(order->ready - order->placed).text,
                      name_of(playback, order->pickup));
    }
}

/* He leaves for the site in the event. His leg ends short of it if he breaks it off. */
static void add_leg(Buffer *out, const Playback *playback) {
    const Instance *instance = playback->instance;
    const Leg *leg = &playback->day.drivers[playback->event.agent].leg;
    bool leaves = playback->event.kind == EVENT_LEAVE;
    buffer_add(out, leaves ? "leaves for " : leg->to < instance->n ? "reaches " : "turns at ");
    survey_name_site(out, instance, playback->city);
    if (leaves) {
        double way = instance_distance(instance, leg->from, playback->city);
        buffer_printf(out, ", %s from ", wording_length(instance, way).text);
        survey_name_site(out, instance, leg->from);
    }
    add_wait(out, playback);
}

static void add_trip(Buffer *out, const Playback *playback) {
    bool takes = playback->event.kind == EVENT_TAKE;
    buffer_add(out, takes ? "takes " : "finds ");
    add_cities(out, playback, json_object_get(playback->detail, "orders"));
    buffer_add(out, takes ? "" : playback->day.wastes ? " gone: a wasted trip" : " gone");
    add_wait(out, playback);
}

static void add_negotiation(Buffer *out, const Playback *playback) {
    buffer_printf(out, "negotiation %d ", playback->negotiations - 1);
    if (playback->event.kind == EVENT_OPEN) {
        long long orders = json_integer_value(json_object_get(playback->detail, "orders"));
        buffer_printf(out, "begins, on %lld order%s", orders, orders == 1 ? "" : "s");
        return;
    }
    Duration lasted = playback->event.time - playback->opened;
    buffer_printf(out, "ends after %s: %s", wording_time(lasted).text,
                  survey_word(playback->detail, "status"));
    const json_t *ahead = json_object_get(playback->detail, "ahead");
    for (int i = 0; i < playback->changed.count && i < MOST_MOVES; i++) {
        int salesman = playback->changed.items[i];
        add_salesman(out, playback->instance, "; salesman", salesman);
        buffer_add(out, " has ahead ");
        add_cities(out, playback, json_array_get(ahead, (size_t)salesman));
    }
    add_rest(out, (size_t)playback->changed.count, MOST_MOVES);
}

/* The other events, which a phrase tells, with one word of their details if there is a key. */
static const struct {
    const char *phrase, *key;
} phrases[EVENT_KIND_COUNT] = {
    [EVENT_NOTICE] = {"notices: ", "what"},  [EVENT_STOP] = {"ends his shift", ""},
    [EVENT_OFFLINE] = {"goes offline", ""},  [EVENT_ONLINE] = {"is online again", ""},
    [EVENT_BREAKDOWN] = {"breaks down", ""}, [EVENT_SWITCH] = {"now follows the ", "to"},
};

static void add_event(Buffer *out, const Playback *playback, const char *authority) {
    EventKind kind = playback->event.kind;
    switch (kind) {
    case EVENT_START:
    case EVENT_STEP:
        buffer_printf(out, kind == EVENT_START ? "starts in state %s" : "enters state %s",
                      playback->event.state);
        break;
    case EVENT_SEND:
    case EVENT_DEFER:
    case EVENT_RECEIVE:
    case EVENT_LOST:
        add_message(out, playback, authority);
        break;
    case EVENT_SOLVE:
    case EVENT_SOLVED:
        add_call(out, playback);
        break;
    case EVENT_PLAN:
        add_plan(out, playback);
        break;
    case EVENT_PLACE:
    case EVENT_EXPIRE:
        add_order(out, playback);
        break;
    case EVENT_LEAVE:
    case EVENT_REACH:
        add_leg(out, playback);
        break;
    case EVENT_LIST:
        add_list(out, playback);
        break;
    case EVENT_TAKE:
    case EVENT_GONE:
        add_trip(out, playback);
        break;
    case EVENT_OPEN:
    case EVENT_CLOSE:
        add_negotiation(out, playback);
        break;
    case EVENT_END:
        buffer_printf(out, "the run ends: %s, ", survey_word(playback->detail, "status"));
        wording_score(out, playback->instance, &playback->record->summary);
        break;
    default:
        buffer_printf(out, "%s%s", phrases[kind].phrase,
                      survey_word(playback->detail, phrases[kind].key));
    }
}

/* The functions above add names and words of the log as they are. */
void narration_of_event(Buffer *out, const Playback *playback, const char *authority) {
    OWNED Buffer words = {0};
    add_event(&words, playback, authority);
    markup_plain(out, buffer_text(&words));
}
