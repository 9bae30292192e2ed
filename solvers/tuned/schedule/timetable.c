#include "solvers/tuned/schedule/timetable.h"

#include <math.h>
#include <string.h>

#define WORK_PER_TIMETABLE 30.0
#define WORK_PER_STOP 20.0
#define WORK_PER_TRY 10.0
#define WORK_PER_PLACE 25.0

static Duration earlier(Duration a, Duration b) {
    return a < b ? a : b;
}

static Duration later(Duration a, Duration b) {
    return a > b ? a : b;
}

static inline Duration way_between(const Timetable *timetable, int from, int to) {
    const Rules *rules = timetable->rules;
    return travel_time(instance_distance(rules->map, from, to), timetable->vehicle->speed,
                       rules->leg_rounding);
}

/* When he would be done loading at `city`, which is `way` from the stop. */
static Duration loaded_at(const Timetable *timetable, const Stop *from, int city, Duration way,
                          Duration loading) {
    bool is_there = from == timetable->stops && from->city == city;
    return is_there ? later(timetable->vehicle->arrived + loading, from->leave)
                    : earlier(from->leave, NEVER / 2) + way + loading;
}

static Stop *add_stop(Timetable *timetable, int city, Duration loading, Duration ready) {
    Stop *stop = &timetable->stops[timetable->count++];
    Duration way = way_between(timetable, stop[-1].city, city);
    Duration time = later(loaded_at(timetable, stop - 1, city, way, loading), ready);
    *stop = (Stop){.city = city, .way = way, .loading = loading, .ready = ready, .time = time};
    stop->leave = time;
    stop->spare = NEVER;
    return stop;
}

static void note_late(Timetable *timetable, int city) {
    timetable->late = timetable->late < 0 ? city : timetable->late;
}

static void add_trip(Timetable *timetable, int at, int size) {
    const Rules *rules = timetable->rules;
    const City *cities = rules->map->cities;
    const int *trip = timetable->list.items + at;
    bool has_pickup = cities[*trip].pickup != NO_PICKUP;
    Stop *origin = add_stop(timetable, trip_origin(rules->map, trip),
                            has_pickup ? rules->loading : 0, trip_due(rules, trip, -NEVER));
    origin->opens_trip = true;
    origin->spare = timetable->vehicle->off - origin->time;
    origin->seats = has_pickup ? timetable->vehicle->capacity - size : 0;
    origin->at = has_pickup ? at : at + 1;
    if (origin->spare < 0 || origin[-1].leave >= timetable->vehicle->off) {
        timetable->count--;
        note_late(timetable, trip[size - 1]);
        return;
    }
    for (int i = 0; i < size && instance_is_order(rules->map, trip[i]); i++) {
        Stop *stop = has_pickup ? add_stop(timetable, trip[i], 0, 0) : origin;
        Duration wait = stop->time - cities[trip[i]].placed;
        stop->at = at + i + 1;
        stop->leave += order_service(rules, trip[i]);
        stop->waiting = wait <= rules->patience;
        if (stop->waiting) {
            stop->spare = earlier(stop->spare, rules->patience - wait);
            timetable->cost += (double)wait / SECOND;
        } else {
            origin->seats = 0;
            note_late(timetable, trip[i]);
        }
    }
}

/* Fills in what each stop must know of those after it, and adds the cost of driving. */
static void look_back(Timetable *timetable) {
    Stop *stops = timetable->stops;
    stops[timetable->count] = (Stop){.opens_trip = true};
    for (int i = timetable->count - 1; i > 0; i--) {
        Stop *stop = &stops[i];
        const Stop *next = stop + 1;
        timetable->cost += timetable->rules->driving_weight * (double)stop->way / SECOND;
        timetable->hash = timetable->hash * 1000003U + (unsigned)stop->city;
        stop->waiting += next->waiting;
        stop->room = stop->spare;
        stop->next_idle = i + 1;
        if (i + 1 < timetable->count) {
            Duration idle = next->time - (stop->leave + next->way + next->loading);
            Duration to_set_out = timetable->vehicle->off - 1 - stop->leave;
            stop->room = earlier(stop->room, idle + next->room);
            stop->room = next->opens_trip ? earlier(stop->room, to_set_out) : stop->room;
            stop->next_idle = idle > 0 ? i + 1 : next->next_idle;
        }
    }
}

void timetable_update(Timetable *timetable) {
    const Vehicle *vehicle = timetable->vehicle;
    timetable->stops[0] = (Stop){.city = vehicle->place, .leave = vehicle->free_at};
    timetable->count = 1;
    timetable->late = -1;
    timetable->cost = 0;
    timetable->hash = 0;
    for (int at = 0, size; at < timetable->list.count; at += size + 1) {
        size = trip_size(timetable->list.items + at);
        add_trip(timetable, at, size);
    }
    look_back(timetable);
    double each = WORK_PER_STOP + search_distance_work(timetable->rules->map);
    search_spend(timetable->search, WORK_PER_TIMETABLE + each * timetable->list.count);
}

/* A list has no more stops than items, but for his start and the end. */
static void reserve(Timetable *timetable, int items) {
    Ints *list = &timetable->list;
    if (items >= list->capacity) {
        list->capacity = 2 * items + 4;
        size_t room = (size_t)list->capacity + 2;
        list->items = search_resize(timetable->search, list->items, room, sizeof(int));
        timetable->stops = search_resize(timetable->search, timetable->stops, room, sizeof(Stop));
    }
}

void timetable_set(Timetable *timetable, const Ints *list) {
    reserve(timetable, list->count);
    for (int i = 0; i < list->count; i++) {
        timetable->list.items[i] = list->items[i];
    }
    timetable->list.count = list->count;
    timetable_update(timetable);
}

/* Pricing, in nanoseconds */

/* The rise in waits if a stop's time changes by `delay`. */
static double delay_cost(const Timetable *timetable, const Stop *stop, Duration delay) {
    const Stop *end = timetable->stops + timetable->count;
    double cost = 0;
    while (delay != 0) {
        const Stop *next = delay > 0 ? timetable->stops + stop->next_idle : stop + 1;
        cost += (double)delay * (stop->waiting - next->waiting);
        if (next == end) {
            break;
        }
        delay = later(next[-1].leave + delay + next->way + next->loading, next->ready) - next->time;
        stop = next;
    }
    return cost;
}

/* Whether a place that costs at least so much is of no use. */
static bool is_too_dear(Placing *placing, double rise) {
    bool is_dear = rise >= placing->rise;
    placing->floor = is_dear && rise < placing->floor ? rise : placing->floor;
    return is_dear;
}

/* Prices the place after `stop`, at which the order is reached at that time after so much more
 * driving. `others` is the rise in the waits of those before it. */
static void price(Placing *placing, Timetable *timetable, const Stop *stop, Duration reached,
                  Duration road, double others, bool joins_trip) {
    const Stop *next = stop + 1;
    double rise = (double)(reached - placing->city->placed) + others;
    if (reached > placing->deadline || is_too_dear(placing, rise)) {
        return;
    }
    if (next < timetable->stops + timetable->count) {
        Duration leave = reached + placing->service;
        Duration way = way_between(timetable, placing->order, next->city);
        Duration delay = later(leave + way + next->loading, next->ready) - next->time;
        if (delay > next->room || (next->opens_trip && leave >= timetable->vehicle->off)) {
            return;
        }
        rise += delay_cost(timetable, next, delay);
        road += way - next->way;
    }
    rise += timetable->rules->driving_weight * (double)road;
    if (!is_too_dear(placing, rise)) {
        placing->rise = placing->floor = rise;
        placing->timetable = timetable;
        placing->joins_trip = joins_trip;
        placing->at = stop->at + (!joins_trip && stop > timetable->stops);
    }
}

static void try_own_trip(Placing *placing, Timetable *timetable, const Stop *stop) {
    Duration way = way_between(timetable, stop->city, placing->origin);
    Duration due = later(loaded_at(timetable, stop, placing->origin, way, placing->loading),
                         placing->city->ready);
    if (due <= timetable->vehicle->off && stop->leave < timetable->vehicle->off) {
        price(placing, timetable, stop, due + placing->direct, way + placing->direct, 0, false);
    }
}

static void try_joining(Placing *placing, Timetable *timetable, const Stop *pickup) {
    Duration delay = later(placing->city->ready - pickup->time, 0);
    for (const Stop *stop = pickup; (stop == pickup || !stop->opens_trip) && delay <= stop->spare;
         stop++) {
        Duration way = way_between(timetable, stop->city, placing->order);
        double others = (double)delay * (double)(stop - pickup);
        price(placing, timetable, stop, stop->leave + delay + way, way, others, true);
    }
}

Placing placing_new(const Rules *rules, int order, double most) {
    const City *city = &rules->map->cities[order];
    return (Placing){.order = order,
                     .city = city,
                     .origin = trip_origin(rules->map, &order),
                     .loading = city->pickup != NO_PICKUP ? rules->loading : 0,
                     .service = order_service(rules, order),
                     .deadline = city->placed + rules->patience,
                     .rise = most * SECOND};
}

double placing_try(Placing *placing, Timetable *timetable) {
    placing->floor = INFINITY;
    if (placing->speed != timetable->vehicle->speed) {
        placing->speed = timetable->vehicle->speed;
        placing->direct = way_between(timetable, placing->origin, placing->order);
    }
    const Stop *stop = timetable->stops;
    for (; stop < timetable->stops + timetable->count; stop++) {
        Duration soonest = later(stop->leave, placing->city->ready) + placing->direct;
        if (soonest > placing->deadline ||
            is_too_dear(placing, (double)(soonest - placing->city->placed))) {
            break;
        }
        if (stop->seats > 0 && stop->city == placing->city->pickup) {
            try_joining(placing, timetable, stop);
        }
        if (stop[1].opens_trip) {
            try_own_trip(placing, timetable, stop);
        }
    }
    double each = WORK_PER_PLACE + search_distance_work(timetable->rules->map);
    search_spend(timetable->search, WORK_PER_TRY + each * (double)(stop - timetable->stops));
    return placing->floor;
}

void placing_write(const Placing *placing, Ints *list) {
    const Ints *old = &placing->timetable->list;
    int at = placing->at;
    int added = placing->joins_trip ? 1 : 2;
    memmove(list->items + at + added, old->items + at, (size_t)(old->count - at) * sizeof(int));
    memmove(list->items, old->items, (size_t)at * sizeof(int));
    list->items[at + added - 1] = END_OF_TRIP;
    list->items[at] = placing->order;
    list->count = old->count + added;
}

void placing_apply(const Placing *placing) {
    Timetable *timetable = placing->timetable;
    reserve(timetable, timetable->list.count + 2);
    placing_write(placing, &timetable->list);
    timetable_update(timetable);
}
