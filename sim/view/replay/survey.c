#include "sim/view/replay/survey.h"

bool survey_check_whole(const RunRecord *record, Error *error) {
    return (trace_kept(&record->trace) > 0 &&
            record->trace.fingerprint == record->summary.fingerprint) ||
           SYSTEM_ERROR(error, "the log was cut or altered after it was stored; "
                               "--verify names the first event that differs");
}

int survey_first_agent(const RunRecord *record) {
    for (int seq = 0; seq < trace_kept(&record->trace); seq++) {
        Event event = trace_head(&record->trace, seq);
        if (event.kind == EVENT_START) { /* agents start in the order of their numbers */
            return event.agent == CENTRAL_AUTHORITY ? CENTRAL_AUTHORITY : 0;
        }
    }
    return 0;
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

static bool is_agents(const Event *event) {
    return event->kind < EVENT_END;
}

/* What the `end` or `close` at `ending` waited for: the agents' last event if it is of the same
 * instant, else the latest call or message that was cut short. */
static int find_last_link(const RunRecord *record, int ending) {
    Duration time = trace_head(&record->trace, ending).time;
    double last_arrived = (double)time - (double)record->summary.settings.latency;
    Ints done = {0}; /* agents whose last call ended */
    int seq = ending - 1;
    for (; seq >= 0; seq--) {
        Event event = trace_head(&record->trace, seq);
        bool busy = ints_find(&done, event.agent) < 0;
        if (event.kind == EVENT_OPEN || event.kind == EVENT_CLOSE ||
            (is_agents(&event) && event.time == time) || (event.kind == EVENT_SOLVE && busy) ||
            (event.kind == EVENT_SEND && (double)event.time > last_arrived)) {
            break;
        }
        if (event.kind == EVENT_SOLVED && busy) {
            ints_push(&done, event.agent);
        }
    }
    ints_free(&done);
    return seq;
}

Ints survey_critical_path(const RunRecord *record, Part part) {
    Ints path = {0};
    int last = trace_kept(&record->trace) - 1;
    int link = last;
    for (int seq = last; seq >= part.first; seq--) {
        Event event = trace_head(&record->trace, seq);
        if (event.kind == EVENT_CLOSE || (seq == last && event.kind == EVENT_END)) {
            link = find_last_link(record, seq);
        } else if (seq == link && is_agents(&event)) {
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
