#include "sim/view/replay/day_events.h"

#include <math.h>
#include <string.h>

#include "mech/live/live_day.h"

void day_events_begin(Playback *playback) {
    const Instance *instance = playback->instance;
    DayView *day = &playback->day;
    day->orders = NEW_ARRAY(OrderView, instance->n);
    day->drivers = NEW_ARRAY(DriverView, instance->m);
    day->proposal = plan_new(instance->m);
    playback->plan = plan_new(instance->m);
    for (int c = 0; c < instance->n; c++) {
        day->orders[c] = (OrderView){NO_EVENT, NO_EVENT, NO_EVENT, NO_EVENT, NOBODY};
        if (instance->cities[c].is_start) {
            ints_push(&playback->plan.routes[instance->cities[c].first_owner], c);
            day->drivers[instance->cities[c].first_owner] = (DriverView){.driven = 1, .place = c};
        }
    }
}

void day_events_free(Playback *playback) {
    DayView *day = &playback->day;
    for (int a = 0; a < day->proposal.m; a++) {
        ints_free(&day->drivers[a].load);
        ints_free(&day->drivers[a].list);
    }
    free(day->orders);
    free(day->drivers);
    plan_free(&day->proposal);
}

static DriverView *driver_of(const Playback *playback) {
    return &playback->day.drivers[playback->event.agent];
}

/* Whether they are a list of the instance's cities, which it then appends. */
static bool read_cities(const Playback *playback, const json_t *list, Ints *cities) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        int city = playback_city_in(playback, json_array_get(list, i));
        if (city < 0) {
            return false;
        }
        ints_push(cities, city);
    }
    return json_is_array(list);
}

static void set_ahead(Playback *playback, int salesman, const Ints *ahead) {
    Ints *route = &playback->plan.routes[salesman];
    OWNED Ints before = ints_copy(route);
    route->count = playback->day.drivers[salesman].driven;
    ints_append(route, ahead->items, ahead->count);
    if (!ints_equal(route, &before) || playback->event.kind == EVENT_LEAVE) {
        ints_push(&playback->changed, salesman);
    }
}

/* A live salesman has ahead of him the orders that he carries, and then his list. */
static void look_ahead(Playback *playback) {
    const DriverView *driver = driver_of(playback);
    OWNED Ints ahead = ints_copy(&driver->load);
    for (int at = 0, size = 0; at < driver->list.count; at += size + 1) {
        const int *trip = driver->list.items + at;
        size = trip_size(trip);
        if (trip_origin(playback->instance, trip) != *trip) {
            ints_push(&ahead, trip_origin(playback->instance, trip));
        }
        ints_append(&ahead, trip, size);
    }
    if (ahead.count > 0 && ahead.items[0] == driver->place) {
        ints_remove(&ahead, driver->place);
    }
    set_ahead(playback, playback->event.agent, &ahead);
}

static void miss(Playback *playback, int city) {
    playback->day.orders[city].missed = playback->seq;
    playback->day.missed++;
}

static void serve(Playback *playback, int city) {
    DayView *day = &playback->day;
    Rules rules = live_rules(&playback->record->summary.settings, playback->instance);
    Duration wait = playback->event.time - playback_time_of(playback, day->orders[city].placed);
    ints_remove(&driver_of(playback)->load, city);
    driver_of(playback)->serves_until = playback->event.time + order_service(&rules, city);
    day->orders[city].reached = playback->seq;
    if (playback->is_live && wait > rules.patience) {
        miss(playback, city);
    } else {
        day->reached++;
        day->waited += duration_seconds(wait);
    }
}

static bool is_open(const OrderView *order) {
    return order->placed != NO_EVENT && order->taken == NO_EVENT && order->missed == NO_EVENT;
}

/* The functions below return what is wrong with the event, or NULL. */

static const char *take_order(Playback *playback, int city) {
    OrderView *order = &playback->day.orders[city];
    if (!is_open(order)) {
        return "its order is not there to be taken";
    }
    order->taken = playback->seq;
    order->salesman = playback->event.agent;
    ints_push(&driver_of(playback)->load, city);
    return NULL;
}

static const char *leave(Playback *playback, int city) {
    const Instance *instance = playback->instance;
    const Settings *settings = &playback->record->summary.settings;
    int salesman = playback->event.agent;
    DriverView *driver = driver_of(playback);
    Ints *route = &playback->plan.routes[salesman];
    double way = instance_distance(instance, driver->place, city);
    driver->from = driver->place;
    driver->place = city;
    driver->is_driving = true;
    driver->distance += way;
    driver->arrival =
        playback->event.time +
        travel_time(way, live_shift(settings, instance, salesman).speed, settings->leg_rounding);
    if (!playback->is_live) {
        ints_push(&playback->changed, salesman);
        return ints_find(route, city) == driver->driven++
                   ? take_order(playback, city)
                   : "its order is not the next that he has ahead";
    }
    route->count = driver->driven++;
    ints_push(route, city);
    /* A trip to a city that is no order leaves his list with no event. */
    if (driver->list.count > 0 && driver->list.items[0] == driver->from &&
        !instance_is_order(instance, driver->from)) {
        list_remove(&driver->list, driver->from);
    }
    look_ahead(playback);
    return NULL;
}

static const char *reach(Playback *playback, int city) {
    DriverView *driver = driver_of(playback);
    if (!driver->is_driving || driver->place != city) {
        return "he is not on his way to its city";
    }
    driver->is_driving = false;
    if (ints_find(&driver->load, city) >= 0) {
        serve(playback, city);
    }
    return NULL;
}

static const char *place_or_expire(Playback *playback, int city) {
    OrderView *order = &playback->day.orders[city];
    if (playback->event.kind == EVENT_EXPIRE && is_open(order)) {
        miss(playback, city);
    } else if (playback->event.kind == EVENT_PLACE && order->placed == NO_EVENT &&
               instance_is_order(playback->instance, city)) {
        order->placed = playback->seq;
        playback->day.placed++;
    } else {
        return "that cannot happen to its city now";
    }
    return NULL;
}

static const char *set_list(Playback *playback) {
    const json_t *trips = json_object_get(playback->detail, "trips");
    Ints *list = &driver_of(playback)->list;
    list->count = 0;
    for (size_t i = 0; i < json_array_size(trips); i++) {
        const json_t *trip = json_array_get(trips, i);
        if (json_array_size(trip) == 0 || !read_cities(playback, trip, list)) {
            return "a trip is no list of cities";
        }
        ints_push(list, END_OF_TRIP);
    }
    look_ahead(playback);
    return NULL;
}

/* He takes orders off his list, or finds them gone. */
static const char *strike(Playback *playback) {
    DriverView *driver = driver_of(playback);
    bool takes = playback->event.kind == EVENT_TAKE;
    OWNED Ints orders = {0};
    bool is_read = read_cities(playback, json_object_get(playback->detail, "orders"), &orders);
    const char *fault = is_read ? NULL : "it lacks its orders";
    for (int i = 0; fault == NULL && i < orders.count; i++) {
        while (list_remove(&driver->list, orders.items[i]) && takes) {
        }
        fault = takes ? take_order(playback, orders.items[i]) : NULL;
    }
    if (fault == NULL && ints_find(&driver->load, driver->place) >= 0) {
        serve(playback, driver->place);
    }
    playback->day.wasted += playback_wastes_trip(playback) ? 1 : 0;
    look_ahead(playback);
    return fault;
}

static void stop_for_good(Playback *playback) {
    DriverView *driver = driver_of(playback);
    driver->is_broken = playback->event.kind == EVENT_BREAKDOWN;
    driver->has_stopped = true;
    for (int i = 0; i < driver->load.count; i++) {
        miss(playback, driver->load.items[i]);
    }
    driver->load.count = driver->list.count = 0;
    look_ahead(playback);
    playback_dismiss(playback, playback->event.agent);
}

static const char *close_negotiation(Playback *playback) {
    const json_t *lists = json_object_get(playback->detail, "ahead");
    const char *fault = playback->day.negotiating ? NULL : "no negotiation is under way";
    for (int a = 0; fault == NULL && a < playback->instance->m; a++) {
        OWNED Ints ahead = {0};
        if (!read_cities(playback, json_array_get(lists, (size_t)a), &ahead)) {
            fault = "it lacks what a salesman has ahead";
        }
        set_ahead(playback, a, &ahead);
        playback_dismiss(playback, a);
    }
    playback_dismiss(playback, CENTRAL_AUTHORITY);
    playback->day.negotiating = false;
    return fault;
}

/* Only the record has the ways home, and how far along a leg a breakdown came. */
static void end_live_day(Playback *playback) {
    const RunRecord *record = playback->record;
    for (int a = 0; a < playback->instance->m; a++) {
        DriverView *driver = &playback->day.drivers[a];
        driver->distance = 0;
        for (int i = 0; i < record->legs.count; i++) {
            driver->distance +=
                record->legs.items[i].salesman == a ? record->legs.items[i].distance : 0;
        }
        playback->plan.routes[a].count = driver->driven;
        ints_push(&playback->changed, a);
    }
}

const char *day_events_take(Playback *playback) {
    const Event *event = &playback->event;
    DayView *day = &playback->day;
    int city = playback_city(playback);
    if (survey_traits(event->kind).has_city && city < 0) {
        return "its city does not exist";
    }
    switch (event->kind) {
    case EVENT_PLACE:
    case EVENT_EXPIRE:
        return place_or_expire(playback, city);
    case EVENT_LEAVE:
        return leave(playback, city);
    case EVENT_REACH:
        return reach(playback, city);
    case EVENT_LIST:
        return set_list(playback);
    case EVENT_TAKE:
    case EVENT_GONE:
        return strike(playback);
    case EVENT_CLOSE:
        return close_negotiation(playback);
    case EVENT_OPEN:
        day->negotiations++;
        day->opened = playback->seq;
        day->negotiating = true;
        playback->planned = (Lengths){NAN, NAN};
        break;
    case EVENT_STOP:
    case EVENT_BREAKDOWN:
        stop_for_good(playback);
        break;
    case EVENT_OFFLINE:
    case EVENT_ONLINE:
        playback->agents[event->agent - CENTRAL_AUTHORITY].is_offline =
            event->kind == EVENT_OFFLINE;
        break;
    case EVENT_SWITCH:
        driver_of(playback)->follows_market = strcmp(playback_word(playback, "to"), "market") == 0;
        break;
    default:
        if (playback->is_live) {
            end_live_day(playback);
        }
    }
    return NULL;
}
