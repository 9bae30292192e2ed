#include "sim/view/replay/playback.h"

#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/words.h"

static void measure_route(Playback *playback, int salesman) {
    const Ints *route = &playback->plan.routes[salesman];
    playback->lengths[salesman] = route_length(playback->instance, route->items, route->count);
}

static void add_up_routes(Playback *playback) {
    playback->total_before = playback->total;
    playback->total = 0;
    for (int a = 0; a < playback->plan.m; a++) {
        playback->total += playback->lengths[a];
    }
}

Playback playback_new(const Instance *instance, const RunRecord *record) {
    Playback playback = {.instance = instance, .record = record, .seq = -1};
    playback.plan = plan_endowment(instance);
    playback.lengths = NEW_ARRAY(double, instance->m);
    for (int a = 0; a < instance->m; a++) {
        measure_route(&playback, a);
    }
    add_up_routes(&playback);
    playback.owners = NEW_ARRAY(int, instance->n);
    for (int c = 0; c < instance->n; c++) {
        playback.owners[c] = instance->cities[c].first_owner;
    }
    playback.agents = NEW_ARRAY(AgentView, instance->m + 1);
    for (int i = 0; i <= instance->m; i++) {
        playback.agents[i] = (AgentView){.state = "", .call = NO_CAUSE};
    }
    playback.deferred = NEW_ARRAY(bool, trace_kept(&record->trace));
    return playback;
}

void playback_free(Playback *playback) {
    json_decref(playback->detail);
    ints_free(&playback->changed);
    free(playback->moves.items);
    plan_free(&playback->plan);
    free(playback->lengths);
    free(playback->owners);
    free(playback->agents);
    free(playback->deferred);
    *playback = (Playback){0};
}

bool playback_has_next(const Playback *playback, Duration until) {
    const Trace *trace = &playback->record->trace;
    return playback->seq + 1 < trace_kept(trace) &&
           trace_head(trace, playback->seq + 1).time <= until;
}

const AgentView *playback_agent(const Playback *playback, int agent) {
    return &playback->agents[agent - CENTRAL_AUTHORITY];
}

const char *playback_word(const Playback *playback, const char *key) {
    const char *word = json_string_value(json_object_get(playback->detail, key));
    return word != NULL ? word : "";
}

/* The functions below return what is wrong with the event, or NULL. */

static const char *check_fields(const Playback *playback, Duration previous) {
    const Event *event = &playback->event;
    if ((unsigned)event->kind > EVENT_END) {
        return "its kind is unknown";
    }
    if (event->time < previous || event->time > DURATION_MAX) {
        return "its time is out of order";
    }
    if (event->cause < NO_CAUSE || event->cause >= playback->seq) {
        return "its cause is not an earlier event";
    }
    bool needs_agent = event->kind != EVENT_PLAN && event->kind != EVENT_END;
    bool needs_peer =
        event->kind == EVENT_SEND || event->kind == EVENT_DEFER || event->kind == EVENT_RECEIVE;
    if (event->agent < (needs_agent ? CENTRAL_AUTHORITY : NOBODY) ||
        event->peer < (needs_peer ? CENTRAL_AUTHORITY : NOBODY) ||
        event->agent >= playback->instance->m || event->peer >= playback->instance->m) {
        return "it names an agent who does not exist";
    }
    bool readable = event->detail[0] == '\0' || json_is_object(playback->detail);
    return readable ? NULL : "its details are not a JSON object";
}

static const char *take_route(Playback *playback, int salesman, const json_t *cities) {
    Ints *route = &playback->plan.routes[salesman];
    route->count = 0;
    for (size_t i = 0; i < json_array_size(cities); i++) {
        json_int_t number = json_integer_value(json_array_get(cities, i));
        if (number <= DEPOT || number >= playback->instance->n) {
            return "a route has a city that does not exist";
        }
        int city = (int)number;
        if (playback->owners[city] != salesman) {
            APPEND(&playback->moves, (Move){city, playback->owners[city], salesman});
            playback->owners[city] = salesman;
        }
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
    return NULL;
}

static const char *take_message(Playback *playback, AgentView *agent) {
    const json_t *field = json_object_get(playback->detail, "sent");
    json_int_t sent = json_is_integer(field) ? json_integer_value(field) : -1;
    if (sent < 0 || sent >= playback->seq ||
        trace_head(&playback->record->trace, (int)sent).kind != EVENT_SEND) {
        return "its message was never sent";
    }
    playback->sent = (int)sent;
    bool waits = playback->event.kind == EVENT_DEFER;
    agent->waiting += (int)waits - (int)playback->deferred[sent];
    playback->deferred[sent] = waits;
    return NULL;
}

static const char *take_event(Playback *playback) {
    const Event *event = &playback->event;
    if (event->agent != NOBODY) {
        AgentView *agent = &playback->agents[event->agent - CENTRAL_AUTHORITY];
        agent->state = event->state;
        if (event->kind == EVENT_DEFER || event->kind == EVENT_RECEIVE) {
            return take_message(playback, agent);
        }
        if (event->kind == EVENT_SOLVE) {
            agent->call = playback->seq;
            agent->call_start = event->time;
            snprintf(agent->model, sizeof agent->model, "%s", playback_word(playback, "model"));
        } else if (event->kind == EVENT_SOLVED && agent->call == NO_CAUSE) {
            return "it ends a call that never began";
        } else if (event->kind == EVENT_SOLVED) {
            agent->call = NO_CAUSE;
        }
    }
    return event->kind == EVENT_PLAN ? take_plan(playback) : NULL;
}

bool playback_advance(Playback *playback, Error *error) {
    Duration previous = playback->event.time;
    playback->event = trace_event(&playback->record->trace, ++playback->seq);
    json_decref(playback->detail);
    playback->detail = json_loads(playback->event.detail, 0, NULL);
    playback->sent = NO_CAUSE;
    playback->changed.count = playback->moves.count = 0;
    const char *fault = check_fields(playback, previous);
    fault = fault != NULL ? fault : take_event(playback);
    return fault == NULL ||
           SYSTEM_ERROR(error, "the log is damaged at event %d: %s", playback->seq, fault);
}

bool playback_check_whole(const RunRecord *record, Error *error) {
    return (trace_kept(&record->trace) > 0 &&
            record->trace.fingerprint == record->summary.fingerprint) ||
           SYSTEM_ERROR(error, "the log was cut or altered after it was stored; "
                               "--verify names the first event that differs");
}

int playback_first_agent(const RunRecord *record) {
    for (int seq = 0; seq < trace_kept(&record->trace); seq++) {
        Event event = trace_head(&record->trace, seq);
        if (event.agent == CENTRAL_AUTHORITY || event.peer == CENTRAL_AUTHORITY) {
            return CENTRAL_AUTHORITY;
        }
    }
    return 0;
}

/* The latest call or message that the end of the run cut short, or NO_CAUSE. */
static int find_cut_short(const RunRecord *record, int end) {
    const Trace *trace = &record->trace;
    double last_arrived =
        (double)trace_head(trace, end).time - (double)record->summary.settings.latency;
    Ints done = {0}; /* agents whose last call ended */
    int seq = end - 1;
    for (; seq >= 0; seq--) {
        const Event head = trace_head(trace, seq);
        const Event *event = &head;
        bool busy = ints_find(&done, event->agent) < 0;
        if ((event->kind == EVENT_SOLVE && busy) ||
            (event->kind == EVENT_SEND && (double)event->time > last_arrived)) {
            break;
        }
        if (event->kind == EVENT_SOLVED && busy) {
            ints_push(&done, event->agent);
        }
    }
    ints_free(&done);
    return seq;
}

Ints playback_critical_path(const RunRecord *record) {
    const Trace *trace = &record->trace;
    Ints path = {0};
    int seq = trace_kept(&record->trace) - 1;
    while (seq >= 0) {
        ints_push(&path, seq);
        int cause = trace_head(trace, seq).cause < seq ? trace_head(trace, seq).cause : NO_CAUSE;
        bool cut = trace_head(trace, seq).kind == EVENT_END && cause >= 0 && path.count == 1 &&
                   trace_head(trace, cause).time < trace_head(trace, seq).time;
        int under_way = cut ? find_cut_short(record, seq) : NO_CAUSE;
        seq = under_way != NO_CAUSE ? under_way : cause;
    }
    ints_sort(&path);
    return path;
}
