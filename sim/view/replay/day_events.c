#include "sim/view/replay/day_events.h"

#include <string.h>

#include "mech/live/terms.h"
#include "sim/view/replay/survey.h"

static void add_planned_legs(DayView *day, int salesman) {
    DriverView *driver = &day->drivers[salesman];
    const Ints *route = &day->record->plan.routes[salesman];
    for (int i = day->instance->starts == STARTS_OWN; i < route->count; i++) {
        const Visit *visit = &day->visits[route->items[i]];
        int from = i > 0 ? route->items[i - 1] : DEPOT;
        double way =
            visit->reached != NOT_YET ? instance_distance(day->instance, from, visit->city) : 0;
        APPEND(&driver->legs,
               (Leg){salesman, from, visit->city, 0, visit->left, visit->reached, way});
    }
}

DayView day_new(const Instance *instance, const RunRecord *record, bool is_live) {
    DayView day = {instance, record, is_live, .visits = NEW_ARRAY(Visit, instance->n),
                   .drivers = NEW_ARRAY(DriverView, instance->m)};
    for (int i = 0; i < record->visits.count; i++) {
        day.visits[record->visits.items[i].city] = record->visits.items[i];
    }
    for (int i = 0; i < record->legs.count; i++) {
        APPEND(&day.drivers[record->legs.items[i].salesman].legs, record->legs.items[i]);
    }
    for (int c = 0; c < instance->n; c++) {
        if (instance->cities[c].is_start) {
            day.drivers[instance->cities[c].first_owner].leg.to = c;
        }
    }
    for (int a = 0; !is_live && instance->day.kind != DAY_NONE && a < instance->m; a++) {
        add_planned_legs(&day, a);
    }
    return day;
}

void day_free(DayView *day) {
    for (DriverView *one = day->drivers; one < day->drivers + day->instance->m; one++) {
        free(one->legs.items);
        ints_free(&one->load);
        ints_free(&one->ahead);
    }
    free(day->visits);
    free(day->drivers);
    ints_free(&day->ended);
}

double day_length(const DayView *day, int salesman) {
    const DriverView *driver = &day->drivers[salesman];
    if (day->is_live) {
        return driver->distance;
    }
    OWNED Ints route = ints_copy(&day->record->plan.routes[salesman]);
    route.count -= driver->legs.count - driver->begun;
    ints_append(&route, driver->ahead.items, driver->ahead.count);
    return route_length(day->instance, route.items, route.count);
}

Duration day_leg_end(const DayView *day, const Leg *leg) {
    for (int i = 0; leg->reached == NOT_YET && i < day->record->outages.count; i++) {
        const Outage *outage = &day->record->outages.items[i];
        if (outage->is_breakdown && outage->agent == leg->salesman) {
            return outage->start;
        }
    }
    return leg->reached != NOT_YET ? leg->reached : day->record->summary.virtual_time;
}

Duration day_outage_end(const DayView *day, const Outage *outage) {
    return outage->end < day->record->summary.virtual_time ? outage->end : NOT_YET;
}

Duration day_service_end(const DayView *day, int order) {
    return day->visits[order].reached +
           live_order(&day->record->summary.settings, day->instance, order).service;
}

static void begin_leg(DriverView *driver) {
    driver->leg = driver->legs.items[driver->begun++];
    driver->distance += driver->leg.distance;
}

/* One who pools may change his mind on the way, and pass the door of an order that he carries. */
static void serve(DayView *day, DriverView *driver, Duration time) {
    if (ints_find(&driver->load, driver->leg.to) >= 0 &&
        day->visits[driver->leg.to].reached == time) {
        day->served = driver->leg.to;
        ints_remove(&driver->load, day->served);
        ints_push(&day->ended, day->served);
    }
}

/* Adds a stop's site to what he has ahead, where stops in a row at one site count once. Returns
 * whether it exists. */
static bool add_stop(const Instance *instance, Ints *ahead, const json_t *value, bool is_fetch) {
    int site = survey_site(instance, value);
    if (site < 0) {
        return false;
    }
    site = !is_fetch ? site : site < instance->n ? instance->cities[site].pickup : NO_PICKUP;
    if (site != NO_PICKUP && (ahead->count == 0 || ahead->items[ahead->count - 1] != site)) {
        ints_push(ahead, site);
    }
    return true;
}

/* The functions below return what is wrong with the event, or NULL. */

/* He has ahead of him his stops; or else what he carries, and then each trip from its pickup. */
static const char *set_list(const DayView *day, DriverView *driver, const json_t *detail) {
    const json_t *stops = json_object_get(detail, "stops");
    const json_t *trips = json_object_get(detail, "trips");
    Ints *ahead = &driver->ahead;
    ints_assign(ahead, stops != NULL ? &(Ints){0} : &driver->load);
    bool is_read = true;
    for (size_t i = 0; i < json_array_size(stops); i++) {
        const json_t *stop = json_array_get(stops, i);
        const char *kind = json_string_value(json_array_get(stop, 0));
        is_read &= kind != NULL && add_stop(day->instance, ahead, json_array_get(stop, 1),
                                            strcmp(kind, "fetch") == 0);
    }
    for (size_t i = 0; i < json_array_size(trips); i++) {
        const json_t *trip = json_array_get(trips, i);
        is_read &= add_stop(day->instance, ahead, json_array_get(trip, 0), true);
        for (size_t at = 0; at < json_array_size(trip); at++) {
            is_read &= add_stop(day->instance, ahead, json_array_get(trip, at), false);
        }
    }
    return is_read ? NULL : stops != NULL ? "a stop has no city" : "a trip is no list of cities";
}

static const char *strike(DayView *day, DriverView *driver, const json_t *detail) {
    OWNED Ints gone = {0};
    bool is_read = survey_cities(day->instance, json_object_get(detail, "orders"), &gone);
    for (int i = 0; i < gone.count; i++) {
        ints_remove(&driver->ahead, gone.items[i]);
    }
    day->wastes = json_is_true(json_object_get(detail, "wasted"));
    return is_read ? NULL : "it lacks its orders";
}

static const char *take_own_event(DayView *day, DriverView *driver, const Event *event,
                                  const json_t *detail) {
    switch (event->kind) {
    case EVENT_LEAVE:
        if (driver->begun == driver->legs.count ||
            driver->legs.items[driver->begun].left != event->time) {
            return "no stored leg or visit begins then";
        }
        begin_leg(driver);
        ints_append(&driver->load, &driver->leg.to,
                    day->is_live ? 0 : 1); /* a planner takes it so */
        return NULL;
    case EVENT_REACH:
        serve(day, driver, event->time);
        return driver->leg.reached == event->time ? NULL : "no stored leg or visit ends then";
    case EVENT_TAKE: {
        bool is_read =
            survey_cities(day->instance, json_object_get(detail, "orders"), &driver->load);
        serve(day, driver, event->time);
        return is_read ? NULL : "it lacks its orders";
    }
    case EVENT_LIST:
        return set_list(day, driver, detail);
    case EVENT_GONE:
        return strike(day, driver, detail);
    case EVENT_SWITCH:
        driver->follows_market = strcmp(survey_word(detail, "to"), "market") == 0;
        return NULL;
    case EVENT_CLOSE: {
        const json_t *ahead =
            json_array_get(json_object_get(detail, "ahead"), (size_t)(driver - day->drivers));
        driver->ahead.count = 0;
        return survey_cities(day->instance, ahead, &driver->ahead)
                   ? NULL
                   : "it lacks what a salesman has ahead";
    }
    case EVENT_END: /* the ways home are in no event */
        while (driver->begun < driver->legs.count) {
            begin_leg(driver);
        }
        driver->ahead.count = 0;
        return NULL;
    case EVENT_STOP:
    case EVENT_BREAKDOWN:
        driver->is_broken = event->kind == EVENT_BREAKDOWN;
        driver->has_stopped = true;
        ints_assign(&day->ended, &driver->load);
        driver->load.count = driver->ahead.count = 0;
        return NULL;
    default:
        return NULL;
    }
}

static const char *follow(DayView *day, int salesman, const Event *event, const json_t *detail,
                          Ints *changed) {
    DriverView *driver = &day->drivers[salesman];
    OWNED Ints before = ints_copy(&driver->ahead);
    int begun = driver->begun;
    const char *fault = take_own_event(day, driver, event, detail);
    if (driver->ahead.count > 0 && driver->ahead.items[0] == driver->leg.to) {
        ints_remove(&driver->ahead, driver->leg.to);
    }
    if (driver->begun > begun || !ints_equal(&before, &driver->ahead)) {
        ints_push(changed, salesman);
    }
    return fault;
}

const char *day_take(DayView *day, const Event *event, const json_t *detail, Ints *changed) {
    const char *fault = NULL;
    day->served = DEPOT;
    day->ended.count = 0;
    day->wastes = false;
    if (survey_traits(event->kind).owner == OF_SALESMAN) {
        fault = follow(day, event->agent, event, detail, changed);
    } else if (event->kind == EVENT_EXPIRE) {
        ints_push(&day->ended, survey_city(day->instance, json_object_get(detail, "city")));
    }
    bool is_for_all = event->kind == (day->is_live ? EVENT_END : EVENT_CLOSE);
    for (int a = 0; is_for_all && fault == NULL && a < day->instance->m; a++) {
        fault = follow(day, a, event, detail, changed);
    }
    day->placed += event->kind == EVENT_PLACE;
    day->waiting += (event->kind == EVENT_PLACE) - day->ended.count;
    day->wasted += day->wastes;
    return fault;
}
