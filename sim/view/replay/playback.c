#include "sim/view/replay/playback.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/words.h"
#include "sim/view/table.h"
#include "sim/view/wording.h"

static void measure_route(Playback *playback, int salesman) {
    const Ints *route = &playback->plan.routes[salesman];
    playback->route_lengths[salesman] =
        playback->is_day ? day_length(&playback->day, salesman)
                         : route_length(playback->instance, route->items, route->count);
}

static void add_up_routes(Playback *playback) {
    Lengths *lengths = &playback->lengths;
    *lengths = (Lengths){0};
    for (int a = 0; a < playback->plan.m; a++) {
        lengths->total += playback->route_lengths[a];
        lengths->longest = fmax(lengths->longest, playback->route_lengths[a]);
    }
}

/* Puts an agent back to where he was before he started. */
static void dismiss(Playback *playback, int agent) {
    AgentView *view = &playback->agents[agent - CENTRAL_AUTHORITY];
    ints_free(&view->queued);
    *view = (AgentView){.state = ""};
}

static void dismiss_agents(Playback *playback) {
    for (int agent = CENTRAL_AUTHORITY; agent < playback->instance->m; agent++) {
        dismiss(playback, agent);
    }
}

Playback playback_new(const Instance *instance, const RunRecord *record) {
    Playback playback = {.instance = instance,
                         .record = record,
                         .declaration = survey_declaration(record),
                         .is_day = instance->day.kind != DAY_NONE,
                         .is_live = survey_declares(record, "live"),
                         .seq = -1,
                         .planned = {NAN, NAN}};
    playback.day = day_new(instance, record, playback.is_live);
    playback.plan = playback.is_day ? plan_new(instance->m) : plan_endowment(instance);
    playback.route_lengths = NEW_ARRAY(double, instance->m);
    for (int a = 0; a < instance->m; a++) {
        measure_route(&playback, a);
        playback.name_width =
            (int)fmax(playback.name_width, table_width_of(wording_named_agent(instance, a).text));
    }
    add_up_routes(&playback);
    playback.owners = NEW_ARRAY(int, instance->n);
    for (int c = 0; c < instance->n; c++) {
        playback.owners[c] = instance->cities[c].first_owner;
    }
    playback.agents = NEW_ARRAY(AgentView, instance->m + 1);
    dismiss_agents(&playback);
    return playback;
}

void playback_free(Playback *playback) {
    dismiss_agents(playback);
    json_decref(playback->declaration);
    json_decref(playback->detail);
    ints_free(&playback->changed);
    free(playback->moves.items);
    plan_free(&playback->plan);
    free(playback->route_lengths);
    free(playback->owners);
    free(playback->agents);
    day_free(&playback->day);
    *playback = (Playback){0};
}

bool playback_has_next(const Playback *playback, Duration until) {
    return playback->seq + 1 < trace_kept(&playback->record->trace) &&
           trace_head(&playback->record->trace, playback->seq + 1).time <= until;
}

const AgentView *playback_agent(const Playback *playback, int agent) {
    return &playback->agents[agent - CENTRAL_AUTHORITY];
}

const Ints *playback_route(const Playback *playback, int salesman) {
    return playback->is_day ? &playback->day.drivers[salesman].ahead
                            : &playback->plan.routes[salesman];
}

/* The functions below return what is wrong with the event, or NULL. */

static const char *check_fields(const Playback *playback, Duration previous) {
    const Event *event = &playback->event;
    EventTraits traits = survey_traits(event->kind);
    EventScope own = playback->is_live ? IN_LIVE_DAY : IN_PLANNED_DAY;
    bool belongs = traits.scope == IN_ANY_RUN ||
                   (playback->is_day && (traits.scope == IN_ANY_DAY || traits.scope == own));
    if (traits.owner == OF_NO_KNOWN_KIND || !belongs ||
        (playback->is_live && event->kind == EVENT_PLAN)) {
        return "its kind is unknown";
    }
    if (event->time < previous || event->time > INT64_MAX / 4) {
        return "its time is out of order";
    }
    if (event->cause < NO_CAUSE || event->cause >= playback->seq) {
        return "its cause is not an earlier event";
    }
    static const int least_agent[] = {
        [OF_ANYONE] = NOBODY, [OF_AGENT] = CENTRAL_AUTHORITY, [OF_SALESMAN] = 0};
    if (event->agent < least_agent[traits.owner] ||
        event->peer < (traits.has_peer && !playback->is_live ? CENTRAL_AUTHORITY : NOBODY) ||
        event->agent >= playback->instance->m || event->peer >= playback->instance->m) {
        return "it names an agent who does not exist";
    }
    if (traits.has_city && playback->city < 0) {
        return "its city does not exist";
    }
    bool readable = event->detail[0] == '\0' || json_is_object(playback->detail);
    return readable ? NULL : "its details are not a JSON object";
}

/* A proposed route begins with a place, which may be the depot, and which nobody trades. */
static const char *take_route(Playback *playback, int salesman, const json_t *cities) {
    Ints *route = &playback->plan.routes[salesman];
    route->count = 0;
    for (size_t i = 0; i < json_array_size(cities); i++) {
        int city = survey_city(playback->instance, json_array_get(cities, i));
        bool is_place = playback->is_day && i == 0;
        if (city < (is_place ? DEPOT : DEPOT + 1)) {
            return "a route has a city that does not exist";
        }
        if (!is_place && !isnan(playback->planned.total) && playback->owners[city] != salesman) {
            APPEND(&playback->moves, (Move){city, playback->owners[city], salesman});
        }
        playback->owners[city] = salesman;
        ints_push(route, city);
    }
    measure_route(playback, salesman);
    ints_push(&playback->changed, salesman);
    return route->count > 0 ? NULL : "a route is empty";
}

static const char *take_plan(Playback *playback) {
    json_t *routes = json_object_get(playback->detail, "routes");
    if (!json_is_object(routes)) {
        return "it lacks its routes";
    }
    const char *key;
    json_t *cities;
    json_object_foreach(routes, key, cities) {
        int salesman;
        Error ignored;
        const char *fault = words_to_int(key, 0, playback->instance->m - 1, &salesman, &ignored)
                                ? take_route(playback, salesman, cities)
                                : "a route has a salesman who does not exist";
        if (fault != NULL) {
            return fault;
        }
    }
    add_up_routes(playback);
    /* A proposal is measured on its negotiation's snapshot, which only the run had. */
    Lengths logged = {json_number_value(json_object_get(playback->detail, "total")),
                      json_number_value(json_object_get(playback->detail, "longest"))};
    playback->planned_before = playback->planned;
    playback->planned = playback->is_day ? logged : playback->lengths;
    return NULL;
}

static const char *take_message(Playback *playback, AgentView *agent) {
    const json_t *field = json_object_get(playback->detail, "sent");
    json_int_t sent = json_is_integer(field) ? json_integer_value(field) : -1;
    if (sent == NO_EVENT && playback->is_live) {
        return NULL; /* a routine one */
    }
    if (sent < 0 || sent >= playback->seq ||
        trace_head(&playback->record->trace, (int)sent).kind != EVENT_SEND) {
        return "its message was never sent";
    }
    playback->sent = (int)sent;
    ints_remove(&agent->queued, playback->sent);
    if (playback->event.kind == EVENT_DEFER) {
        ints_push(&agent->queued, playback->sent);
    }
    return NULL;
}

static const char *take_agents_event(Playback *playback) {
    const Event *event = &playback->event;
    AgentView *agent = &playback->agents[event->agent - CENTRAL_AUTHORITY];
    agent->state = event->state;
    if (event->kind == EVENT_DEFER || event->kind == EVENT_RECEIVE) {
        return take_message(playback, agent);
    }
    if (event->kind == EVENT_SOLVE) {
        playback->calls++;
        agent->is_solving = true;
        agent->call_start = event->time;
        snprintf(agent->model, sizeof agent->model, "%s", survey_word(playback->detail, "model"));
    } else if (event->kind == EVENT_SOLVED && !agent->is_solving) {
        return "it ends a call that never began";
    } else if (event->kind == EVENT_SOLVED) {
        agent->is_solving = false;
    }
    return NULL;
}

static const char *take_event(Playback *playback) {
    const Event *event = &playback->event;
    const char *fault = day_take(&playback->day, event, playback->detail, &playback->changed);
    if (event->kind == EVENT_PLAN) {
        return take_plan(playback);
    }
    if (survey_traits(event->kind).is_thought) {
        return take_agents_event(playback);
    }
    if (event->kind == EVENT_OPEN) {
        playback->negotiations++;
        playback->negotiating = true;
        playback->opened = event->time;
        playback->planned = (Lengths){NAN, NAN};
    } else if (event->kind == EVENT_CLOSE) {
        playback->negotiating = false;
        dismiss_agents(playback);
    } else if (event->kind == EVENT_STOP || event->kind == EVENT_BREAKDOWN) {
        dismiss(playback, event->agent);
    }
    for (int i = 0; i < playback->changed.count; i++) {
        measure_route(playback, playback->changed.items[i]);
    }
    add_up_routes(playback);
    return fault;
}

static MessageRole role_of_message(const Playback *playback) {
    const json_t *roles = json_object_get(playback->declaration, "messages");
    const char *name =
        json_string_value(json_object_get(roles, survey_word(playback->detail, "message")));
    int role = name != NULL ? words_find(message_role_names, name) : -1;
    return role >= 0 ? (MessageRole)role : MEANS_OTHER;
}

bool playback_advance(Playback *playback, Error *error) {
    Duration previous = playback->event.time;
    playback->event = trace_event(&playback->record->trace, ++playback->seq);
    json_decref(playback->detail);
    playback->detail = json_loads(playback->event.detail, 0, NULL);
    playback->role = role_of_message(playback);
    const json_t *city = json_object_get(playback->detail, "city");
    playback->city = playback->is_live && survey_traits(playback->event.kind).owner == OF_SALESMAN
                         ? survey_site(playback->instance, city)
                         : survey_city(playback->instance, city);
    playback->sent = NO_EVENT;
    playback->changed.count = playback->moves.count = 0;
    const char *fault = check_fields(playback, previous);
    fault = fault != NULL ? fault : take_event(playback);
    return fault == NULL ||
           SYSTEM_ERROR(error, "the log is damaged at event %d: %s", playback->seq, fault);
}
