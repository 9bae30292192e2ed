#include "sim/view/wording.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/base/utf8.h"
#include "sim/view/markup.h"
#include "sim/view/table.h"

/* Longer lists and names are cut short; the views have them whole. */
enum { MOST_CITIES = 12, MOST_PRICES = 6, MOST_MOVES = 6, MOST_LETTERS = 30 };

AgentName wording_agent(int agent) {
    AgentName name = {""};
    if (agent >= 0) {
        snprintf(name.text, sizeof name.text, "salesman %d", agent);
    } else if (agent == CENTRAL_AUTHORITY) {
        name = (AgentName){"CA"};
    }
    return name;
}

void wording_named_agent(Buffer *out, const Instance *instance, int agent) {
    buffer_add(out, wording_agent(agent).text);
    const char *name = agent >= 0 ? instance->salesman_names[agent] : NULL;
    char number[16];
    snprintf(number, sizeof number, "%d", agent);
    if (name == NULL || strcmp(name, number) == 0) {
        return;
    }
    char *printable = text_printable(name);
    const char *end = printable;
    for (int letters = 0; *end != '\0' && letters < MOST_LETTERS; letters++) {
        uint32_t code = 0;
        end += utf8_read(end, &code);
    }
    buffer_printf(out, " (%.*s%s)", (int)(end - printable), printable, *end != '\0' ? "…" : "");
    free(printable);
}

void wording_run(Buffer *out, const Instance *instance, const RunSummary *summary) {
    markup_plain(out, summary->settings.mechanism);
    buffer_add(out, " on ");
    markup_plain(out, instance->source);
    if (instance->number != 0) {
        buffer_printf(out, ", instance %d", instance->number);
    }
    buffer_printf(out, ", n = %d, m = %d", instance->n, instance->m);
}

const char *wording_positions(const Instance *instance) {
    return instance->has_positions ? "" : "Positions are computed from the distances.";
}

static void add_json(Buffer *out, const json_t *value) {
    char *text = json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT | JSON_REAL_PRECISION(6));
    markup_plain(out, text != NULL ? text : "?");
    free(text);
}

static void add_value(Buffer *out, const json_t *value) {
    if (json_is_number(value)) {
        buffer_add(out, table_length_text(json_number_value(value)).text);
    } else {
        add_json(out, value);
    }
}

static void add_city(Buffer *out, const Instance *instance, const json_t *city) {
    json_int_t number = json_is_integer(city) ? json_integer_value(city) : -1;
    if (number >= 0 && number < instance->n) {
        markup_plain(out, instance->cities[number].name);
    } else {
        add_json(out, city);
    }
}

static void add_rest(Buffer *out, size_t count, size_t shown) {
    if (count > shown) {
        buffer_printf(out, " and %zu more", count - shown);
    }
}

static void add_cities(Buffer *out, const Instance *instance, const json_t *cities) {
    buffer_add(out, "{");
    for (size_t i = 0; i < json_array_size(cities) && i < MOST_CITIES; i++) {
        buffer_add(out, i > 0 ? ", " : "");
        add_city(out, instance, json_array_get(cities, i));
    }
    add_rest(out, json_array_size(cities), MOST_CITIES);
    buffer_add(out, "}");
}

static void add_prices(Buffer *out, const Instance *instance, const json_t *prices) {
    for (size_t i = 0; i < json_array_size(prices) && i < MOST_PRICES; i++) {
        const json_t *bid = json_array_get(prices, i);
        buffer_add(out, i > 0 ? ", " : "");
        add_cities(out, instance, json_array_get(bid, 0));
        buffer_add(out, " ");
        add_value(out, json_array_get(bid, 1));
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
        buffer_add(out, separator);
        separator = "; ";
        bool is_time = strcmp(key, "since_ns") == 0;
        markup_plain(out, is_time ? "since" : key);
        buffer_add(out, " ");
        if (is_time) {
            buffer_add(out, duration_format(json_integer_value(value)).text);
        } else if (strcmp(key, "city") == 0) {
            add_city(out, playback->instance, value);
        } else if (strcmp(key, "cities") == 0) {
            add_cities(out, playback->instance, value);
        } else if (strcmp(key, "prices") == 0) {
            add_prices(out, playback->instance, value);
        } else if (strcmp(key, "length") == 0 || strcmp(key, "saving") == 0) {
            add_value(out, value);
        } else {
            add_json(out, value);
        }
    }
}

static void add_message(Buffer *out, const Playback *playback) {
    const Event *event = &playback->event;
    buffer_add(out, event->kind == EVENT_SEND    ? "sends '"
                    : event->kind == EVENT_DEFER ? "queues '"
                                                 : "receives '");
    markup_plain(out, playback_word(playback, "message"));
    buffer_printf(out, "' %s %s", event->kind == EVENT_SEND ? "to" : "from",
                  wording_agent(event->peer).text);
    if (event->kind == EVENT_SEND) {
        add_content(out, playback);
    }
}

static void add_call(Buffer *out, const Playback *playback) {
    const AgentView *agent = playback_agent(playback, playback->event.agent);
    bool starts = playback->event.kind == EVENT_SOLVE;
    buffer_add(out, starts ? "starts solving " : "solved ");
    markup_plain(out, agent->model);
    if (starts) {
        buffer_add(out, ", size ");
        add_json(out, json_object_get(playback->detail, "size"));
        return;
    }
    buffer_printf(out, " in %s: ", duration_format(playback->event.time - agent->call_start).text);
    markup_plain(out, playback_word(playback, "status"));
    const json_t *objective = json_object_get(playback->detail, "objective");
    if (json_is_number(objective)) {
        buffer_add(out, ", ");
        add_value(out, objective);
    }
}

static void add_plan(Buffer *out, const Playback *playback) {
    if (playback->seq == 0) {
        buffer_printf(out, "first plan: total %s", table_length_text(playback->total).text);
        return;
    }
    buffer_printf(out, "new plan: total %s -> %s; ", table_length_text(playback->total_before).text,
                  table_length_text(playback->total).text);
    for (int i = 0; i < playback->moves.count && i < MOST_MOVES; i++) {
        const Move *move = &playback->moves.items[i];
        buffer_add(out, i > 0 ? ", city " : "city ");
        markup_plain(out, playback->instance->cities[move->city].name);
        buffer_printf(out, i > 0 ? " from %d to %d" : " moves from salesman %d to %d", move->from,
                      move->to);
    }
    add_rest(out, (size_t)playback->moves.count, MOST_MOVES);
    buffer_add(out, playback->moves.count == 0 ? "same cities, new order" : "");
}

void wording_event(Buffer *out, const Playback *playback) {
    switch (playback->event.kind) {
    case EVENT_START:
    case EVENT_STEP:
        buffer_add(out, playback->event.kind == EVENT_START ? "starts in state " : "enters state ");
        markup_plain(out, playback->event.state);
        break;
    case EVENT_SEND:
    case EVENT_DEFER:
    case EVENT_RECEIVE:
        add_message(out, playback);
        break;
    case EVENT_SOLVE:
    case EVENT_SOLVED:
        add_call(out, playback);
        break;
    case EVENT_PLAN:
        add_plan(out, playback);
        break;
    default:
        buffer_add(out, "the run ends: ");
        markup_plain(out, playback_word(playback, "status"));
        buffer_printf(out, ", total %s", table_length_text(playback->total).text);
        break;
    }
}
