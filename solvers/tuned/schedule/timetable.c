#include "solvers/tuned/schedule/timetable.h"

#include <math.h>

#define WORK_PER_TIMETABLE 30.0
#define WORK_PER_STOP 20.0
#define WORK_PER_TRY 10.0
#define WORK_PER_PLACE 25.0

/* Row r is for stop r - 1. */
static const Stop *stop_of(const Timetable *timetable, const Row *row) {
    return &timetable->list.items[row - timetable->rows - 1];
}

static const Row *end_of(const Timetable *timetable) {
    return timetable->rows + timetable->list.count + 1;
}

static void add_row(Timetable *timetable, Row *row) {
    const Rules *rules = timetable->rules;
    const Stop *stop = stop_of(timetable, row);
    const Vehicle *before = &row[-1].after;
    row->after = *before;
    row->way = vehicle_way(rules, before, stop->site);
    row->time = vehicle_make(rules, &row->after, stop, row->way);
    Duration loaded = later(before->free_at, row->after.arrived + rules->loading);
    row->idle = stop->kind == STOP_FETCH ? row->time - loaded : 0;
    row->spare = stop_takes(stop) ? before->off - row->time : NEVER;
    row->waiting = stop->kind == STOP_DELIVER && row->time <= stop->order->deadline;
    row->lead = row->waiting ? stop->order->promised - row->time : NEVER;
    timetable->cost += road_weight(rules, before) * (double)row->way / SECOND +
                       (stop_takes(stop) ? taking_cost(rules, before, stop->order) : 0);
    timetable->hash = timetable->hash * 1000003U + 2 * (unsigned)stop->order->city + stop->kind;
    if (stop->kind == STOP_DELIVER) {
        row->spare = earlier(row->spare, stop->order->deadline - row->time);
        timetable->cost += wait_cost(rules, stop->order, row->time);
    }
    if (row->spare < 0 && stops_carries(&timetable->list, (int)(stop - timetable->list.items))) {
        row->spare = NEVER; /* he must deliver it all the same */
    } else if (row->spare < 0 ||
               (stop_takes(stop) && !vehicle_can_take(before, stop->order, row->time))) {
        timetable->late = timetable->late != NULL ? timetable->late : stop->order;
        row->spare = NEVER;
    }
}

static void update(Timetable *timetable) {
    Row *rows = timetable->rows;
    int count = timetable->list.count;
    timetable->late = NULL;
    timetable->cost = 0;
    timetable->hash = 0;
    for (int r = 1; r <= count; r++) {
        add_row(timetable, &rows[r]);
    }
    rows[count + 1] = (Row){.room = NEVER, .grace = NEVER, .next_idle = count + 1};
    for (int r = count; r > 0; r--) {
        const Row *next = &rows[r + 1];
        rows[r].waiting += next->waiting;
        rows[r].room = earlier(rows[r].spare, next->idle + next->room);
        rows[r].grace = earlier(rows[r].lead >= 0 ? rows[r].lead : NEVER, next->idle + next->grace);
        if (r < count && rows[r].after.load == 0) { /* he must still set out for the next */
            rows[r].room = earlier(rows[r].room, rows[r].after.off - 1 - rows[r].after.free_at);
        }
        rows[r].next_idle = next->idle > 0 ? r + 1 : next->next_idle;
    }
    double each = WORK_PER_STOP + search_map_work(timetable->rules->map);
    search_spend(timetable->search, WORK_PER_TIMETABLE + each * count);
}

static void reserve(Timetable *timetable, int stops) {
    Stops *list = &timetable->list;
    if (stops > list->capacity) {
        list->capacity = stops + stops / 2 + 2;
        size_t room = (size_t)list->capacity + 2;
        list->items = search_resize(timetable->search, list->items, room, sizeof(Stop));
        timetable->rows = search_resize(timetable->search, timetable->rows, room, sizeof(Row));
    }
}

Timetable timetable_new(Search *search, const Rules *rules, const Vehicle *vehicle) {
    Timetable timetable = {search, rules, .rows = SEARCH_ARRAY(search, Row, 2)};
    timetable.rows->after = *vehicle;
    return timetable;
}

void timetable_set(Timetable *timetable, const Stops *list) {
    reserve(timetable, list->count);
    for (int at = 0; at < list->count; at++) {
        timetable->list.items[at] = list->items[at];
    }
    timetable->list.count = list->count;
    update(timetable);
}

void timetable_release(Timetable *timetable) {
    search_release(timetable->list.items);
    search_release(timetable->rows);
}

void timetable_remove(Timetable *timetable, const Order *order) {
    stops_remove(&timetable->list, order);
    update(timetable);
}

/* Pricing, in nanoseconds */

/* The rise in one row's late cost if its time changes by `delay`. */
static double late_rise(const Timetable *timetable, const Row *row, Duration delay) {
    return (double)timetable->rules->late_cost * ((delay > row->lead) - (0 > row->lead));
}

/* The rise in waits from that row on. Within their grace, rows are passed many at a time. */
static double delay_cost(const Timetable *timetable, const Row *row, Duration delay) {
    double cost = 0;
    while (delay != 0) {
        const Row *next =
            delay > 0 && delay <= row->grace ? timetable->rows + row->next_idle : row + 1;
        cost += (double)delay * (row->waiting - next->waiting) + late_rise(timetable, row, delay);
        if (next == end_of(timetable)) {
            break;
        }
        const Stop *stop = stop_of(timetable, next);
        Duration ready = stop->kind == STOP_FETCH ? stop->order->ready : 0;
        delay = later(delay - next->idle, ready - next->time);
        row = next;
    }
    return cost;
}

/* Whether a place that costs at least so much is of no use. */
static bool is_too_dear(Placing *placing, double rise) {
    bool is_dear = rise >= placing->rise;
    placing->floor = is_dear && rise < placing->floor ? rise : placing->floor;
    return is_dear;
}

/* The list as far as he has made it with the order. */
typedef struct {
    Vehicle vehicle;
    Gap gap;
    Duration road; /* how much more he has driven */
    double others; /* the rise in the waits of those delivered */
} Trial;

/* Prices its delivery as his next stop, which is `way` away. */
static void try_delivery(Placing *placing, Timetable *timetable, Trial trial, Duration way) {
    const Rules *rules = timetable->rules;
    const Order *order = placing->order;
    const Stop delivery = stop_deliver(order);
    const Vehicle before = trial.vehicle;
    Duration reached = vehicle_make(rules, &trial.vehicle, &delivery, way);
    double rise =
        (double)(reached - order->placed + late_charge(rules, order, reached)) + trial.others;
    if (reached > order->deadline || is_too_dear(placing, rise) ||
        (order->pickup == NO_PICKUP && !vehicle_can_take(&before, order, reached))) {
        return;
    }
    trial.road += way;
    const Row *next = timetable->rows + trial.gap.delivery + 1;
    if (next < end_of(timetable)) {
        const Stop *stop = stop_of(timetable, next);
        bool is_too_late = trial.vehicle.free_at >= before.off && stop_takes(stop);
        way = vehicle_way(rules, &trial.vehicle, stop->site);
        Duration delay = vehicle_make(rules, &trial.vehicle, stop, way) - next->time;
        if (delay > next->room || is_too_late) {
            return;
        }
        rise += delay_cost(timetable, next, delay);
        trial.road += way - next->way;
    }
    rise += road_weight(rules, &before) * (double)trial.road + placing->taking;
    if (!is_too_dear(placing, rise)) {
        placing->rise = placing->floor = rise;
        placing->timetable = timetable;
        placing->gap = trial.gap;
    }
}

/* Moves the trial on through the next stop. Returns whether that can be done. */
static bool carry_on(const Timetable *timetable, Trial *trial) {
    const Row *row = timetable->rows + ++trial->gap.delivery;
    const Stop *stop = stop_of(timetable, row);
    Duration way = trial->vehicle.place == row[-1].after.place
                       ? row->way
                       : vehicle_way(timetable->rules, &trial->vehicle, stop->site);
    if (stop_takes(stop) && stop->order->size > trial->vehicle.capacity - trial->vehicle.load) {
        return false;
    }
    Duration delay = vehicle_make(timetable->rules, &trial->vehicle, stop, way) - row->time;
    trial->road += way - row->way;
    trial->others +=
        (double)delay * (row->waiting - row[1].waiting) + late_rise(timetable, row, delay);
    return delay <= row->spare;
}

/* Prices its fetch after that row, with each place for its delivery. */
static void try_fetch(Placing *placing, Timetable *timetable, const Row *row, int at) {
    const Rules *rules = timetable->rules;
    const Stop fetch = stop_fetch(placing->order);
    Trial trial = {row->after, {at, at}, .road = vehicle_way(rules, &row->after, fetch.site)};
    Duration taken = vehicle_make(rules, &trial.vehicle, &fetch, trial.road);
    Duration soonest = taken + placing->direct;
    if (!vehicle_can_take(&row->after, fetch.order, taken) || soonest > fetch.order->deadline ||
        is_too_dear(placing, (double)(soonest - fetch.order->placed))) {
        return;
    }
    try_delivery(placing, timetable, trial, placing->direct);
    while ((rules->pools ? trial.gap.delivery < timetable->list.count
                         : trial.vehicle.load > fetch.order->size) &&
           carry_on(timetable, &trial) && trial.vehicle.free_at <= fetch.order->deadline &&
           !is_too_dear(placing,
                        (double)(trial.vehicle.free_at - fetch.order->placed) + trial.others)) {
        try_delivery(placing, timetable, trial,
                     vehicle_way(rules, &trial.vehicle, fetch.order->dropoff));
    }
}

/* Whether he may take the order after that row. Unless he pools, that is between trips, or as the
 * last of a trip's. */
static bool may_take(const Timetable *timetable, const Row *row, const Order *order) {
    const Vehicle *vehicle = &row->after;
    if (timetable->rules->pools) {
        return order->size <= vehicle->capacity - vehicle->load;
    }
    return (vehicle->load == 0 ||
            (vehicle->place == order->pickup && stop_of(timetable, row)->kind == STOP_FETCH &&
             stop_of(timetable, row + 1)->kind != STOP_FETCH));
}

double placing_try(Placing *placing, Timetable *timetable) {
    const Order *order = placing->order;
    const Row *row = timetable->rows;
    placing->floor = INFINITY;
    if (row->after.costs != NULL && orders_find(&row->after.costs->barred, order) >= 0) {
        return INFINITY;
    }
    placing->taking = taking_cost(timetable->rules, &row->after, order) * SECOND;
    if (placing->speed != row->after.speed) {
        placing->speed = row->after.speed;
        const Vehicle loaded = {.place = order_origin(order), .speed = placing->speed};
        placing->direct = vehicle_way(timetable->rules, &loaded, order->dropoff);
    }
    int at = 0;
    for (; at <= timetable->list.count; at++, row++) {
        Duration soonest = later(row->after.free_at, order->ready) + placing->direct;
        Duration least = soonest - order->placed + late_charge(timetable->rules, order, soonest);
        if (soonest > order->deadline || is_too_dear(placing, (double)least)) {
            break;
        }
        if (row == placing->skipped || !may_take(timetable, row, order)) {
            continue;
        }
        if (order->pickup != NO_PICKUP) {
            try_fetch(placing, timetable, row, at);
        } else {
            try_delivery(placing, timetable, (Trial){row->after, {at, at}, .road = 0},
                         vehicle_way(timetable->rules, &row->after, order->dropoff));
        }
    }
    double each = WORK_PER_PLACE + search_map_work(timetable->rules->map);
    search_spend(timetable->search, WORK_PER_TRY + each * at);
    return placing->floor;
}

void placing_apply(const Placing *placing) {
    Timetable *timetable = placing->timetable;
    reserve(timetable, timetable->list.count + 2);
    stops_insert_in_place(&timetable->list, placing->order, placing->gap);
    update(timetable);
}
