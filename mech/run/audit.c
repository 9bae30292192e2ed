/* verify_record: all that can be checked without running the statecharts again. */
#include <math.h>
#include <string.h>

#include "mech/live/books.h"
#include "mech/live/terms.h"
#include "mech/run/verify.h"
#include "sim/base/alloc.h"

#define LENGTH_TOLERANCE 1e-12
/* Release 1.0.0 stored bounds that pass the optimum within GLPK's tolerances. */
#define BOUND_TOLERANCE 1e-6

bool verify_same_length(double a, double b) {
    return (isnan(a) && isnan(b)) || (isfinite(b) && fabs(a - b) <= LENGTH_TOLERANCE * fabs(b));
}

static bool check_value(const char *name, double stored, double measured, Error *error) {
    return verify_same_length(stored, measured) ||
           SYSTEM_ERROR(error, "the stored %s is %.15g, but it measures %.15g", name, stored,
                        measured);
}

static bool check_plan(const RunRecord *stored, const Instance *instance, Error *error) {
    if (!plan_check(&stored->plan, instance, error)) {
        error_prefix(error, "the stored plan is not valid: ");
        return false;
    }
    const RunSummary *summary = &stored->summary;
    Lengths lengths = record_lengths(stored, instance);
    return check_value("total", summary->total_length, lengths.total, error) &&
           check_value("longest route", summary->longest_route, lengths.longest, error) &&
           (!(summary->bound > summary_score(summary, false) * (1 + BOUND_TOLERANCE)) ||
            SYSTEM_ERROR(error, "the stored bound is above the plan's own score"));
}

static bool check_progress(const RunRecord *stored, Error *error) {
    const RunSummary *summary = &stored->summary;
    const Progress *progress = &stored->progress;
    bool in_order = progress->count > 0 && progress->items[0].time == 0;
    for (int row = 1; in_order && row <= progress->count; row++) {
        Duration next = row < progress->count ? progress->items[row].time : summary->virtual_time;
        in_order = progress->items[row - 1].time <= next;
    }
    if (!in_order) {
        return SYSTEM_ERROR(error, "the stored progress does not run from time 0 to the run's end");
    }
    const ProgressPoint *last = &progress->items[progress->count - 1];
    return (verify_same_length(last->total, summary->total_length) &&
            (isnan(last->longest) || verify_same_length(last->longest, summary->longest_route))) ||
           SYSTEM_ERROR(error, "the stored progress does not end with the stored plan");
}

static bool check_agents(const RunRecord *stored, Error *error) {
    /* Unsigned, so that no stored number can overflow. */
    uint64_t messages = 0;
    uint64_t solver_time = 0;
    for (int i = 0; i <= stored->plan.m; i++) {
        messages += (uint64_t)stored->agents[i].messages;
        solver_time += (uint64_t)stored->agents[i].solver_time;
    }
    const char *column = messages != (uint64_t)stored->summary.messages         ? "messages"
                         : solver_time != (uint64_t)stored->summary.solver_time ? "solver_time_s"
                                                                                : NULL;
    return column == NULL ||
           SYSTEM_ERROR(error, "the stored %s differs from the agents' totals", column);
}

static bool check_visit(const RunRecord *stored, const Instance *instance, const Visit *visit,
                        int from, Duration free_at, Error *error) {
    const RunSummary *summary = &stored->summary;
    if (visit->left < free_at || visit->left < instance->cities[visit->city].placed ||
        visit->left > summary->virtual_time) {
        return SYSTEM_ERROR(error, "salesman %d cannot have left for city %d at the stored time",
                            visit->salesman, visit->city);
    }
    Duration due = visit->left + travel_time(instance_distance(instance, from, visit->city),
                                             summary->settings.travel_speed, 0);
    bool cut_short = !run_status_counts(summary->status) && due >= summary->virtual_time;
    return visit->reached == due || (visit->reached == NOT_YET && cut_short) ||
           SYSTEM_ERROR(error, "city %d was not reached when distance and speed say", visit->city);
}

/* `visits` is by city. Raises `end` to the end of his last service. */
static bool check_drive(const RunRecord *stored, const Instance *instance,
                        const Visit *const *visits, int salesman, Duration *end, Error *error) {
    const Ints *route = &stored->plan.routes[salesman];
    Duration free_at = 0;
    for (int i = instance->starts == STARTS_OWN ? 1 : 0; i < route->count; i++) {
        const Visit *visit = visits[route->items[i]];
        if (visit == NULL || visit->salesman != salesman) {
            return SYSTEM_ERROR(error, "salesman %d has no stored visit to city %d", salesman,
                                route->items[i]);
        }
        if (!check_visit(stored, instance, visit, i > 0 ? route->items[i - 1] : DEPOT, free_at,
                         error)) {
            return false;
        }
        free_at = visit->reached == NOT_YET ? INT64_MAX
                                            : visit->reached + stored->summary.settings.service;
    }
    *end = free_at > *end ? free_at : *end;
    return true;
}

static bool check_motion(const RunRecord *stored, const Instance *instance, Error *error) {
    OWNED const Visit **visits = NEW_ARRAY(const Visit *, instance->n);
    int starts = instance->starts == STARTS_OWN ? instance->m : 0;
    int on_routes = -starts;
    int left = 0;
    for (int i = 0; i < stored->visits.count; i++) {
        visits[stored->visits.items[i].city] = &stored->visits.items[i];
        left +=
            stored->visits.items[i].left != NOT_YET || stored->visits.items[i].reached != NOT_YET
                ? 1
                : 0;
    }
    Duration end = 0;
    bool valid = true;
    for (int s = 0; valid && s < instance->m; s++) {
        valid = check_drive(stored, instance, visits, s, &end, error);
        on_routes += stored->plan.routes[s].count;
    }
    int orders = instance->n - 1 - starts;
    bool whole = left == orders && end == stored->summary.virtual_time;
    return valid &&
           ((stored->visits.count == orders && left == on_routes &&
             (whole || !run_status_counts(stored->summary.status))) ||
            SYSTEM_ERROR(error, "the stored visits do not serve each order once by the day's end"));
}

/* Draws the books up again from the legs and visits. */
static bool check_books(const RunRecord *stored, const Instance *instance, Error *error) {
    const RunSummary *summary = &stored->summary;
    OWNED AgentTotals *agents = NEW_ARRAY(AgentTotals, instance->m + 1);
    memcpy(agents, stored->agents, (size_t)(instance->m + 1) * sizeof *agents);
    RunRecord again = *stored;
    again.agents = agents;
    /* Selfish salesmen either took an order at a price, or got nothing. */
    bool is_selfish = summary->pay == 0;
    FOR_EACH(visit, stored->visits) {
        is_selfish = is_selfish || visit->has_price;
    }
    books_close(&again, instance, is_selfish);
    for (int i = 1; i <= instance->m; i++) {
        const AgentTotals *his = &stored->agents[i];
        if (!check_value("wage", his->wage, agents[i].wage, error) ||
            !check_value("cost", his->cost, agents[i].cost, error) ||
            !check_value("pay", his->pay, agents[i].pay, error)) {
            error_prefix(error, "in the books of salesman %d, ", i + CENTRAL_AUTHORITY);
            return false;
        }
    }
    return check_value("pay", summary->pay, again.summary.pay, error) &&
           check_value("cost", summary->cost, again.summary.cost, error) &&
           check_value("share of refusals", summary->refused, again.summary.refused, error) &&
           check_value("gini", summary->gini, again.summary.gini, error);
}

static bool check_day(const RunRecord *stored, const Instance *instance, Error *error) {
    const RunSummary *summary = &stored->summary;
    for (int i = 0; i < stored->visits.count; i++) {
        int city = stored->visits.items[i].city;
        if (city <= DEPOT || city >= instance->n) {
            return SYSTEM_ERROR(error, "a stored visit is to %d, which is no city", city);
        }
    }
    bool is_live = summary_is_live(summary);
    if (!(is_live ? verify_laws : check_motion)(stored, instance, error) ||
        (is_live &&
         !check_value("score", summary->wait_score, live_score(stored, instance), error)) ||
        (is_live && summary->settings.wage > 0 && !check_books(stored, instance, error))) {
        return false;
    }
    Waits waits = record_waits(stored, instance);
    return check_value("mean wait", summary->mean_wait, waits.mean, error) &&
           check_value("ninth decile of the wait", summary->decile9_wait, waits.decile9, error) &&
           check_value("count of negotiations", summary->negotiations, stored->negotiations.count,
                       error);
}

static bool check_end(const RunSummary *summary, Error *error) {
    return summary->virtual_time <= summary->settings.limit ||
           SYSTEM_ERROR(error, "the stored virtual_time_s is past the limit");
}

static bool check_log(const RunRecord *stored, Error *error) {
    if (stored->trace.fingerprint != stored->summary.fingerprint) {
        return SYSTEM_ERROR(error, "the event log does not have the stored fingerprint");
    }
    return check_value("count of events", stored->summary.events, stored->trace.length, error);
}

bool verify_record(const RunRecord *stored, const Instance *instance, Error *error) {
    const RunSummary *summary = &stored->summary;
    if (stored->plan.m == 0) {
        return summary->status == RUN_FAILED ||
               SYSTEM_ERROR(error, "it has no plan, though it did not fail");
    }
    return check_plan(stored, instance, error) && check_progress(stored, error) &&
           check_agents(stored, error) &&
           (instance->day.kind != DAY_NONE ? check_day(stored, instance, error)
                                           : check_end(summary, error)) &&
           (summary->settings.log != LOG_FULL || check_log(stored, error));
}
