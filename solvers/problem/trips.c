#include "solvers/problem/trips.h"

#include <string.h>

double bid_base(const Rules *rules, int order) {
    const City *city = &rules->map->cities[order];
    double way = city->pickup != NO_PICKUP ? instance_distance(rules->map, city->pickup, order) : 0;
    Duration ride = travel_time(way, rules->mean_speed, 0);
    return duration_seconds(city->placed) - (1 + rules->driving_weight) * duration_seconds(ride);
}

int trip_size(const int *trip) {
    int size = 0;
    while (trip[size] != END_OF_TRIP) {
        size++;
    }
    return size;
}

Duration trip_due(const Rules *rules, const int *trip, Duration arrived) {
    const City *cities = rules->map->cities;
    Duration due = cities[*trip].pickup != NO_PICKUP ? arrived + rules->loading : arrived;
    for (; *trip != END_OF_TRIP; trip++) {
        due = cities[*trip].ready > due ? cities[*trip].ready : due;
    }
    return due;
}

/* Returns the time on the road. His clock stops short of NEVER, so that no sum overflows. */
static Duration drive_to(const Rules *rules, Vehicle *vehicle, int city) {
    if (city == vehicle->place) {
        return 0;
    }
    double distance = instance_distance(rules->map, vehicle->place, city);
    Duration way = travel_time(distance, vehicle->speed, rules->leg_rounding);
    vehicle->place = city;
    vehicle->free_at = vehicle->free_at < NEVER / 2 ? vehicle->free_at + way : NEVER / 2;
    vehicle->arrived = vehicle->free_at;
    return way;
}

TripForecast trip_drive(const Rules *rules, Vehicle *vehicle, const int *trip) {
    const Instance *map = rules->map;
    Vehicle moved = *vehicle;
    Duration way = drive_to(rules, &moved, trip_origin(map, trip));
    Duration due = trip_due(rules, trip, moved.arrived);
    bool has_pickup = map->cities[*trip].pickup != NO_PICKUP;
    Duration start = due - way - (has_pickup ? rules->loading : 0);
    TripForecast forecast = {.start = start > vehicle->free_at ? start : vehicle->free_at,
                             .due = due > moved.free_at ? due : moved.free_at};
    bool is_on_shift = vehicle->free_at < vehicle->off && forecast.due <= vehicle->off;
    forecast.is_in_time = is_on_shift;
    moved.free_at = forecast.due;
    double road = duration_seconds(way);
    for (; *trip != END_OF_TRIP && instance_is_order(map, *trip); trip++) {
        road += duration_seconds(drive_to(rules, &moved, *trip));
        Duration wait = moved.free_at - map->cities[*trip].placed;
        bool is_served = is_on_shift && wait <= rules->patience;
        forecast.is_in_time &= is_served;
        forecast.cost += is_served ? duration_seconds(wait) : missed_cost(rules);
        moved.free_at += order_service(rules, *trip);
    }
    if (is_on_shift) {
        forecast.cost += rules->driving_weight * road;
        moved.arrived = moved.free_at;
        *vehicle = moved;
    }
    return forecast;
}

Vehicle list_end(const Rules *rules, Vehicle vehicle, const Ints *list) {
    for (int at = 0; at < list->count; at += trip_size(list->items + at) + 1) {
        trip_drive(rules, &vehicle, list->items + at);
    }
    return vehicle;
}

double list_cost(const Rules *rules, Vehicle vehicle, const Ints *list) {
    double cost = 0;
    for (int at = 0; at < list->count; at += trip_size(list->items + at) + 1) {
        cost += trip_drive(rules, &vehicle, list->items + at).cost;
    }
    return cost;
}

const char *list_fault(const Instance *map, int capacity, const Ints *list) {
    int first = 0;
    for (int at = 0; at < list->count; at++) {
        int city = list->items[at];
        if (city == END_OF_TRIP) {
            if (at == first) {
                return "has an empty trip";
            }
            first = at + 1;
        } else if (city < 0 || city >= map->n) {
            return "has a number that is no city";
        } else if (at > first &&
                   (map->cities[city].pickup == NO_PICKUP ||
                    map->cities[city].pickup != map->cities[list->items[first]].pickup)) {
            return "has a trip of several cities that are not orders with the same pickup";
        } else if (at - first >= capacity) {
            return "has a trip of more orders than his capacity";
        } else if (ints_find(&(Ints){list->items + first, at - first, 0}, city) >= 0) {
            return "has a trip with the same order twice";
        }
    }
    return first == list->count ? NULL : "has a trip without an end";
}

bool list_remove(Ints *list, int city) {
    int at = ints_find(list, city);
    if (at < 0) {
        return false;
    }
    int *items = list->items;
    int gone = items[at + 1] == END_OF_TRIP && (at == 0 || items[at - 1] == END_OF_TRIP) ? 2 : 1;
    list->count -= gone;
    memmove(items + at, items + at + gone, (size_t)(list->count - at) * sizeof *items);
    return true;
}

Ints lists_next(const Ints *lists, int *at) {
    int first = *at;
    while (*at < lists->count && lists->items[*at] != END_OF_LIST) {
        ++*at;
    }
    int count = (*at)++ - first;
    return (Ints){.items = count > 0 ? lists->items + first : NULL, .count = count};
}
