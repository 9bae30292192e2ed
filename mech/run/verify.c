#include "mech/run/verify.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "mech/program/proxy.h"
#include "mech/run/catalogue.h"
#include "mech/run/feasible.h"
#include "mech/run/program_run.h"
#include "mech/run/recorded.h"
#include "mech/run/run.h"

typedef struct {
    char text[400];
} EventText;

static bool same_event(const Event *a, const Event *b) {
    return a->time == b->time && a->kind == b->kind && a->agent == b->agent && a->peer == b->peer &&
           a->cause == b->cause && strcmp(a->state, b->state) == 0 &&
           strcmp(a->detail, b->detail) == 0;
}

static EventText describe_event(const Trace *trace, int seq) {
    EventText text = {"nothing more"};
    if (seq < trace_kept(trace)) {
        Event event = trace_event(trace, seq);
        snprintf(text.text, sizeof text.text,
                 "%s at %.9f s (agent %d, peer %d, state '%.40s', cause %d) %.200s",
                 event_kind_names[event.kind], duration_seconds(event.time), event.agent,
                 event.peer, event.state, event.cause, event.detail);
    }
    return text;
}

static int common_events(const Trace *a, const Trace *b) {
    int seq = 0;
    for (; seq < trace_kept(a) && seq < trace_kept(b); seq++) {
        Event first = trace_event(a, seq);
        Event second = trace_event(b, seq);
        if (!same_event(&first, &second)) {
            break;
        }
    }
    return seq;
}

static bool compare_events(const RunRecord *stored, const RunRecord *again, Error *error) {
    int seq = common_events(&stored->trace, &again->trace);
    if (seq == trace_kept(&stored->trace) && seq == trace_kept(&again->trace)) {
        return true;
    }
    bool refused = strcmp(stored->summary.reason, again->summary.reason) != 0 &&
                   again->summary.reason[0] != '\0';
    return SYSTEM_ERROR(error, "event %d differs: the log has %s, but the replay gives %s%s%s", seq,
                        describe_event(&stored->trace, seq).text,
                        describe_event(&again->trace, seq).text, refused ? "; " : "",
                        refused ? again->summary.reason : "");
}

static bool compare_solves(const RunRecord *stored, const RunRecord *again, Error *error) {
    for (int i = 0; i < stored->solves.count && i < again->solves.count; i++) {
        Solve a = solve_log_get(&stored->solves, i);
        Solve b = solve_log_get(&again->solves, i);
        answer_free(&a.answer);
        answer_free(&b.answer);
        if (a.agent != b.agent || a.model != b.model || a.size != b.size || a.start != b.start ||
            a.end != b.end || a.status != b.status ||
            !verify_same_length(a.objective, b.objective)) {
            return SYSTEM_ERROR(error, "stored call %d differs from the replay's", i);
        }
    }
    return stored->solves.count == again->solves.count ||
           SYSTEM_ERROR(error, "%d calls are stored, but the replay makes %d", stored->solves.count,
                        again->solves.count);
}

static bool same_point(const ProgressPoint *stored, const ProgressPoint *again) {
    return stored->time == again->time && verify_same_length(stored->total, again->total) &&
           (isnan(stored->longest) || verify_same_length(stored->longest, again->longest));
}

static bool compare_progress(const RunRecord *stored, const RunRecord *again, Error *error) {
    int row = 0;
    while (row < stored->progress.count && row < again->progress.count &&
           same_point(&stored->progress.items[row], &again->progress.items[row])) {
        row++;
    }
    return (row == stored->progress.count && row == again->progress.count) ||
           SYSTEM_ERROR(error, "row %d of the stored progress differs from the replay's", row);
}

static bool compare_day(const RunRecord *stored, const RunRecord *again, Error *error) {
    for (int i = 0; i < stored->visits.count && i < again->visits.count; i++) {
        const Visit *a = &stored->visits.items[i];
        const Visit *b = &again->visits.items[i];
        if (a->salesman != b->salesman || a->left != b->left || a->reached != b->reached ||
            a->has_price != b->has_price || a->offers != b->offers ||
            !verify_same_length(a->price, b->price) ||
            (summary_is_live(&again->summary) && a->taken != b->taken)) {
            return SYSTEM_ERROR(error, "the stored visit to city %d differs from the replay's",
                                b->city);
        }
    }
    for (int i = 0; i < stored->negotiations.count && i < again->negotiations.count; i++) {
        const Negotiation *a = &stored->negotiations.items[i];
        const Negotiation *b = &again->negotiations.items[i];
        if (a->start != b->start || a->end != b->end || a->orders != b->orders ||
            a->status != b->status) {
            return SYSTEM_ERROR(error, "stored negotiation %d differs from the replay's", i);
        }
    }
    return true;
}

static bool same_leg(const Leg *a, const Leg *b) {
    return a->salesman == b->salesman && a->to == b->to && a->left == b->left &&
           verify_same_length(a->distance, b->distance);
}

static bool same_outage(const Outage *a, const Outage *b) {
    return a->agent == b->agent && a->is_breakdown == b->is_breakdown && a->start == b->start &&
           a->end == b->end;
}

static bool compare_live_day(const RunRecord *stored, const RunRecord *again, Error *error) {
    bool same = stored->legs.count == again->legs.count &&
                stored->outages.count == again->outages.count &&
                stored->summary.wasted_trips == again->summary.wasted_trips;
    for (int i = 0; same && i < again->legs.count; i++) {
        same = same_leg(&stored->legs.items[i], &again->legs.items[i]);
    }
    for (int i = 0; same && i < again->outages.count; i++) {
        same = same_outage(&stored->outages.items[i], &again->outages.items[i]);
    }
    return same ||
           SYSTEM_ERROR(error, "the stored legs, outages or wasted trips differ from the replay's");
}

static bool compare_readings(const RunRecord *stored, const RunRecord *again, Error *error) {
    bool same = stored->readings.count == again->readings.count;
    for (int i = 0; same && i < again->readings.count; i++) {
        const Reading *a = &stored->readings.items[i];
        const Reading *b = &again->readings.items[i];
        same = a->agent == b->agent && a->time == b->time && a->value == b->value &&
               strcmp(a->name, b->name) == 0;
    }
    return same || SYSTEM_ERROR(error, "the stored records differ from the replay's");
}

static bool compare_agents(const RunRecord *stored, const RunRecord *again, Error *error) {
    for (int s = 0; s < again->plan.m; s++) {
        if (!ints_equal(&stored->plan.routes[s], &again->plan.routes[s])) {
            return SYSTEM_ERROR(error, "salesman %d's stored route differs from the replay's", s);
        }
    }
    for (int i = 0; i <= again->plan.m; i++) {
        const AgentTotals *a = &stored->agents[i];
        const AgentTotals *b = &again->agents[i];
        if (a->solves != b->solves || a->messages != b->messages || a->busy != b->busy ||
            a->offers != b->offers || a->refusals != b->refusals ||
            !verify_same_length(a->pay, b->pay) || a->solver_time != b->solver_time) {
            return SYSTEM_ERROR(error, "agent %d's stored totals differ from the replay's",
                                i + CENTRAL_AUTHORITY);
        }
    }
    return true;
}

static bool compare_summaries(const RunSummary *a, const RunSummary *b, Error *error) {
    const char *column = a->status != b->status                    ? "status"
                         : a->virtual_time != b->virtual_time      ? "virtual_time_s"
                         : a->solver_time != b->solver_time        ? "solver_time_s"
                         : a->solver_cpu != b->solver_cpu          ? "solver_cpu_s"
                         : !verify_same_length(a->bound, b->bound) ? "bound"
                         : a->rounds != b->rounds                  ? "rounds"
                         : a->messages != b->messages              ? "messages"
                         : a->negotiations != b->negotiations      ? "negotiations"
                                                                   : NULL;
    return column == NULL || SYSTEM_ERROR(error, "the stored %s differs from the replay's", column);
}

static bool replay(const Mechanism *mechanism, const RunRecord *stored, const Instance *instance,
                   Error *error) {
    Settings settings = stored->summary.settings;
    if (!settings_check(mechanism, &settings, instance, error)) {
        error_prefix(error, "no run can have had the stored settings: ");
        error->kind = ERROR_SYSTEM;
        return false;
    }
    settings.log = LOG_FULL;
    Recording recording = {.record = stored};
    Solver solver = recorded_solver(&recording);
    RunRecord again = stored->replies.length > 0
                          ? run_replies(mechanism, &settings, instance, &stored->replies, &solver)
                          : run_mechanism(mechanism, &settings, instance, &solver, NULL);
    bool same = compare_events(stored, &again, error) && verify_record(stored, instance, error) &&
                compare_day(stored, &again, error) && compare_live_day(stored, &again, error) &&
                compare_solves(stored, &again, error) && compare_progress(stored, &again, error) &&
                compare_agents(stored, &again, error) && compare_readings(stored, &again, error) &&
                compare_summaries(&stored->summary, &again.summary, error);
    record_free(&again);
    return same;
}

bool verify_run(const RunRecord *stored, const Instance *instance, Verdict *verdict, Error *error) {
    const RunSummary *summary = &stored->summary;
    const char *name = summary->settings.mechanism;
    Mechanism program = proxy_mechanism(name, summary->revision);
    program.is_live = instance->day.kind != DAY_NONE;
    const Mechanism *mechanism = stored->replies.length > 0 ? &program : mechanism_find(name);
    *verdict = (Verdict){.replayed = mechanism != NULL && mechanism->revision == summary->revision};
    if (verdict->replayed) {
        return replay(mechanism, stored, instance, error);
    }
    if (mechanism == NULL) {
        snprintf(verdict->note, sizeof verdict->note, "this sim has no mechanism %s", name);
    } else {
        snprintf(verdict->note, sizeof verdict->note,
                 "it ran revision %d of %s, and this sim has revision %d", summary->revision,
                 mechanism->name, mechanism->revision);
    }
    return verify_record(stored, instance, error);
}
