#include "mech/live/motion.h"

#include <float.h>
#include <math.h>

#include "mech/live/books.h"
#include "mech/live/draws.h"
#include "mech/live/presence.h"
#include "mech/live/radio.h"
#include "mech/live/terms.h"
#include "mech/world/detail.h"

static Track *track_of(const Motion *motion) {
    return &motion->day->journal.tracks[motion->salesman];
}

static RunRecord *record_of(const Motion *motion) {
    return motion->day->world->record;
}

static void enter(Motion *motion, Stage stage) {
    LiveDay *day = motion->day;
    if (motion_is_at_work(motion) && motion->stage != STAGE_IDLE) {
        world_totals(day->world, motion->salesman)->busy += day_now(day) - motion->since;
    }
    day->at_work -= motion_is_at_work(motion) ? 1 : 0;
    motion->stage = stage;
    motion->since = day_now(day);
    day->at_work += motion_is_at_work(motion) ? 1 : 0;
}

static void move(void *context);

static void move_at(Motion *motion, Duration time) {
    if (motion->next_move != time) {
        motion->next_move = time;
        engine_appoint(motion->day->world->engine, time, MOVING_PHASE + motion->salesman,
                       (Task){.run = move, .context = motion});
    }
}

static void note(Motion *motion, EventKind kind, const char *detail) {
    Track *track = track_of(motion);
    track->cause =
        engine_note(motion->day->world->engine, kind, motion->salesman, track->cause, detail);
}

static void note_orders(Motion *motion, EventKind kind, const Stops *stops, const char *ending) {
    Buffer *detail = &motion->day->world->scratch;
    buffer_clear(detail);
    buffer_add(detail, "{\"orders\":");
    detail_add_stops(detail, stops);
    buffer_add(detail, ending);
    note(motion, kind, buffer_text(detail));
}

static Message *tell(const Motion *motion, int signal, const Stops *stops) {
    Message *notice = NEW(Message);
    *notice = (Message){.from = NOBODY, .signal = signal};
    stops_assign(&notice->stops, stops);
    engine_notify(motion->day->world->engine, motion->salesman, signal, notice,
                  track_of(motion)->cause);
    return notice;
}

/* The deliveries or the bare drive of his first trip, or with pooling his first stop. Borrows the
 * list's items. */
static Stops first_trip(const Motion *motion) {
    int end = list_step_end(&motion->day->rules, &motion->list, 0);
    return stops_slice(&motion->list, end / 2, end);
}

static void drop_first(Stops *list) {
    for (int at = 1; at < list->count; at++) {
        list->items[at - 1] = list->items[at];
    }
    list->count--;
}

/* He will be at that site then, and unless he pools he goes on to deliver his load. */
static void foresee(Motion *motion, int site, Duration time) {
    Vehicle *next = &motion->next;
    next->place = site;
    next->arrived = next->free_at = time;
    bool pools = motion->day->rules.pools;
    vehicle_walk(&motion->day->rules, next, pools ? &(Stops){0} : &motion->load);
    next->load = 0;
    for (int at = 0; pools && at < motion->load.count; at++) {
        next->load += motion->load.items[at].order->size;
    }
}

/* Of his latest leg, were it so long. */
static Duration leg_time(const Motion *motion, double distance) {
    const LiveDay *day = motion->day;
    return draws_leg_time(day->world->settings, day->seed, motion->salesman, motion->legs - 1,
                          motion->next.speed, distance);
}

static void drive(Motion *motion, int site) {
    LiveDay *day = motion->day;
    int from = track_of(motion)->place;
    Duration arrival = motion->expected = day_now(day);
    if (from != site) {
        double distance = map_distance(day->rules.map, from, site);
        motion->leg = record_of(motion)->legs.count;
        APPEND(&record_of(motion)->legs, (Leg){motion->salesman, from, site, motion->load.count,
                                               day_now(day), NOT_YET, distance});
        motion->expected = journal_leave(&day->journal, motion->salesman, site);
        motion->legs++;
        motion->turn = (Waypoint){from, 0};
        motion->turn_time = arrival;
        arrival += leg_time(motion, distance);
    }
    foresee(motion, site, motion->expected);
    move_at(motion, arrival);
}

static void arrive(Motion *motion) {
    LiveDay *day = motion->day;
    Leg *leg = &record_of(motion)->legs.items[motion->leg];
    leg->reached = day_now(day);
    motion->leg = NOT_YET;
    foresee(motion, leg->to, day_now(day));
    journal_note(&day->journal, EVENT_REACH, motion->salesman, leg->to);
    day->driven.total += leg->distance;
    day->driven.longest = fmax(day->driven.longest, track_of(motion)->driven);
    journal_note_lengths(&day->journal, day->driven);
}

static void stop_work(Motion *motion, Stage stage) {
    enter(motion, stage);
    motion->next_move = NEVER;
    presence_end(motion->day, motion->salesman);
}

static void end_shift(Motion *motion) {
    note(motion, EVENT_STOP, "{}");
    stop_work(motion, STAGE_DONE);
    radio_note_outage(motion->day, motion->salesman);
}

/* Once he may take nothing more, one who pools still delivers what he carries. Returns
 * whether that time has come. */
static bool wind_up(Motion *motion) {
    bool is_over = motion->day->open == 0 || day_now(motion->day) >= motion->next.off;
    if (is_over && motion->load.count > 0) {
        OWNED Stops load = {0};
        stops_add_load(&motion->list, &load);
        stops_assign(&motion->list, &load);
    }
    return is_over;
}

static void set_out(Motion *motion) {
    LiveDay *day = motion->day;
    bool is_over = wind_up(motion);
    if (day->open == 0 && motion->load.count == 0) {
        stop_work(motion, STAGE_DONE);
    } else if (is_over && motion->load.count == 0) {
        end_shift(motion);
    } else if (motion->list.count > 0) {
        enter(motion, STAGE_HEADING);
        motion->has_worked = false;
        motion->set_out = day_now(day);
        drive(motion, motion->list.items->site);
        Stops trip = first_trip(motion);
        tell(motion, HAS_LEFT, &trip);
    } else if (motion->stage != STAGE_IDLE) {
        enter(motion, STAGE_IDLE);
        tell(motion, IS_IDLE, &motion->list);
    }
}

static void serve(Motion *motion, const Order *order) {
    LiveDay *day = motion->day;
    Stops *load = &motion->load;
    int kept = 0;
    for (int at = 0; at < load->count; at++) {
        load->items[kept] = load->items[at];
        kept += load->items[at].order != order;
    }
    load->count = kept;
    foresee(motion, order->dropoff, day_now(day) + order->service);
    ints_push(&record_of(motion)->plan.routes[motion->salesman], order->city);
    journal_serve(&day->journal, order->city);
    enter(motion, STAGE_SERVING);
    move_at(motion, day_now(day) + order->service);
}

static void deliver(Motion *motion, Duration left) {
    const Stop *stop = motion->load.items;
    journal_visit(&motion->day->journal, stop->order->city)->left = left;
    enter(motion, STAGE_DELIVERING);
    drive(motion, stop->site);
}

/* With pooling, the order of his first stop. */
static void serve_first(Motion *motion, const Order *order) {
    journal_visit(&motion->day->journal, order->city)->left = motion->set_out;
    serve(motion, order);
    stops_mend(&motion->list, &motion->load);
}

static void take_orders(Motion *motion, const Stops *trip) {
    LiveDay *day = motion->day;
    OWNED Stops taken = {0};
    FOR_EACH(stop, *trip) {
        APPEND(&taken, stop_deliver(stop->order));
        Visit *visit = journal_visit(&day->journal, stop->order->city);
        visit->salesman = motion->salesman;
        visit->taken = day_now(day);
        FOR_EACH(bargain, motion->bargains) {
            visit->has_price |= bargain->order->city == visit->city;
            visit->price = bargain->order->city == visit->city ? bargain->price : visit->price;
        }
    }
    stops_append(&motion->load, &taken);
    stops_append(&motion->taken, &taken);
    for (int at = 0; !day->rules.pools && at < taken.count; at++) {
        while (stops_remove(&motion->list, taken.items[at].order)) {
        }
    }
    day->open -= taken.count;
    note_orders(motion, EVENT_TAKE, &taken, "}");
    tell(motion, HAS_TAKEN, &taken);
}

static void take(Motion *motion) {
    LiveDay *day = motion->day;
    const Stops trip = first_trip(motion);
    const Stop first = *motion->list.items;
    if (first.kind == STOP_DRIVE) {
        tell(motion, HAS_TAKEN, &trip);
        drop_first(&motion->list);
        enter(motion, STAGE_FREE);
        move_at(motion, day_now(day));
        return;
    }
    take_orders(motion, &trip);
    if (!day->rules.pools) {
        deliver(motion, first.kind == STOP_DELIVER ? motion->set_out : day_now(day));
    } else if (first.kind == STOP_DELIVER) {
        while (stops_remove(&motion->list, first.order)) {
        }
        serve_first(motion, first.order);
    } else {
        motion->has_worked = true;
        motion->next.load += first.order->size;
        stops_mend(&motion->list, &motion->load);
        move_at(motion, day_now(day));
    }
}

/* Returns whether any order of his first trip was gone, or too much for him. */
static bool strike(Motion *motion) {
    const Stops trip = first_trip(motion);
    const Stops *list = &motion->list;
    int room = motion->next.capacity - motion->next.load;
    OWNED Stops gone = {0};
    for (const Stop *stop = trip.items; stop < trip.items + trip.count; stop++) {
        if (stop->order != NULL &&
            (day_has_gone(motion->day, stop->order) || stop->order->size > room)) {
            APPEND(&gone, stop_deliver(stop->order));
        }
    }
    if (gone.count == 0) {
        return false;
    }
    bool is_wasted = gone.count == trip.count;
    for (int at = 0; at < gone.count; at++) {
        stops_remove(&motion->list, gone.items[at].order);
    }
    if (motion->day->rules.pools) {
        is_wasted =
            !motion->has_worked && (list->count == 0 || list->items->site != motion->next.place);
    }
    note_orders(motion, EVENT_GONE, &gone, is_wasted ? ",\"wasted\":true}" : ",\"wasted\":false}");
    tell(motion, FOUND_GONE, &gone)->number.value = !day_has_gone(motion->day, gone.items->order);
    if (is_wasted) {
        record_of(motion)->summary.wasted_trips++;
        enter(motion, STAGE_FREE);
    }
    return true;
}

static void look(Motion *motion) {
    LiveDay *day = motion->day;
    Duration now = day_now(day);
    Duration off = motion->next.off;
    const Stops *list = &motion->list;
    if (list->count > 0 && list->items->site != motion->next.place) {
        wind_up(motion);
    }
    bool is_there = list->count > 0 && list->items->site == motion->next.place;
    if (is_there && stops_carries(list, 0)) {
        const Order *order = list->items->order;
        serve_first(motion, order);
        return;
    }
    if (day->open == 0 || !is_there) {
        set_out(motion);
        return;
    }
    if (strike(motion)) {
        move_at(motion, now);
        return;
    }
    Stops trip = stops_slice(list, 0, list_step_end(&day->rules, list, 0));
    Vehicle there = motion->next;
    Duration due = vehicle_walk(&day->rules, &there, &trip).due;
    if (due <= now && now <= off) {
        take(motion);
    } else if (now >= off) {
        set_out(motion);
    } else {
        move_at(motion, earlier(due, off));
    }
}

static void move(void *context) {
    Motion *motion = context;
    if (motion->next_move != day_now(motion->day)) {
        return;
    }
    motion->next_move = NEVER;
    if (motion->leg != NOT_YET) {
        arrive(motion);
    }
    if (motion->stage == STAGE_HEADING || motion->stage == STAGE_WAITING) {
        enter(motion, STAGE_WAITING);
        look(motion);
    } else if (motion->stage == STAGE_DELIVERING) {
        serve(motion, motion->load.items->order);
    } else if (motion->load.count > 0 && !motion->day->rules.pools) {
        deliver(motion, day_now(motion->day));
    } else {
        set_out(motion);
    }
}

static void at_off(void *context) {
    Motion *motion = context;
    if (motion->stage == STAGE_IDLE) {
        track_of(motion)->cause = NO_CAUSE;
        end_shift(motion);
    }
}

static void at_on(void *context) {
    Motion *motion = context;
    if (motion->stage == STAGE_BEFORE_SHIFT && motion->day->open > 0) {
        enter(motion, STAGE_IDLE);
        radio_note_outage(motion->day, motion->salesman);
        presence_start(motion->day, motion->salesman);
    }
}

void motion_open(Motion *motion, LiveDay *day, int salesman) {
    Engine *engine = day->world->engine;
    Shift shift = live_shift(day->world->settings, day->instance, salesman);
    *motion = (Motion){.day = day, .salesman = salesman, .next_move = NEVER, .leg = NOT_YET};
    motion->next = (Vehicle){.place = track_of(motion)->place,
                             .off = shift.off,
                             .speed = shift.speed,
                             .capacity = shift.capacity};
    motion->first = motion->next;
    if (day->rules.usual != NULL) {
        motion->costs = books_own_costs(day->world->settings, day->instance, day->seed, salesman);
        motion->next.costs = &motion->costs;
        motion->first.costs = day->rules.usual;
    }
    vehicle_idle_until(&motion->first, shift.on);
    track_of(motion)->cause = NO_CAUSE;
    engine_appoint(engine, shift.on, SHIFT_PHASE, (Task){.run = at_on, .context = motion});
    engine_appoint(engine, shift.off, SHIFT_PHASE, (Task){.run = at_off, .context = motion});
}

static bool can_turn(const Motion *motion) {
    return motion->stage == STAGE_HEADING && motion->leg != NOT_YET &&
           map_has_roads(motion->day->rules.map);
}

/* Moves `turn` on to the first node of his leg that he has not passed. */
static void find_turn(Motion *motion) {
    const Leg *leg = &record_of(motion)->legs.items[motion->leg];
    while (motion->turn_time < day_now(motion->day)) {
        Waypoint next = map_waypoint(motion->day->rules.map, motion->turn.site, leg->to, DBL_MIN);
        motion->turn = (Waypoint){next.site, motion->turn.distance + next.distance};
        motion->turn_time = leg->left + leg_time(motion, motion->turn.distance);
    }
}

/* His leg ends at the next node. At its very start, that is the first after it. */
static void break_off(Motion *motion) {
    Leg *leg = &record_of(motion)->legs.items[motion->leg];
    find_turn(motion);
    if (motion->turn.site == leg->from) {
        motion->turn = map_waypoint(motion->day->rules.map, leg->from, leg->to, DBL_MIN);
        motion->turn_time = leg->left + leg_time(motion, motion->turn.distance);
    }
    Track *track = track_of(motion);
    track->driven += motion->turn.distance - leg->distance;
    track->place = leg->to = motion->turn.site;
    leg->distance = motion->turn.distance;
    motion->expected = motion->turn_time;
    foresee(motion, leg->to, motion->turn_time);
    move_at(motion, motion->turn_time);
}

void motion_set_list(Motion *motion, const Stops *list, int cause) {
    stops_assign(&motion->list, list);
    if (motion->stage == STAGE_IDLE || motion->stage == STAGE_WAITING) {
        track_of(motion)->cause = cause;
        move_at(motion, day_now(motion->day));
    } else if (can_turn(motion) && (list->count == 0 || list->items->site != motion->next.place)) {
        break_off(motion);
    }
}

Vehicle motion_vehicle(Motion *motion) {
    Vehicle vehicle = motion->next;
    Duration now = day_now(motion->day);
    if (can_turn(motion)) {
        find_turn(motion);
        vehicle.place = motion->turn.site;
        vehicle.arrived = vehicle.free_at = motion->turn_time;
    } else if (motion->leg != NOT_YET &&
               now > motion->expected) { /* he hopes to be there any moment */
        vehicle.arrived = vehicle.free_at += now + 1 - motion->expected;
    }
    vehicle_idle_until(&vehicle, now);
    vehicle.arrived = motion->stage == STAGE_WAITING ? motion->next.arrived : vehicle.arrived;
    return vehicle;
}

void motion_wind_down(Motion *motion) {
    Stage stage = motion->stage;
    if (stage != STAGE_IDLE && stage != STAGE_FREE && stage != STAGE_WAITING) {
        return;
    }
    if (motion->load.count > 0) {
        move_at(motion, day_now(motion->day));
    } else {
        stop_work(motion, STAGE_DONE);
    }
}

static void halt(Motion *motion) {
    if (motion->leg != NOT_YET) {
        Leg *leg = &record_of(motion)->legs.items[motion->leg];
        leg->distance *= motion_share_driven(motion, leg);
        motion->day->driven.total += leg->distance;
        motion->leg = NOT_YET;
    }
    stop_work(motion, STAGE_BROKEN);
}

static void break_down(void *context) {
    Motion *motion = context;
    LiveDay *day = motion->day;
    if (motion_is_at_work(motion) || day->world->settings->has_format_3_faults) {
        APPEND(&record_of(motion)->outages,
               (Outage){motion->salesman, true, day_now(day), NOT_YET});
    }
    if (motion_is_at_work(motion)) {
        track_of(motion)->cause = NO_CAUSE;
        note(motion, EVENT_BREAKDOWN, "{}");
        halt(motion);
        radio_note_outage(day, motion->salesman);
    }
}

void motion_await_breakdown(Motion *motion) {
    LiveDay *day = motion->day;
    const Settings *settings = day->world->settings;
    if (settings->mtbf > 0) {
        Random random = draws_stream(day->seed, DRAW_BREAKDOWN, motion->salesman);
        Duration on = live_shift(settings, day->instance, motion->salesman).on;
        engine_appoint(day->world->engine, on + draws_span(&random, (double)settings->mtbf),
                       FAULT_PHASE, (Task){.run = break_down, .context = motion});
    }
}

void motion_close(Motion *motion, bool goes_home) {
    const LiveDay *day = motion->day;
    const Track *track = track_of(motion);
    if (motion_is_at_work(motion)) {
        halt(motion);
    }
    if (goes_home && motion->stage == STAGE_DONE && day->instance->ends == ENDS_DEPOT &&
        track->place != DEPOT) {
        double distance = map_distance(day->rules.map, track->place, DEPOT);
        motion->legs++;
        Duration way = leg_time(motion, distance);
        APPEND(&record_of(motion)->legs, (Leg){motion->salesman, track->place, DEPOT, 0,
                                               motion->since, motion->since + way, distance});
    }
    stops_free(&motion->list);
    stops_free(&motion->load);
    stops_free(&motion->taken);
    free(motion->bargains.items);
}
