#include "sim/view/replay/survey.h"

#include "mech/run/catalogue.h"

static const EventTraits event_traits[EVENT_KIND_COUNT] = {
    [EVENT_START] = {OF_AGENT, .is_thought = true},
    [EVENT_STEP] = {OF_AGENT, .is_thought = true, .spare = 3},
    [EVENT_SEND] = {OF_AGENT, .is_thought = true, .has_peer = true, .spare = 2},
    [EVENT_DEFER] = {OF_AGENT, .is_thought = true, .has_peer = true, .spare = 3},
    [EVENT_RECEIVE] = {OF_AGENT, .is_thought = true, .has_peer = true, .spare = 3},
    [EVENT_SOLVE] = {OF_AGENT, .is_thought = true, .spare = 3},
    [EVENT_SOLVED] = {OF_AGENT, .is_thought = true, .spare = 3},
    [EVENT_PLAN] = {OF_ANYONE, .is_thought = true},
    [EVENT_END] = {.owner = OF_ANYONE},
    [EVENT_PLACE] = {OF_ANYONE, IN_ANY_DAY, .has_city = true},
    [EVENT_LEAVE] = {OF_SALESMAN, IN_ANY_DAY, .has_city = true},
    [EVENT_REACH] = {OF_SALESMAN, IN_ANY_DAY, .has_city = true},
    [EVENT_OPEN] = {OF_ANYONE, .scope = IN_PLANNED_DAY},
    [EVENT_CLOSE] = {OF_ANYONE, .scope = IN_PLANNED_DAY},
    [EVENT_NOTICE] = {OF_AGENT, .is_thought = true, .spare = 3},
    [EVENT_LOST] = {OF_AGENT, IN_LIVE_DAY, .is_thought = true, .has_peer = true, .spare = 2},
    [EVENT_LIST] = {OF_SALESMAN, IN_LIVE_DAY, .spare = 1},
    [EVENT_TAKE] = {OF_SALESMAN, .scope = IN_LIVE_DAY},
    [EVENT_GONE] = {OF_SALESMAN, .scope = IN_LIVE_DAY},
    [EVENT_EXPIRE] = {OF_ANYONE, IN_LIVE_DAY, .has_city = true},
    [EVENT_STOP] = {OF_SALESMAN, .scope = IN_LIVE_DAY},
    [EVENT_OFFLINE] = {OF_AGENT, .scope = IN_LIVE_DAY},
    [EVENT_ONLINE] = {OF_AGENT, .scope = IN_LIVE_DAY},
    [EVENT_BREAKDOWN] = {OF_SALESMAN, .scope = IN_LIVE_DAY},
    [EVENT_SWITCH] = {OF_SALESMAN, .scope = IN_LIVE_DAY},
};

EventTraits survey_traits(EventKind kind) {
    return (unsigned)kind < EVENT_KIND_COUNT ? event_traits[kind] : (EventTraits){0};
}

json_t *survey_declaration(const RunRecord *record) {
    const RunSummary *summary = &record->summary;
    const Mechanism *own = mechanism_find_revision(summary->settings.mechanism, summary->revision);
    OWNED Buffer text = {0};
    buffer_add(&text, buffer_text(&record->declaration));
    if (text.length == 0 && own != NULL) {
        mechanism_declare(own, &text);
    }
    return json_loads(buffer_text(&text), 0, NULL);
}

const char *survey_word(const json_t *detail, const char *key) {
    const char *word = json_string_value(json_object_get(detail, key));
    return word != NULL ? word : "";
}

int survey_site(const Instance *instance, const json_t *value) {
    json_int_t number = json_is_integer(value) ? json_integer_value(value) : -1;
    int nodes = instance->roads != NULL ? instance->roads->nodes.count : 0;
    return number >= 0 && number < instance->n + nodes ? (int)number : -1;
}

int survey_city(const Instance *instance, const json_t *value) {
    int site = survey_site(instance, value);
    return site < instance->n ? site : -1;
}

void survey_name_site(Buffer *out, const Instance *instance, int site) {
    if (site < instance->n) {
        buffer_add(out, instance->cities[site].name);
    } else {
        buffer_printf(out, "node %s", instance->roads->nodes.items[site - instance->n].name);
    }
}

bool survey_cities(const Instance *instance, const json_t *list, Ints *cities) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        int city = survey_city(instance, json_array_get(list, i));
        if (city < 0) {
            return false;
        }
        ints_push(cities, city);
    }
    return json_is_array(list);
}

bool survey_check_whole(const RunRecord *record, Error *error) {
    return (trace_kept(&record->trace) > 0 &&
            record->trace.fingerprint == record->summary.fingerprint) ||
           SYSTEM_ERROR(error, "the log was cut or altered after it was stored; "
                               "--verify names the first event that differs");
}

bool survey_declares(const RunRecord *record, const char *trait) {
    json_auto_t *declaration = survey_declaration(record);
    return json_is_true(json_object_get(declaration, trait));
}

int survey_first_agent(const RunRecord *record) {
    json_auto_t *declaration = survey_declaration(record);
    bool has_authority = json_is_true(json_object_get(declaration, "authority"));
    for (int seq = 0; declaration == NULL && seq < trace_kept(&record->trace); seq++) {
        has_authority |= trace_head(&record->trace, seq).agent == CENTRAL_AUTHORITY;
    }
    return has_authority ? CENTRAL_AUTHORITY : 0;
}

static int count_until(const Trace *trace, Duration time) {
    int low = 0;
    int high = trace_kept(trace);
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (trace_head(trace, middle).time <= time) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

Part survey_part(const RunRecord *record, Duration from, Duration until) {
    return (Part){count_until(&record->trace, from - 1), count_until(&record->trace, until)};
}

/* What the `end` or `close` at `ending` waited for: the agents' last event if it is of the same
 * instant, else the latest call or message that was cut short. */
static int find_last_link(const RunRecord *record, int ending) {
    Duration time = trace_head(&record->trace, ending).time;
    double last_arrived = (double)time - (double)record->summary.settings.latency;
    OWNED Ints done = {0}; /* agents whose last call ended */
    int seq = ending - 1;
    for (; seq >= 0; seq--) {
        Event event = trace_head(&record->trace, seq);
        bool busy = ints_find(&done, event.agent) < 0;
        if (event.kind == EVENT_OPEN || event.kind == EVENT_CLOSE ||
            (survey_traits(event.kind).is_thought && event.time == time) ||
            (event.kind == EVENT_SOLVE && busy) ||
            (event.kind == EVENT_SEND && (double)event.time > last_arrived)) {
            break;
        }
        if (event.kind == EVENT_SOLVED && busy) {
            ints_push(&done, event.agent);
        }
    }
    return seq;
}

Ints survey_critical_path(const RunRecord *record, Part part) {
    Ints path = {0};
    int last = survey_declares(record, "live") ? -1 : trace_kept(&record->trace) - 1;
    int link = last;
    for (int seq = last; seq >= part.first; seq--) {
        Event event = trace_head(&record->trace, seq);
        if (event.kind == EVENT_CLOSE || (seq == last && event.kind == EVENT_END)) {
            link = find_last_link(record, seq);
        } else if (seq == link && survey_traits(event.kind).is_thought) {
            link = event.cause;
        } else {
            continue;
        }
        if (seq < part.end) {
            ints_push(&path, seq);
        }
    }
    ints_sort(&path);
    return path;
}
