/* verify_laws: the laws of a live day's world, checked on the stored visits and legs alone. It
 * shares no code with the motion that is meant to keep them. */
#include "mech/live/draws.h"
#include "mech/live/terms.h"
#include "mech/run/verify.h"

/* A salesman, as far as his legs have been read. */
typedef struct {
    Shift shift;
    Duration breakdown; /* or NEVER */
    int place;
    Duration arrived;
    Duration free_at; /* NEVER once he can have no further leg */
    int legs;
    int carried;
    int load;          /* the sizes of that trip's orders, as far as he has set out for them */
    const Visit *trip; /* the first order of the last trip that he took at a pickup */
    int served;        /* the position in his route of the next order that he reaches */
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

static const char *pass_order(const Audit *audit, int salesman, const Visit *visit) {
    Trail *trail = &audit->trails[salesman];
    const Ints *route = &audit->record->plan.routes[salesman];
    trail->free_at = visit->reached + order_of(audit, visit).service;
    return trail->served < route->count && route->items[trail->served++] == visit->city
               ? NULL
               : "reaches an order that is not next on his route";
}

/* He may have taken an order without a pickup where he stood until then. */
static const char *stay_fault(const Audit *audit, int salesman, Duration until) {
    const Trail *trail = &audit->trails[salesman];
    const Visit *visit = audit->visits[trail->place];
    const Ints *route = &audit->record->plan.routes[salesman];
    if (visit == NULL || audit->instance->cities[visit->city].pickup != NO_PICKUP ||
        trail->served == route->count || route->items[trail->served] != visit->city ||
        visit->salesman != salesman || visit->reached < trail->arrived ||
        visit->reached > until - order_of(audit, visit).service) {
        return NULL;
    }
    return visit->reached == visit->taken ? pass_order(audit, salesman, visit)
                                          : "takes an order away from its city";
}

static const char *load_fault(const Audit *audit, const Leg *leg) {
    Trail *trail = &audit->trails[leg->salesman];
    const Visit *visit = audit->visits[leg->to];
    const City *cities = audit->instance->cities;
    if (visit == NULL || visit->salesman != leg->salesman || visit->left != leg->left ||
        visit->reached != leg->reached) {
        return "carries orders elsewhere than their visits say";
    }
    if (trail->carried == 0) {
        trail->trip = visit;
        trail->load = 0;
        if (cities[leg->to].pickup != leg->from || visit->taken != leg->left ||
            visit->taken - trail->arrived < audit->rules.loading) {
            return "takes a trip that he has not loaded at its pickup";
        }
    } else if (leg->carried != trail->carried || visit->taken != trail->trip->taken ||
               cities[leg->to].pickup != cities[trail->trip->city].pickup) {
        return "delivers an order that he did not take with the others";
    }
    trail->load += cities[leg->to].size;
    if (trail->load + leg->carried - 1 > trail->shift.capacity) {
        return "carries more than his capacity";
    }
    trail->carried = leg->carried - 1;
    return leg->reached != NOT_YET ? pass_order(audit, leg->salesman, visit) : NULL;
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
    const char *fault = stay_fault(audit, leg->salesman, leg->left);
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
    if (leg->carried != 0 || trail->carried > 0) {
        fault = leg->carried > 0 ? load_fault(audit, leg) : "drops orders that he has taken";
    }
    trail->place = leg->to;
    trail->arrived = leg->reached != NOT_YET ? leg->reached : NEVER;
    return fault;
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
    for (int i = 0; i < record->legs.count; i++) {
        const Leg *leg = &record->legs.items[i];
        bool is_on_map = leg->salesman >= 0 && leg->salesman < record->plan.m && leg->to >= 0 &&
                         leg->to < audit->instance->n;
        const char *fault = is_on_map ? leg_fault(audit, leg) : "is not on the map";
        if (fault != NULL) {
            return SYSTEM_ERROR(error, "on stored leg %d, salesman %d %s", i, leg->salesman, fault);
        }
    }
    for (int s = 0; s < record->plan.m; s++) {
        if (stay_fault(audit, s, NEVER) != NULL ||
            audit->trails[s].served != record->plan.routes[s].count) {
            return SYSTEM_ERROR(error, "salesman %d's stored legs do not lead along his route", s);
        }
    }
    return true;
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
    return check_visits(&audit, error) && check_legs(&audit, error);
}
