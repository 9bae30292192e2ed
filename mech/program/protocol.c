#include "mech/program/protocol.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "mech/live/books.h"
#include "mech/live/draws.h"
#include "mech/live/terms.h"
#include "mech/program/launch.h"
#include "mech/program/process.h"
#include "mech/program/trips.h"
#include "mech/world/detail.h"
#include "sim/base/text.h"
#include "sim/base/words.h"

enum { VERSION = 1, EXCERPT = 300 };

const char *const protocol_signals[] = {NOTICE_NAMES, "message", "timer", NULL};

const char *protocol_what(int signal) {
    return signal == WHEN_FREE ? "start" : signal == ITS_END ? "end" : protocol_signals[signal];
}

static void add_int(Buffer *line, const char *key, int64_t value, bool exists) {
    buffer_add(line, key);
    if (exists) {
        buffer_add_int(line, value);
    } else {
        buffer_add(line, "null");
    }
}

/* In seconds, to the nanosecond. printf would take a tenth of an empty reaction's time. */
static void add_time(Buffer *line, const char *key, Duration time) {
    add_int(line, key, time / SECOND, time != NEVER);
    if (time != NEVER) {
        size_t point = line->length;
        buffer_add_int(line, SECOND + time % SECOND);
        line->bytes[point] = '.';
    }
}

static void add_extra(Buffer *line, const City *city) {
    if (city->extra != NULL) {
        buffer_add(line, ",\"extra\":");
        buffer_add(line, city->extra);
    }
}

static void add_route(Buffer *line, const Ints *route) {
    buffer_add(line, ",\"trips\":[");
    FOR_EACH(city, *route) {
        add_int(line, city > route->items ? ",[" : "[", *city, true);
        buffer_add(line, "]");
    }
    buffer_add(line, "]");
}

static void add_fleet(Buffer *line, const Settings *settings, const Instance *instance) {
    OWNED int *starts = NEW_ARRAY(int, instance->m);
    for (int c = 1; c < instance->n; c++) {
        if (instance->cities[c].is_start) {
            starts[instance->cities[c].first_owner] = c;
        }
    }
    Plan endowment = instance->day.kind == DAY_NONE ? plan_endowment(instance) : (Plan){0};
    for (int s = 0; s < instance->m; s++) {
        Shift shift = live_shift(settings, instance, s);
        add_int(line, s == 0 ? ",\"fleet\":[{\"place\":" : "},{\"place\":", starts[s], true);
        add_time(line, ",\"free_at\":", shift.on);
        add_time(line, ",\"off\":", shift.off);
        add_int(line, ",\"capacity\":", shift.capacity, shift.capacity != INT_MAX);
        buffer_printf(line, ",\"speed\":%.16e", shift.speed);
        if (settings->wage > 0) {
            buffer_printf(line, ",\"wage\":%.16e",
                          books_wage(settings, instance, draws_seed(settings, instance), s));
        }
        add_extra(line, &instance->cities[starts[s]]);
        if (endowment.m > 0) {
            add_route(line, &endowment.routes[s]);
        }
    }
    buffer_add(line, "}]");
    plan_free(&endowment);
}

/* It fits a double, and does not give the world's own draws away. */
int64_t protocol_seed(const Settings *settings, const Instance *instance) {
    return (int64_t)(random_scramble(draws_seed(settings, instance)) >> 16);
}

void protocol_write_greeting(Buffer *line, const Settings *settings, const char *columns,
                             const Instance *instance) {
    const char *params = settings->params;
    buffer_printf(line, "{\"version\":%d,\"cities\":%d,\"sites\":%d,\"distances\":%s", VERSION,
                  instance->n, site_count(instance),
                  instance->n <= MOST_CITIES_IN_TABLE ? "\"" DISTANCES_PATH "\"" : "null");
    add_time(line, ",\"latency\":", settings->latency);
    add_time(line, ",\"loading\":", settings->loading);
    add_time(line, ",\"patience\":", settings->patience);
    add_time(line, ",\"heartbeat\":", settings_have_faults(settings) ? settings->heartbeat : NEVER);
    add_int(line, ",\"seed\":", protocol_seed(settings, instance), true);
    buffer_printf(line, ",\"coordinates\":%s,\"settings\":{%s},\"params\":%s",
                  instance->has_positions ? "\"" COORDINATES_PATH "\"" : "null", columns,
                  params[0] != '\0' ? params : "{}");
    add_fleet(line, settings, instance);
    buffer_add(line, "}\n");
}

static void add_order(Buffer *line, const Instance *instance, const Order *order) {
    add_int(line, ",\"order\":{\"city\":", order->city, true);
    add_time(line, ",\"placed\":", order->placed);
    add_int(line, ",\"pickup\":", order->pickup, order->pickup != NO_PICKUP);
    add_time(line, ",\"ready\":", order->ready > order->placed ? order->ready : order->placed);
    add_time(line, ",\"service\":", order->service);
    add_time(line, ",\"promised\":", order->promised);
    add_time(line, ",\"deadline\":", order->deadline);
    add_int(line, ",\"size\":", order->size, true);
    add_extra(line, &instance->cities[order->city]);
    buffer_add(line, "}");
}

static void add_list(Buffer *line, const Agent *self) {
    buffer_add(line, ",");
    detail_add_list(line, live_terms(self), live_list(self));
    if (live_terms(self)->pools) {
        buffer_add(line, ",\"trips\":");
        trips_add_pooled(line, live_list(self));
        buffer_add(line, ",\"load\":");
        detail_add_stops(line, live_load(self));
    }
}

void protocol_write_stimulus(Buffer *line, const Agent *self, int signal, const Message *message) {
    buffer_add(line, "{\"what\":\"");
    buffer_add(line, protocol_what(signal));
    add_int(line, "\",\"agent\":", self->id, true);
    add_time(line, ",\"now\":", agent_now(self));
    if (self->id != CENTRAL_AUTHORITY && !self->mechanism->is_live) {
        add_route(line, &self->route);
    } else if (self->id != CENTRAL_AUTHORITY && self->world->live != NULL) {
        Vehicle vehicle = live_vehicle(self);
        add_int(line, ",\"place\":", vehicle.place, true);
        add_time(line, ",\"free_at\":", vehicle.free_at);
        if (vehicle.arrived != vehicle.free_at) {
            add_time(line, ",\"arrived\":", vehicle.arrived);
        }
        add_list(line, self);
    }
    if (signal == NEW_ORDER) {
        add_order(line, self->world->matter.instance, message->order);
    } else if (signal == ITS_MESSAGE) {
        add_int(line, ",\"sender\":", message->from, true);
        buffer_add(line, ",\"body\":");
        buffer_add(line, message->body);
    } else if (signal == ITS_TIMER) {
        buffer_add(line, ",\"name\":");
        buffer_add(line, message->body);
    } else if (signal != WHEN_FREE && signal != ITS_END) {
        buffer_add(line, ",\"orders\":");
        detail_add_stops(line, &message->stops);
    }
    buffer_add(line, "}\n");
}

static bool refuse(const char *what, const char *why, const char *text, size_t length,
                   Error *error) {
    OWNED Buffer excerpt = {0};
    add_excerpt(&excerpt, text, length, EXCERPT);
    return USER_ERROR(error, "%s (%s): %s", what, why, buffer_text(&excerpt));
}

/* jansson refuses deep nesting. Its own words may quote stray bytes, so they are cut before that.
 */
static json_t *parse(const Buffer *line, json_error_t *fault) {
    json_t *value = json_loadb(buffer_text(line), line->length, JSON_ALLOW_NUL, fault);
    char *quote = value == NULL ? strstr(fault->text, " near ") : NULL;
    if (quote != NULL) {
        *quote = '\0';
    }
    return value;
}

bool protocol_read_greeting(const Buffer *line, Nature *nature, Error *error) {
    json_error_t fault;
    json_auto_t *greeting = parse(line, &fault);
    json_t *authority = json_object_get(greeting, "authority");
    const char *why = greeting == NULL ? fault.text
                      : json_number_value(json_object_get(greeting, "version")) != VERSION
                          ? "this sim speaks \"version\": 1"
                      : authority != NULL && !json_is_boolean(authority)
                          ? "\"authority\" is true or false"
                          : NULL;
    *nature = (Nature){json_is_true(authority), json_is_true(json_object_get(greeting, "planner")),
                       json_is_true(json_object_get(greeting, "end"))};
    return why == NULL || refuse("the program's first line is no reply to the greeting", why,
                                 buffer_text(line), line->length, error);
}

/* One that is positive stays so, and one that is huge outlasts every day. */
bool protocol_read_span(const json_t *number, Duration *span) {
    double seconds = json_number_value(number);
    *span = llround(fmin(fmax(seconds * SECOND, seconds > 0 ? 1 : 0), 2 * (double)DURATION_MAX));
    return json_is_number(number) && seconds >= 0;
}

bool protocol_read_int(const json_t *number, int least, int *value) {
    json_int_t whole = json_integer_value(number);
    bool fits = json_is_integer(number) && whole >= least && whole <= INT_MAX;
    *value = fits ? (int)whole : least;
    return fits;
}

bool protocol_read_cities(const json_t *cities, Ints *list) {
    bool sound = json_is_array(cities);
    for (size_t c = 0; sound && c < json_array_size(cities); c++) {
        int city = 0;
        sound = protocol_read_int(json_array_get(cities, c), 0, &city);
        ints_push(list, city);
    }
    return sound;
}

static bool read_trip(const json_t *trip, Ints *list) {
    const char *word = json_string_value(json_array_get(trip, 0));
    if (word == NULL) {
        return protocol_read_cities(trip, list);
    }
    int kind = words_find(stop_kind_names, word);
    int city = 0;
    bool sound = protocol_read_int(json_array_get(trip, 1), 0, &city);
    ints_append(list, (int[]){STOP_MARK - kind, city}, 2);
    return sound && kind >= 0 && json_array_size(trip) == 2;
}

bool protocol_read_trips(const json_t *trips, Ints *list) {
    bool sound = json_is_array(trips);
    for (size_t t = 0; sound && t < json_array_size(trips); t++) {
        sound = read_trip(json_array_get(trips, t), list);
        ints_push(list, END_OF_TRIP);
    }
    return sound;
}

static char *text_of(const json_t *value) {
    char *text = json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY);
    if (text == NULL) {
        alloc_fail();
    }
    return text;
}

/* Returns what is wrong with it, or NULL. */
static const char *read_action(const json_t *words, ProgramAction *action) {
    static const char *const verbs[] = {"drive",  "send",   "broadcast", "after",
                                        "charge", "record", "warn",      "earn"};
    static const size_t sizes[] = {2, 3, 2, 3, 2, 3, 2, 3};
    const char *verb = json_string_value(json_array_get(words, 0));
    const json_t *first = json_array_get(words, 1);
    int kind = 0;
    while (verb != NULL && kind < COUNT_OF(verbs) && strcmp(verb, verbs[kind]) != 0) {
        kind++;
    }
    if (kind == COUNT_OF(verbs) || verb == NULL || json_array_size(words) != sizes[kind]) {
        return "no action has this name and this many values";
    }
    action->kind = (unsigned)kind;
    if (kind == ACTION_DRIVE) {
        return protocol_read_trips(first, &action->trips) ? NULL
                                                          : "trips are a list of lists of cities";
    }
    if (kind == ACTION_EARN) {
        const json_t *price = json_array_get(words, 2);
        action->number = json_number_value(price);
        return protocol_read_int(first, 0, &action->to) && json_is_number(price) &&
                       action->number >= 0 && action->number <= 1e15
                   ? NULL
                   : "earn takes an order's city, and a price from 0 to 1e15";
    }
    if (kind == ACTION_RECORD || kind == ACTION_WARN) {
        action->value = text_printable(json_is_string(first) ? json_string_value(first) : "");
        action->number = json_number_value(json_array_get(words, 2));
        return kind == ACTION_WARN || json_is_number(json_array_get(words, 2))
                   ? NULL
                   : "a record is a finite number";
    }
    action->value = kind != ACTION_CHARGE ? text_of(json_array_get(words, sizes[kind] - 1)) : NULL;
    if (kind == ACTION_SEND) {
        return protocol_read_int(first, INT_MIN, &action->to) ? NULL
                                                              : "the receiver is an agent's id";
    }
    return kind == ACTION_BROADCAST || protocol_read_span(first, &action->span)
               ? NULL
               : "seconds are at least 0";
}

static bool read_actions(const json_t *list, Reply *reply, Error *error) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        APPEND(&reply->actions, (ProgramAction){0});
        const char *why = read_action(json_array_get(list, i), &reply->actions.items[i]);
        if (why != NULL) {
            OWNED char *text = text_of(json_array_get(list, i));
            return refuse("an impossible action", why, text, strlen(text), error);
        }
    }
    return true;
}

/* Most replies are just {"cpu":1234e-9}, for which jansson takes a tenth of a reaction's time. */
static bool read_bare_reply(const Buffer *line, Reply *reply) {
    static const char head[] = "{\"cpu\":";
    static const char tail[] = "e-9}";
    if (strncmp(buffer_text(line), head, strlen(head)) != 0) {
        return false;
    }
    const char *number = line->bytes + strlen(head);
    size_t digits = strspn(number, "0123456789");
    reply->cpu = strtoll(number, NULL, 10);
    return digits > 0 && digits < 10 && strcmp(number + digits, tail) == 0;
}

bool protocol_read_reply(const Buffer *line, Reply *reply, Error *error) {
    *reply = (Reply){0};
    if (read_bare_reply(line, reply)) {
        return true;
    }
    json_error_t fault;
    json_auto_t *object = parse(line, &fault);
    const json_t *actions = json_object_get(object, "do");
    reply->question = json_incref(json_object_get(object, "ask"));
    const char *why =
        object == NULL ? fault.text
        : !protocol_read_span(json_object_get(object, "cpu"), &reply->cpu)
            ? "it needs \"cpu\", in seconds"
        : json_object_size(object) != 1U + json_is_array(actions) + json_is_array(reply->question)
            ? "beside \"cpu\" it may only have \"do\", a list of actions, and \"ask\", a question"
            : NULL;
    return why == NULL ? read_actions(actions, reply, error)
                       : refuse("the program's line is no reply", why, buffer_text(line),
                                line->length, error);
}

void action_free(ProgramAction *action) {
    ints_free(&action->trips);
    free(action->value);
}

void reply_free(Reply *reply) {
    FOR_EACH(action, reply->actions) {
        action_free(action);
    }
    json_decref(reply->question);
    free(reply->actions.items);
    *reply = (Reply){0};
}
