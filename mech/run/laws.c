/* verify_laws: the laws of a live day's world, checked on the stored visits and legs alone. It
 * shares no code with the motion that is meant to keep them. */
#include <limits.h>

#include "mech/live/draws.h"
#include "mech/live/terms.h"
#include "mech/run/verify.h"
#include "sim/base/order.h"

/* A fetch or a delivery. */
typedef struct {
    const Visit *visit;
    Duration time;
    int turn; /* of its order on his route, or INT_MAX */
    bool is_fetch;
    bool is_made;
} Call;

/* A salesman, as far as his legs have been read. */
typedef struct {
    Shift shift;
    Duration breakdown; /* or NEVER */
    int place;
    int legs;
    Duration left; /* for that place */
    Duration arrived;
    Duration free_at; /* NEVER once he can have no further leg */
    Duration fetched; /* last, at that place; or NOT_YET */
    int carried;
    int load;   /* their sizes */
    int served; /* the position in his route of the next order that he reaches */
    Call *next; /* his first that is not made, and the end of his */
    Call *end;
} Trail;

typedef struct {
    const RunRecord *record;
    const Instance *instance;
    Rules rules;
    const Visit **visits; /* by city; NULL for one that is no order */
    Trail *trails;
    uint64_t seed;
} Audit;

static bool is_time(Duration time) {
    return time >= 0 && time <= 4 * DURATION_MAX;
}

static Order order_of(const Audit *audit, const Visit *visit) {
    return live_order(&audit->record->summary.settings, audit->instance, visit->city);
}

/* Each of these returns what is wrong, or NULL. */

static const char *visit_fault(const Audit *audit, const Visit *visit) {
    const Order order = order_of(audit, visit);
    if (visit->taken == NOT_YET) {
        bool is_blank =
            visit->salesman == NOT_YET && visit->left == NOT_YET && visit->reached == NOT_YET;
        return is_blank && visit->missed ? NULL : "was served without being taken";
    }
    if (visit->salesman < 0 || visit->salesman >= audit->instance->m) {
        return "was taken by no salesman";
    }
    const Trail *trail = &audit->trails[visit->salesman];
    if (visit->taken < order.placed || visit->taken < order.ready) {
        return "was taken before it was ready";
    }
    if (visit->taken > order.deadline) {
        return "was taken after the patience had run out, or after its deadline";
    }
    if (order.size > trail->shift.capacity) {
        return "is larger than its salesman's capacity";
    }
    if (visit->taken < trail->shift.on || visit->taken > trail->shift.off ||
        visit->taken >= trail->breakdown) {
        return "was taken outside its salesman's shift";
    }
    if (visit->reached == NOT_YET && trail->breakdown == NEVER &&
        run_status_counts(audit->record->summary.status)) {
        return "was taken and never delivered";
    }
    bool is_late = !is_time(visit->reached) || visit->reached > order.deadline;
    return visit->missed == is_late ? NULL : "is wrongly marked as missed or not";
}

static int compare_calls(const void *a, const void *b) {
    const Call *first = a;
    const Call *second = b;
    int order = ORDER(first->visit->salesman, second->visit->salesman);
    order = order != 0 ? order : ORDER(first->time, second->time);
    order = order != 0 ? order : ORDER(first->is_fetch, second->is_fetch);
    return order != 0 ? order : ORDER(first->turn, second->turn);
}

static const char *fetch_fault(const Audit *audit, Trail *trail, const Call *call) {
    bool is_in_trip = trail->carried == 0 || call->time == trail->fetched;
    trail->carried++;
    trail->load += order_of(audit, call->visit).size;
    trail->fetched = call->time;
    return call->time - trail->arrived < audit->rules.loading
               ? "takes an order that he has not loaded"
           : !is_in_trip && !audit->rules.pools  ? "takes an order while he carries another trip"
           : trail->load > trail->shift.capacity ? "carries more than his capacity"
                                                 : NULL;
}

static const char *delivery_fault(const Audit *audit, Trail *trail, const Call *call) {
    const Visit *visit = call->visit;
    const Order order = order_of(audit, visit);
    trail->served++;
    trail->free_at = call->time + order.service;
    if (order.pickup == NO_PICKUP) {
        bool has_room = trail->load + order.size <= trail->shift.capacity &&
                        (trail->carried == 0 || audit->rules.pools);
        return visit->taken != call->time ? "takes an order away from its city"
               : has_room                 ? NULL
                                          : "takes an order for which he has no room";
    }
    trail->carried--;
    trail->load -= order.size;
    return call->time == trail->arrived && visit->left == trail->left && visit->taken <= trail->left
               ? NULL
               : "delivers an order otherwise than his legs say";
}

/* Of what he does where he is, until he leaves at that time with so many orders. Legs may take no
 * time, so a call of that instant may belong to a later stay. */
static const char *stay_fault(const Audit *audit, int salesman, Duration until, int carried) {
    Trail *trail = &audit->trails[salesman];
    for (Call *call = trail->next; call < trail->end && call->time <= until; call++) {
        const Order order = order_of(audit, call->visit);
        bool is_here = (call->is_fetch ? order.pickup : order.dropoff) == trail->place;
        bool is_kept = order.pickup != NO_PICKUP && until != NEVER && trail->carried <= carried;
        bool is_next = call->turn == trail->served && call->time <= until - order.service;
        if (!call->is_made && is_here &&
            (call->is_fetch ? trail->carried < carried : is_next && !is_kept)) {
            call->is_made = true;
            const char *fault = call->time < trail->free_at ? "makes a stop before he is free"
                                : call->is_fetch            ? fetch_fault(audit, trail, call)
                                                            : delivery_fault(audit, trail, call);
            if (fault != NULL) {
                return fault;
            }
        }
    }
    while (trail->next < trail->end && trail->next->is_made) {
        trail->next++;
    }
    return trail->next < trail->end && trail->next->time < until
               ? "has taken or reached an order where he was not"
               : NULL;
}

static const char *motion_fault(const Audit *audit, Trail *trail, const Leg *leg) {
    const Instance *map = audit->instance;
    if (leg->from != trail->place || !is_time(leg->left) || leg->left < trail->free_at) {
        return "leaves from where he is not, or before he is free";
    }
    double distance = instance_distance(map, leg->from, leg->to);
    Duration due =
        leg->left + draws_leg_time(&audit->record->summary.settings, audit->seed, leg->salesman,
                                   trail->legs++, trail->shift.speed, distance);
    if (leg->reached == NOT_YET) {
        bool is_cut = trail->breakdown <= due || !run_status_counts(audit->record->summary.status);
        return is_cut && leg->distance >= 0 && leg->distance <= distance
                   ? NULL
                   : "stops on the way for no reason";
    }
    return leg->reached == due && verify_same_length(leg->distance, distance)
               ? NULL
               : "does not arrive when distance, speed and traffic say";
}

static const char *leg_fault(const Audit *audit, const Leg *leg) {
    Trail *trail = &audit->trails[leg->salesman];
    const char *fault = stay_fault(audit, leg->salesman, leg->left, leg->carried);
    fault = fault != NULL ? fault : motion_fault(audit, trail, leg);
    if (fault != NULL) {
        return fault;
    }
    bool is_working = leg->left < trail->shift.off || leg->carried > 0;
    bool may_go_home = leg->to == DEPOT && audit->instance->ends == ENDS_DEPOT;
    if (!may_go_home && (!is_working || leg->reached >= trail->breakdown)) {
        return "drives after his shift or his breakdown";
    }
    trail->free_at = leg->reached != NOT_YET && is_working ? leg->reached : NEVER;
    trail->left = leg->left;
    trail->fetched = NOT_YET;
    trail->place = leg->to;
    trail->arrived = leg->reached != NOT_YET ? leg->reached : NEVER;
    return leg->carried == trail->carried ? NULL : "carries other orders than he has taken";
}

static bool check_visits(Audit *audit, Error *error) {
    const RunRecord *record = audit->record;
    int unmatched = 0;
    int missed = 0;
    for (int i = 0; i < record->visits.count; i++) {
        const Visit *visit = &record->visits.items[i];
        const char *fault = visit_fault(audit, visit);
        if (fault != NULL) {
            return SYSTEM_ERROR(error, "by the stored visits, order %d %s", visit->city, fault);
        }
        audit->visits[visit->city] = visit;
        unmatched += visit->reached != NOT_YET ? 1 : 0;
        missed += visit->missed ? 1 : 0;
    }
    for (int city = 0; city < audit->instance->n; city++) {
        if (instance_is_order(audit->instance, city) != (audit->visits[city] != NULL)) {
            return SYSTEM_ERROR(error, "the stored visits are not one for each order");
        }
    }
    for (int s = 0; s < record->plan.m; s++) {
        unmatched -= record->plan.routes[s].count - audit->trails[s].served;
    }
    return (unmatched == 0 && missed == record->summary.missed) ||
           SYSTEM_ERROR(error,
                        "the stored routes or the count of missed orders do not match the visits");
}

static bool check_legs(const Audit *audit, Error *error) {
    const RunRecord *record = audit->record;
    int nodes = audit->instance->roads != NULL ? audit->instance->roads->nodes.count : 0;
    for (int i = 0; i < record->legs.count; i++) {
        const Leg *leg = &record->legs.items[i];
        bool is_on_map = leg->salesman >= 0 && leg->salesman < record->plan.m && leg->to >= 0 &&
                         leg->to < audit->instance->n + nodes;
        const char *fault = is_on_map ? leg_fault(audit, leg) : "is not on the map";
        if (fault != NULL) {
            return SYSTEM_ERROR(error, "on stored leg %d, salesman %d %s", i, leg->salesman, fault);
        }
    }
    for (int s = 0; s < record->plan.m; s++) {
        if (stay_fault(audit, s, NEVER, INT_MAX) != NULL ||
            audit->trails[s].served != record->plan.routes[s].count) {
            return SYSTEM_ERROR(error, "salesman %d's stored legs do not lead along his route", s);
        }
    }
    return true;
}

/* Each salesman's in turn, and by their times. The caller frees them. */
static Call *list_calls(const Audit *audit) {
    const RunRecord *record = audit->record;
    OWNED int *turns = NEW_ARRAY(int, audit->instance->n);
    for (int s = 0; s < record->plan.m; s++) {
        for (int at = 0; at < record->plan.routes[s].count; at++) {
            turns[record->plan.routes[s].items[at]] = at;
        }
    }
    Call *calls = NEW_ARRAY(Call, 2 * record->visits.count);
    Call *end = calls;
    for (const Visit *visit = record->visits.items;
         visit < record->visits.items + record->visits.count; visit++) {
        int turn = visit->reached != NOT_YET ? turns[visit->city] : INT_MAX;
        if (visit->taken != NOT_YET && order_of(audit, visit).pickup != NO_PICKUP) {
            *end++ = (Call){visit, visit->taken, turn, .is_fetch = true};
        }
        if (visit->reached != NOT_YET) {
            *end++ = (Call){visit, visit->reached, turn, .is_fetch = false};
        }
    }
    qsort(calls, (size_t)(end - calls), sizeof *calls, compare_calls);
    for (Call *call = calls; call < end; call++) {
        Trail *trail = &audit->trails[call->visit->salesman];
        trail->next = trail->next != NULL ? trail->next : call;
        trail->end = call + 1;
    }
    return calls;
}

bool verify_laws(const RunRecord *stored, const Instance *instance, Error *error) {
    const Settings *settings = &stored->summary.settings;
    OWNED const Visit **visits = NEW_ARRAY(const Visit *, instance->n);
    OWNED Trail *trails = NEW_ARRAY(Trail, instance->m);
    Audit audit = {stored, instance, live_rules(settings, instance),
                   visits, trails,   draws_seed(settings, instance)};
    for (int s = 0; s < instance->m; s++) {
        Shift shift = live_shift(settings, instance, s);
        bool has_start = instance->starts == STARTS_OWN;
        audit.trails[s] = (Trail){.shift = shift,
                                  .breakdown = NEVER,
                                  .place = has_start ? stored->plan.routes[s].items[0] : DEPOT,
                                  .arrived = shift.on,
                                  .free_at = shift.on,
                                  .served = has_start ? 1 : 0};
    }
    for (int i = 0; i < stored->outages.count; i++) {
        const Outage *outage = &stored->outages.items[i];
        if (outage->is_breakdown && outage->agent >= 0 && outage->agent < instance->m) {
            audit.trails[outage->agent].breakdown = outage->start;
        }
    }
    if (!check_visits(&audit, error)) {
        return false;
    }
    Call *calls = list_calls(&audit);
    bool is_lawful = check_legs(&audit, error);
    free(calls);
    return is_lawful;
}
