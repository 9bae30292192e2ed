#include "mech/program/trips.h"

#include "mech/live/state.h"
#include "mech/world/detail.h"

const char *const stop_kind_names[] = {"fetch", "deliver", "drive", NULL};

/* Borrows the cities of the trip that begins at `*at`, and moves on. */
static Ints next_trip(const Ints *trips, int *at) {
    Ints trip = {.items = trips->items + *at};
    while (trips->items[(*at)++] != END_OF_TRIP) {
        trip.count++;
    }
    return trip;
}

static const char *trip_fault(const Agent *self, int capacity, const Ints *trip) {
    const LiveDay *day = self->world->live;
    int load = 0;
    for (int i = 0; i < trip->count; i++) {
        int city = trip->items[i];
        if (city >= day->instance->n) {
            return trip->count > 1 || city >= site_count(day->instance)
                       ? "has a number that is no city"
                       : NULL;
        }
        int pickup = day->instance->cities[city].pickup;
        if (i > 0 &&
            (pickup == NO_PICKUP || pickup != day->instance->cities[*trip->items].pickup)) {
            return "has a trip of several cities that are not orders with the same pickup";
        }
        load += day->orders[city].size;
        if (load > capacity && !day->rules.pools) {
            return "has a trip of more orders than his capacity";
        }
        if (ints_find(trip, city) < i) {
            return "has a trip with the same order twice";
        }
        if (day->orders[city].placed > agent_now(self)) {
            return "has an order that is not placed yet";
        }
    }
    return trip->count == 0 ? "has an empty trip" : NULL;
}

static bool add_trip(const Agent *self, int capacity, const Ints *trip, Stops *list, Error *error) {
    const LiveDay *day = self->world->live;
    const char *fault = trip_fault(self, capacity, trip);
    if (fault != NULL) {
        return USER_ERROR(error, "%s", fault);
    }
    if (!site_is_order(day->instance, *trip->items)) {
        APPEND(list, stop_drive(*trip->items));
        return true;
    }
    for (int i = 0, first = list->count; i < trip->count; i++) {
        stops_insert(list, &day->orders[trip->items[i]], (Gap){first + i, list->count});
    }
    return true;
}

/* It is one of the stops of the trip with just that city. */
static bool add_stop(const Agent *self, int kind, int city, Stops *list, Error *error) {
    if (!live_terms(self)->pools) {
        return USER_ERROR(error, "has a single stop, and that needs --pooling on");
    }
    OWNED Stops trip = {0};
    if (!add_trip(self, 0, &(Ints){.items = &city, .count = 1}, &trip, error)) {
        return false;
    }
    FOR_EACH(stop, trip) {
        if ((int)stop->kind == kind) {
            APPEND(list, *stop);
            return true;
        }
    }
    return USER_ERROR(error, "has a stop to %s %d, though that is %s", stop_kind_names[kind], city,
                      trip.items->order == NULL ? "no order"
                      : kind == STOP_FETCH      ? "an order without a pickup, and only delivered"
                                                : "an order");
}

bool trips_to_stops(const Agent *self, int capacity, const Ints *trips, Stops *list, Error *error) {
    bool sound = true;
    for (int at = 0; sound && at < trips->count;) {
        Ints trip = next_trip(trips, &at);
        sound = *trip.items <= STOP_MARK
                    ? add_stop(self, STOP_MARK - *trip.items, trip.items[1], list, error)
                    : add_trip(self, capacity, &trip, list, error);
    }
    return sound;
}

bool trips_check_pairs(const Stops *list, const Stops *load, Error *error) {
    OWNED Ints fetched = {0};
    FOR_EACH(stop, *list) {
        const Order *order = stop->order;
        if (order == NULL || order->pickup == NO_PICKUP || stops_have(load, order)) {
            continue;
        }
        bool is_fetched = ints_find(&fetched, order->city) >= 0;
        if (is_fetched == (stop->kind == STOP_FETCH)) {
            return USER_ERROR(error,
                              is_fetched ? "fetches order %d twice"
                                         : "delivers order %d before fetching it, or twice",
                              order->city);
        }
        if (is_fetched) {
            ints_remove(&fetched, order->city);
        } else {
            ints_push(&fetched, order->city);
        }
    }
    return fetched.count == 0 ||
           USER_ERROR(error, "fetches order %d and never delivers it", *fetched.items);
}

bool trips_to_route(const Agent *self, const Ints *trips, Ints *route, Error *error) {
    for (int at = 0; at < trips->count;) {
        Ints trip = next_trip(trips, &at);
        if (trip.count != 1) {
            return USER_ERROR(error, "has a trip that is not one city, as a planner's must be");
        }
        if (*trip.items == DEPOT || *trip.items >= agent_instance(self)->n) {
            return USER_ERROR(error, "has the depot, or a number that is no city");
        }
        ints_push(route, *trip.items);
    }
    return true;
}

void trips_describe(const Ints *trips, Buffer *out) {
    buffer_add(out, "[");
    for (int at = 0; at < trips->count;) {
        buffer_add(out, at > 0 ? "," : "");
        Ints trip = next_trip(trips, &at);
        if (*trip.items <= STOP_MARK) {
            buffer_printf(out, "[\"%s\",%d]", stop_kind_names[STOP_MARK - *trip.items],
                          trip.items[1]);
        } else {
            detail_add_cities(out, &trip, NULL);
        }
    }
    buffer_add(out, "]");
}

void trips_add_pooled(Buffer *out, const Stops *list) {
    bool is_open = false;
    int last_pickup = NO_PICKUP;
    buffer_add(out, "[");
    FOR_EACH(stop, *list) {
        int pickup = stop->kind == STOP_DELIVER ? stop->order->pickup : NO_PICKUP;
        if (stop->kind != STOP_FETCH) {
            buffer_add(out, !is_open                                       ? "["
                            : pickup != NO_PICKUP && pickup == last_pickup ? ","
                                                                           : "],[");
            buffer_add_int(out, stop->order != NULL ? stop->order->city : stop->site);
            is_open = true;
        }
        last_pickup = pickup;
    }
    buffer_add(out, is_open ? "]]" : "]");
}
