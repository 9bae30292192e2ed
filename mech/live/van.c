/* A salesman's van works through his list, one move at a time:
 *
 *   idle -> heading -> waiting -> delivering <-> serving -> free -> heading, or idle
 *
 * A wasted trip, or a changed list, leads from waiting to free. */
#include <math.h>

#include "mech/live/parts.h"
#include "mech/world/detail.h"

static Driver *driver_of(const Van *van) {
    return &van->day->road.drivers[van->salesman];
}

static RunRecord *record_of(const Van *van) {
    return van->day->world->record;
}

static bool is_at_work(const Van *van) {
    return van->stage != VAN_BEFORE_SHIFT && van->stage != VAN_DONE && van->stage != VAN_BROKEN;
}

bool van_is_on_shift(const Van *van) {
    return is_at_work(van) || (van->stage == VAN_DONE && day_now(van->day) < van->next.off);
}

static void enter(Van *van, unsigned stage) {
    LiveDay *day = van->day;
    if (is_at_work(van) && van->stage != VAN_IDLE) {
        world_totals(day->world, van->salesman)->busy += day_now(day) - van->since;
    }
    day->at_work -= is_at_work(van) ? 1 : 0;
    van->stage = stage;
    van->since = day_now(day);
    day->at_work += is_at_work(van) ? 1 : 0;
}

static void move(void *context);

static void move_at(Van *van, Duration time) {
    if (van->next_move != time) {
        van->next_move = time;
        engine_appoint(van->day->world->engine, time, MOVING_PHASE + van->salesman,
                       (Task){.run = move, .context = van});
    }
}

static void note(Van *van, EventKind kind, const char *detail) {
    Driver *driver = driver_of(van);
    driver->cause =
        engine_note(van->day->world->engine, kind, van->salesman, driver->cause, detail);
}

static void note_orders(Van *van, EventKind kind, const Ints *orders, const char *ending) {
    Buffer *detail = &van->day->world->scratch;
    buffer_clear(detail);
    buffer_add(detail, "{\"orders\":");
    detail_add_cities(detail, orders, NULL);
    buffer_add(detail, ending);
    note(van, kind, buffer_text(detail));
}

static void tell(const Van *van, int signal, const Ints *cities) {
    Message *notice = NEW(Message);
    *notice = (Message){.from = NOBODY, .signal = signal, .cities = ints_copy(cities)};
    engine_notify(van->day->world->engine, van->salesman, signal, notice, driver_of(van)->cause);
}

/* Borrows the list's items. */
static Ints first_trip(const Van *van) {
    return (Ints){.items = van->list.items, .count = trip_size(van->list.items)};
}

static void drop_from_list(Van *van, const Ints *orders) {
    for (int i = 0; i < orders->count; i++) {
        while (list_remove(&van->list, orders->items[i])) {
        }
    }
}

/* Returns when he is there. */
static Duration drive(Van *van, int city) {
    LiveDay *day = van->day;
    int from = driver_of(van)->place;
    Duration arrival = day_now(day);
    if (from != city) {
        van->leg = record_of(van)->legs.count;
        APPEND(&record_of(van)->legs,
               (Leg){van->salesman, from, city, van->load.count, day_now(day), NOT_YET,
                     instance_distance(day->rules.map, from, city)});
        arrival = road_leave(&day->road, van->salesman, city);
    }
    move_at(van, arrival);
    return arrival;
}

static void arrive(Van *van) {
    LiveDay *day = van->day;
    Leg *leg = &record_of(van)->legs.items[van->leg];
    leg->reached = day_now(day);
    van->leg = NOT_YET;
    road_note(&day->road, EVENT_REACH, van->salesman, leg->to);
    day->driven.total += leg->distance;
    day->driven.longest = fmax(day->driven.longest, driver_of(van)->driven);
    road_note_lengths(&day->road, day->driven);
}

static void stop_work(Van *van, unsigned stage) {
    enter(van, stage);
    van->next_move = NEVER;
    day_end_agent(van->day, van->salesman);
}

static void end_shift(Van *van) {
    note(van, EVENT_STOP, "{}");
    stop_work(van, VAN_DONE);
    faults_note_outage(van->day, van->salesman);
}

static void set_out(Van *van) {
    LiveDay *day = van->day;
    if (day->open == 0) {
        stop_work(van, VAN_DONE);
    } else if (day_now(day) >= van->next.off) {
        end_shift(van);
    } else if (van->list.count > 0) {
        enter(van, VAN_HEADING);
        van->set_out = day_now(day);
        van->next.place = trip_origin(day->rules.map, van->list.items);
        van->next.free_at = van->next.arrived = drive(van, van->next.place);
        Ints trip = first_trip(van);
        tell(van, HAS_LEFT, &trip);
    } else if (van->stage != VAN_IDLE) {
        enter(van, VAN_IDLE);
        tell(van, IS_IDLE, &van->list);
    }
}

static void serve(Van *van) {
    LiveDay *day = van->day;
    int order = van->load.items[0];
    ints_remove(&van->load, order);
    ints_push(&record_of(van)->plan.routes[van->salesman], order);
    road_serve(&day->road, order);
    enter(van, VAN_SERVING);
    move_at(van, day_now(day) + order_service(&day->rules, order));
}

static void deliver(Van *van, Duration left) {
    road_visit(&van->day->road, van->load.items[0])->left = left;
    enter(van, VAN_DELIVERING);
    drive(van, van->load.items[0]);
}

static void take(Van *van) {
    LiveDay *day = van->day;
    Duration off = van->next.off;
    van->next.free_at = day_now(day);
    van->next.off = NEVER; /* He may take a trip at the very end of his shift. */
    trip_drive(&day->rules, &van->next, van->list.items);
    van->next.off = off;

    Ints trip = first_trip(van);
    if (!instance_is_order(day->rules.map, *trip.items)) {
        tell(van, HAS_TAKEN, &trip);
        list_remove(&van->list, *trip.items);
        enter(van, VAN_FREE);
        move_at(van, day_now(day));
        return;
    }
    ints_assign(&van->load, &trip);
    drop_from_list(van, &van->load);
    for (int i = 0; i < van->load.count; i++) {
        Visit *visit = road_visit(&day->road, van->load.items[i]);
        visit->salesman = van->salesman;
        visit->taken = day_now(day);
    }
    day->open -= van->load.count;
    note_orders(van, EVENT_TAKE, &van->load, "}");
    tell(van, HAS_TAKEN, &van->load);
    deliver(van, van->load.items[0] == driver_of(van)->place ? van->set_out : day_now(day));
}

/* Returns whether any order of his first trip was gone. */
static bool strike(Van *van) {
    LiveDay *day = van->day;
    Ints trip = first_trip(van);
    Ints gone = {0};
    for (int i = 0; i < trip.count && instance_is_order(day->rules.map, trip.items[i]); i++) {
        if (order_is_gone(day, trip.items[i])) {
            ints_push(&gone, trip.items[i]);
        }
    }
    if (gone.count == 0) {
        return false;
    }
    bool is_wasted = gone.count == trip.count;
    for (int i = 0; i < gone.count; i++) {
        list_remove(&van->list, gone.items[i]);
    }
    note_orders(van, EVENT_GONE, &gone, is_wasted ? ",\"wasted\":true}" : ",\"wasted\":false}");
    tell(van, FOUND_GONE, &gone);
    ints_free(&gone);
    if (is_wasted) {
        record_of(van)->summary.wasted_trips++;
        enter(van, VAN_FREE);
    }
    return true;
}

static void look(Van *van) {
    LiveDay *day = van->day;
    Duration now = day_now(day);
    if (day->open == 0 || van->list.count == 0 ||
        trip_origin(day->rules.map, van->list.items) != van->next.place) {
        set_out(van);
        return;
    }
    if (strike(van)) {
        move_at(van, now);
        return;
    }
    Duration due = trip_due(&day->rules, van->list.items, van->next.arrived);
    if (due <= now && now <= van->next.off) {
        take(van);
    } else if (now >= van->next.off) {
        end_shift(van);
    } else {
        move_at(van, due < van->next.off ? due : van->next.off);
    }
}

static void move(void *context) {
    Van *van = context;
    if (van->next_move != day_now(van->day)) {
        return;
    }
    van->next_move = NEVER;
    if (van->leg != NOT_YET) {
        arrive(van);
    }
    if (van->stage == VAN_HEADING || van->stage == VAN_WAITING) {
        enter(van, VAN_WAITING);
        look(van);
    } else if (van->stage == VAN_DELIVERING) {
        serve(van);
    } else if (van->load.count > 0) {
        deliver(van, day_now(van->day));
    } else {
        set_out(van);
    }
}

static void at_off(void *context) {
    Van *van = context;
    if (van->stage == VAN_IDLE) {
        driver_of(van)->cause = NO_CAUSE;
        end_shift(van);
    }
}

static void at_on(void *context) {
    Van *van = context;
    if (van->stage == VAN_BEFORE_SHIFT && van->day->open > 0) {
        enter(van, VAN_IDLE);
        faults_note_outage(van->day, van->salesman);
        day_start_agent(van->day, van->salesman);
    }
}

void van_init(Van *van, LiveDay *day, int salesman) {
    Shift shift = live_shift(day->world->settings, day->rules.map, salesman);
    *van = (Van){.day = day, .salesman = salesman, .next_move = NEVER, .leg = NOT_YET};
    van->next = (Vehicle){.place = driver_of(van)->place,
                          .off = shift.off,
                          .speed = shift.speed,
                          .capacity = shift.capacity};
    driver_of(van)->cause = NO_CAUSE;
    engine_appoint(day->world->engine, shift.on, SHIFT_PHASE, (Task){.run = at_on, .context = van});
    engine_appoint(day->world->engine, shift.off, SHIFT_PHASE,
                   (Task){.run = at_off, .context = van});
}

void van_set_list(Van *van, const Ints *list, int cause) {
    ints_assign(&van->list, list);
    if (van->stage == VAN_IDLE || van->stage == VAN_WAITING) {
        driver_of(van)->cause = cause;
        move_at(van, day_now(van->day));
    }
}

void van_wind_down(Van *van) {
    if (van->stage == VAN_IDLE || van->stage == VAN_FREE || van->stage == VAN_WAITING) {
        stop_work(van, VAN_DONE);
    }
}

/* The share of his leg that lies behind him. */
static double share_driven(const Van *van, const Leg *leg) {
    Duration whole = van->next_move - leg->left;
    return whole > 0 ? (double)(day_now(van->day) - leg->left) / (double)whole : 1;
}

static void halt(Van *van) {
    if (van->leg != NOT_YET) {
        Leg *leg = &record_of(van)->legs.items[van->leg];
        leg->distance *= share_driven(van, leg);
        van->day->driven.total += leg->distance;
        van->leg = NOT_YET;
    }
    stop_work(van, VAN_BROKEN);
}

bool van_break_down(Van *van) {
    if (!is_at_work(van)) {
        return false;
    }
    driver_of(van)->cause = NO_CAUSE;
    note(van, EVENT_BREAKDOWN, "{}");
    halt(van);
    faults_note_outage(van->day, van->salesman);
    return true;
}

void van_close(Van *van, bool goes_home) {
    const Instance *map = van->day->rules.map;
    const Driver *driver = driver_of(van);
    if (is_at_work(van)) {
        halt(van);
    }
    if (goes_home && van->stage == VAN_DONE && map->ends == ENDS_DEPOT && driver->place != DEPOT) {
        double distance = instance_distance(map, driver->place, DEPOT);
        Duration way = travel_time(distance, driver->speed, van->day->rules.leg_rounding);
        APPEND(&record_of(van)->legs, (Leg){van->salesman, driver->place, DEPOT, 0, van->since,
                                            van->since + way, distance});
    }
    ints_free(&van->list);
    ints_free(&van->load);
}

/* Along a coordinate. A longitude changes the shorter way round. */
static double partway(double from, double to, double share, bool is_longitude) {
    return from + share * (is_longitude ? remainder(to - from, 360) : to - from);
}

City van_position(const Van *van) {
    const City *cities = van->day->rules.map->cities;
    const City *to = &cities[driver_of(van)->place];
    if (van->leg == NOT_YET) {
        return (City){.x = to->x, .y = to->y, .z = to->z};
    }
    const Leg *leg = &record_of(van)->legs.items[van->leg];
    const City *from = &cities[leg->from];
    double share = share_driven(van, leg);
    const Instance *map = van->day->rules.map;
    bool wraps = !van->day->world->settings->has_format_3_faults;
    bool in_degrees = map->metric == METRIC_GREAT_CIRCLE || map->in_degrees;
    return (City){.x = partway(from->x, to->x, share, wraps && in_degrees),
                  .y = partway(from->y, to->y, share, wraps && map->metric == METRIC_GEO),
                  .z = partway(from->z, to->z, share, false)};
}
