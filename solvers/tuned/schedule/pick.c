/* The trip with the most orders for its time, by a beam search at each pickup: of the trips with k
 * orders it keeps those that end first, and lengthens each by every other order. */
#include <math.h>

#include "sim/base/order.h"
#include "solvers/models.h"

#define WORK_PER_ORDER 80.0
#define WORK_PER_EXTENSION 30.0
/* The beam holds every trip of up to four orders, and narrows at a pickup with very many. */
enum { WIDEST_BEAM = 24, EXTENSIONS_PER_SIZE = 1000, FRUITLESS_SIZES = 3 };

typedef struct {
    int origin;
    int order;
} Entry;

typedef struct Trip {
    const struct Trip *shorter; /* without its last order; NULL if it has none */
    int last;                   /* a position among the entries */
    int city;
    Duration due;
    Duration latest_due;
    Duration ride; /* from `due` until he is free */
} Trip;

typedef struct {
    Search *search;
    const Rules *rules;
    const Vehicle *vehicle;
    Entry *entries; /* by origin */
    bool *is_aboard;
    Trip *trips; /* the beams, one after another */
    int *best;
    int best_size;
    double best_pace;         /* time for each order */
    Duration best_latest_due; /* of two trips as good, the more urgent is better */
} Picker;

static int compare_entries(const void *a, const void *b) {
    const Entry *first = a;
    const Entry *second = b;
    return first->origin != second->origin ? ORDER(first->origin, second->origin)
                                           : ORDER(first->order, second->order);
}

static Duration way_between(const Picker *picker, int from, int to) {
    return travel_time(instance_distance(picker->rules->map, from, to), picker->vehicle->speed,
                       picker->rules->leg_rounding);
}

static Duration end_of(const Trip *trip) {
    return trip->due + trip->ride;
}

static Trip extend(const Picker *picker, const Trip *trip, int entry) {
    int order = picker->entries[entry].order;
    const City *city = &picker->rules->map->cities[order];
    Duration ride = trip->ride + way_between(picker, trip->city, order);
    Duration latest_due = city->placed + picker->rules->patience - ride;
    return (Trip){.shorter = trip,
                  .last = entry,
                  .city = order,
                  .due = city->ready > trip->due ? city->ready : trip->due,
                  .latest_due = latest_due < trip->latest_due ? latest_due : trip->latest_due,
                  .ride = ride + order_service(picker->rules, order)};
}

/* Puts it into a beam of `count` trips that is sorted by their ends, and returns the new count. */
static int admit(const Picker *picker, Trip *beam, int count, int width, Trip trip) {
    int at = count;
    for (; at > 0 && end_of(&trip) < end_of(&beam[at - 1]); at--) {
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

static void keep_if_best(Picker *picker, const Trip *trip, int size, double pace) {
    if (pace < picker->best_pace ||
        (pace == picker->best_pace && trip->latest_due < picker->best_latest_due)) {
        picker->best_pace = pace;
        picker->best_latest_due = trip->latest_due;
        picker->best_size = size;
        for (; size > 0; trip = trip->shorter) {
            picker->best[--size] = trip->city;
        }
    }
}

static Trip empty_trip(const Picker *picker, const Entry *entry) {
    const Vehicle *vehicle = picker->vehicle;
    Duration due = vehicle->place == entry->origin
                       ? vehicle->arrived
                       : vehicle->free_at + way_between(picker, vehicle->place, entry->origin);
    due += entry->origin != entry->order ? picker->rules->loading : 0;
    return (Trip){.city = entry->origin,
                  .due = due > vehicle->free_at ? due : vehicle->free_at,
                  .latest_due = vehicle->off};
}

/* Among the entries from `first` to before `end`, which have one origin. */
static void search_origin(Picker *picker, int first, int end) {
    int width = (int)fmin(WIDEST_BEAM, 1 + (double)EXTENSIONS_PER_SIZE / (end - first));
    Trip *beam = picker->trips;
    *beam = empty_trip(picker, &picker->entries[first]);
    double least_pace = INFINITY;
    for (int size = 1, count = 1, fruitful = 0; size <= picker->vehicle->capacity; size++) {
        Trip *next = beam + count;
        int next_count = 0;
        for (const Trip *trip = beam; trip < next; trip++) {
            mark_aboard(picker, trip, true);
            for (int entry = first; entry < end; entry++) {
                Trip longer = extend(picker, trip, entry);
                if (!picker->is_aboard[entry] && longer.due <= longer.latest_due) {
                    next_count = admit(picker, next, next_count, width, longer);
                }
            }
            mark_aboard(picker, trip, false);
            search_spend(picker->search,
                         (end - first) *
                             (WORK_PER_EXTENSION + search_distance_work(picker->rules->map)));
        }
        if (next_count == 0) {
            return;
        }
        beam = next;
        count = next_count;
        double pace = (double)working_time(picker->vehicle, end_of(beam)) / size;
        keep_if_best(picker, beam, size, pace);
        fruitful = pace < least_pace ? size : fruitful;
        least_pace = fmin(least_pace, pace);
        if (size - fruitful > FRUITLESS_SIZES) {
            search_settle(picker->search);
            return;
        }
    }
}

void pick_trip(Search *search, const Instance *instance, const Request *request) {
    int orders = request->vehicles->free_at < request->vehicles->off ? request->cities.count : 0;
    int most_trips = (int)fmin(WIDEST_BEAM * orders, EXTENSIONS_PER_SIZE + orders) + 2;
    Picker picker = {.search = search,
                     .rules = request->rules,
                     .vehicle = request->vehicles,
                     .entries = SEARCH_ARRAY(search, Entry, orders),
                     .is_aboard = SEARCH_ARRAY(search, bool, orders),
                     .trips = SEARCH_ARRAY(search, Trip, most_trips),
                     .best = SEARCH_ARRAY(search, int, orders + 1),
                     .best_pace = INFINITY};
    for (int i = 0; i < orders; i++) {
        const int *order = &request->cities.items[i];
        picker.entries[i] = (Entry){.origin = trip_origin(instance, order), .order = *order};
    }
    qsort(picker.entries, (size_t)orders, sizeof(Entry), compare_entries);
    search_spend(search, WORK_PER_ORDER * orders);
    for (int first = 0, end = 1; end <= orders; end++) {
        if (end == orders || picker.entries[end].origin != picker.entries[first].origin) {
            search_origin(&picker, first, end);
            first = end;
        }
    }
    picker.best[picker.best_size] = END_OF_TRIP;
    search_report(search, picker.best, picker.best_size + (picker.best_size > 0));
}
