#include "mech/program/trips.h"

#include "mech/live/state.h"
#include "mech/world/detail.h"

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
            return "has a number that is no city";
        }
        int pickup = day->instance->cities[city].pickup;
        if (i > 0 &&
            (pickup == NO_PICKUP || pickup != day->instance->cities[*trip->items].pickup)) {
            return "has a trip of several cities that are not orders with the same pickup";
        }
        load += day->orders[city].size;
        if (load > capacity) {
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

const char *trips_to_stops(const Agent *self, int capacity, const Ints *trips, Stops *list) {
    const LiveDay *day = self->world->live;
    for (int at = 0; at < trips->count;) {
        Ints trip = next_trip(trips, &at);
        const char *fault = trip_fault(self, capacity, &trip);
        if (fault != NULL) {
            return fault;
        }
        if (!instance_is_order(day->instance, *trip.items)) {
            APPEND(list, stop_drive(*trip.items));
            continue;
        }
        for (int i = 0, first = list->count; i < trip.count; i++) {
            stops_insert(list, &day->orders[trip.items[i]], (Gap){first + i, list->count});
        }
    }
    return NULL;
}

const char *trips_to_route(const Agent *self, const Ints *trips, Ints *route) {
    for (int at = 0; at < trips->count;) {
        Ints trip = next_trip(trips, &at);
        if (trip.count != 1) {
            return "has a trip that is not one city, as a planner's must be";
        }
        if (*trip.items == DEPOT || *trip.items >= agent_instance(self)->n) {
            return "has the depot, or a number that is no city";
        }
        ints_push(route, *trip.items);
    }
    return NULL;
}

void trips_describe(const Ints *trips, Buffer *out) {
    buffer_add(out, "[");
    for (int at = 0; at < trips->count;) {
        buffer_add(out, at > 0 ? "," : "");
        Ints trip = next_trip(trips, &at);
        detail_add_cities(out, &trip, NULL);
    }
    buffer_add(out, "]");
}
