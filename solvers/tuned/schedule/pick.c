/* The trip with the most orders for its time, by a beam search at each pickup: of the trips with k
 * orders it keeps those that end first, and lengthens each by every other order. Each promise
 * that a trip breaks adds the late cost to its time. */
#include <math.h>

#include "sim/base/order.h"
#include "solvers/models.h"
#include "solvers/solution_lists.h"
#include "solvers/tuned/schedule/timetable.h"

#define WORK_PER_ORDER 80.0
#define WORK_PER_EXTENSION 30.0
/* The beam holds every trip of up to four orders, and narrows at a pickup with very many. */
enum { WIDEST_BEAM = 24, EXTENSIONS_PER_SIZE = 1000, FRUITLESS_SIZES = 3 };

typedef struct Trip {
    const struct Trip *shorter; /* without its last order; NULL if it has none */
    int last;                   /* a position among the entries */
    Vehicle loaded;             /* when he takes it */
    Vehicle ride;               /* after it, had he taken it at time 0 */
    Duration latest_due;
    Duration promised_due; /* the latest time to leave that keeps the last order's promise */
    double charge;         /* for the promises that it breaks */
} Trip;

typedef struct {
    Search *search;
    const Rules *rules;
    const Vehicle *vehicle;
    const Order **entries; /* by origin */
    bool *is_aboard;
    bool has_promises;
    Trip *trips; /* the beams, one after another */
    Stops best;
    double best_pace;         /* time for each order */
    Duration best_latest_due; /* of two trips as good, the more urgent is better */
} Picker;

static int compare_entries(const void *a, const void *b) {
    const Order *first = *(const Order *const *)a;
    const Order *second = *(const Order *const *)b;
    int order = ORDER(order_origin(first), order_origin(second));
    return order != 0 ? order : ORDER(first->city, second->city);
}

static Duration end_of(const Trip *trip) {
    return trip->loaded.free_at + trip->ride.free_at;
}

static double charge_of(const Picker *picker, const Trip *trip) {
    int late = 0;
    for (const Trip *part = trip; picker->has_promises && part->shorter != NULL;
         part = part->shorter) {
        late += trip->loaded.free_at > part->promised_due;
    }
    return late * (double)picker->rules->late_cost;
}

static bool is_sooner(const Trip *a, const Trip *b) {
    return (double)(end_of(a) - end_of(b)) < b->charge - a->charge;
}

/* Returns whether the longer trip is in time. */
static bool extend(const Picker *picker, const Trip *trip, int entry, Trip *longer) {
    const Rules *rules = picker->rules;
    const Order *order = picker->entries[entry];
    const Stop first = order->pickup != NO_PICKUP ? stop_fetch(order) : stop_drive(order->dropoff);
    const Stop delivery = stop_deliver(order);
    *longer = (Trip){trip, entry, trip->loaded, trip->ride, .charge = 0};
    Duration due =
        vehicle_make(rules, &longer->loaded, &first, vehicle_way(rules, &trip->loaded, first.site));
    Duration reached = vehicle_make(rules, &longer->ride, &delivery,
                                    vehicle_way(rules, &trip->ride, delivery.site));
    longer->latest_due = earlier(trip->latest_due, order->deadline - reached);
    longer->promised_due = order->promised - reached;
    longer->charge = charge_of(picker, longer);
    return due <= longer->latest_due && vehicle_can_take(&trip->loaded, order, due);
}

/* Puts it into a beam of `count` trips that is sorted by their ends, and returns the new count. */
static int admit(const Picker *picker, Trip *beam, int count, int width, Trip trip) {
    int at = count;
    for (; at > 0 && is_sooner(&trip, &beam[at - 1]); at--) {
        beam[at] = beam[at - 1];
    }
    beam[at] = trip;
    if (count == width) {
        search_settle(picker->search);
    }
    return count + (count < width);
}

static void mark_aboard(const Picker *picker, const Trip *trip, bool is_aboard) {
    for (; trip->shorter != NULL; trip = trip->shorter) {
        picker->is_aboard[trip->last] = is_aboard;
    }
}

static double pace_of(const Picker *picker, const Trip *trip, int size) {
    return ((double)working_time(picker->vehicle, end_of(trip)) + trip->charge) / size;
}

/* The first of a beam may not be the best if the end of his shift cuts their times short. */
static const Trip *best_of(const Picker *picker, const Trip *beam, int count) {
    const Trip *best = beam;
    for (const Trip *trip = beam; trip < beam + count; trip++) {
        best = pace_of(picker, trip, 1) < pace_of(picker, best, 1) ? trip : best;
    }
    return best;
}

static void keep_if_best(Picker *picker, const Trip *trip, int size, double pace) {
    if (pace < picker->best_pace ||
        (pace == picker->best_pace && trip->latest_due < picker->best_latest_due)) {
        picker->best_pace = pace;
        picker->best_latest_due = trip->latest_due;
        picker->best.count = 0;
        for (int added = 0; added < size; added++, trip = trip->shorter) {
            stops_insert_in_place(&picker->best, picker->entries[trip->last], (Gap){0, added});
        }
    }
}

/* Among the entries from `first` to before `end`, which have one origin. */
static void search_origin(Picker *picker, int first, int end) {
    int width = (int)fmin(WIDEST_BEAM, 1 + (double)EXTENSIONS_PER_SIZE / (end - first));
    Trip *beam = picker->trips;
    *beam = (Trip){.loaded = *picker->vehicle,
                   .ride = {order_origin(picker->entries[first]), .speed = picker->vehicle->speed},
                   .latest_due = picker->vehicle->off};
    double least_pace = INFINITY;
    for (int size = 1, count = 1, fruitful = 0; size <= end - first; size++) {
        Trip *next = beam + count;
        int next_count = 0;
        for (const Trip *trip = beam; trip < next; trip++) {
            mark_aboard(picker, trip, true);
            for (int entry = first; entry < end; entry++) {
                Trip longer;
                if (!picker->is_aboard[entry] && extend(picker, trip, entry, &longer)) {
                    next_count = admit(picker, next, next_count, width, longer);
                }
            }
            mark_aboard(picker, trip, false);
            search_spend(picker->search, (end - first) * (WORK_PER_EXTENSION +
                                                          search_map_work(picker->rules->map)));
        }
        if (next_count == 0) {
            return;
        }
        beam = next;
        count = next_count;
        const Trip *best = best_of(picker, beam, count);
        double pace = pace_of(picker, best, size);
        keep_if_best(picker, best, size, pace);
        fruitful = pace < least_pace ? size : fruitful;
        least_pace = fmin(least_pace, pace);
        if (size - fruitful > FRUITLESS_SIZES) {
            search_settle(picker->search);
            return;
        }
    }
}

/* With pooling he adds orders from anywhere, the cheapest first, while that improves his pace. */
static void top_up(Picker *picker, const Orders *orders) {
    Timetable timetable = timetable_new(picker->search, picker->rules, picker->vehicle);
    timetable_set(&timetable, &picker->best);
    while (picker->best.count > 0) {
        Placing best = placing_new(NULL, missed_cost(picker->rules));
        for (int i = 0; i < orders->count; i++) {
            Placing placing = placing_new(orders->items[i], best.rise / SECOND);
            if (!stops_have(&timetable.list, placing.order)) {
                placing_try(&placing, &timetable);
            }
            best = placing.timetable != NULL ? placing : best;
        }
        if (best.timetable == NULL) {
            return;
        }
        placing_apply(&best);
        double pace = list_pace(picker->rules, *picker->vehicle, &timetable.list) * SECOND;
        if (pace >= picker->best_pace) {
            return;
        }
        picker->best_pace = pace;
        stops_insert_in_place(&picker->best, best.order, best.gap);
    }
}

void pick_trip(Search *search, const Instance *instance, const Request *request) {
    (void)instance;
    if (request->biddings != NULL) {
        pick_for_gain(search, request);
        return;
    }
    int orders = request->orders.count;
    int most_trips = (int)fmin(WIDEST_BEAM * orders, EXTENSIONS_PER_SIZE + orders) + 2;
    Picker picker = {.search = search,
                     .rules = request->rules,
                     .vehicle = request->vehicles,
                     .entries = SEARCH_ARRAY(search, const Order *, orders),
                     .is_aboard = SEARCH_ARRAY(search, bool, orders),
                     .trips = SEARCH_ARRAY(search, Trip, most_trips),
                     .best.items = SEARCH_ARRAY(search, Stop, 2 * orders),
                     .best_pace = INFINITY};
    for (int i = 0; i < orders; i++) {
        picker.entries[i] = request->orders.items[i];
        picker.has_promises |= picker.entries[i]->promised != NEVER;
    }
    qsort((void *)picker.entries, (size_t)orders, sizeof(void *), compare_entries);
    search_spend(search, WORK_PER_ORDER * orders);
    for (int first = 0, end = 1; end <= orders; end++) {
        if (end == orders || picker.entries[end]->pickup == NO_PICKUP ||
            picker.entries[end]->pickup != picker.entries[first]->pickup) {
            search_origin(&picker, first, end);
            first = end;
        }
    }
    if (request->rules->pools) {
        top_up(&picker, &request->orders);
        search_settle(search);
    }
    int *solution = SEARCH_ARRAY(search, int, picker.best.count + 1);
    search_report(search, solution, solution_write_list(&request->orders, &picker.best, solution));
}
