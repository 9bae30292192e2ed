/* Lists of trips in a live day: when their orders are reached, and what they cost.
 *
 * A trip is orders with the same pickup in the order of delivery, one order without a pickup, or
 * one city that is no order. A list is a row of ints: each trip's cities, then END_OF_TRIP. */
#ifndef SOLVERS_PROBLEM_TRIPS_H
#define SOLVERS_PROBLEM_TRIPS_H

#include "sim/base/ints.h"
#include "solvers/problem/instance.h"

enum { END_OF_TRIP = -1, END_OF_LIST = -2 };

/* What holds for every salesman. */
typedef struct {
    const Instance *map;
    Duration service; /* at an order that has none of its own */
    Duration loading;
    Duration patience;
    Duration leg_rounding;
    double driving_weight;
    double mean_speed; /* of the fleet */
} Rules;

/* A salesman where and when he is next free. */
typedef struct {
    int place;
    Duration free_at;
    Duration arrived; /* a first trip at `place` loads from then on; at most `free_at` */
    Duration off;     /* or NEVER */
    double speed;     /* units of distance an hour */
    int capacity;     /* INT_MAX for no limit */
} Vehicle;

/* What becomes of one trip. */
typedef struct {
    Duration start;  /* the latest time to set out that does not delay it */
    Duration due;    /* when he takes it */
    bool is_in_time; /* within his shift, and for every order's patience */
    double cost;     /* in seconds: the waits, and the weighted time on the road */
} TripForecast;

/* The time on the road; at most a little over twice DURATION_MAX. */
static inline Duration travel_time(double distance, double speed, Duration rounding) {
    double exact = distance / speed * (3600.0 * SECOND);
    Duration time = exact < 2.0 * DURATION_MAX ? (Duration)(exact + 0.5) : 2 * DURATION_MAX;
    return rounding > 0 ? (time + rounding - 1) / rounding * rounding : time;
}

static inline Duration order_service(const Rules *rules, int order) {
    Duration own = rules->map->cities[order].service;
    return own != COMMON_SERVICE ? own : rules->service;
}

/* From when he is free until `end`. What comes after his shift keeps him from no other order. */
static inline Duration working_time(const Vehicle *vehicle, Duration end) {
    return (end < vehicle->off ? end : vehicle->off) - vehicle->free_at;
}

/* In seconds: what an order costs that is left out, or reached too late. */
static inline double missed_cost(const Rules *rules) {
    return 2 * duration_seconds(rules->patience);
}

/* The city at which a trip begins. */
static inline int trip_origin(const Instance *map, const int *trip) {
    return map->cities[*trip].pickup != NO_PICKUP ? map->cities[*trip].pickup : *trip;
}

/* In seconds: what a bid for an order adds to the rise in cost. It is the time of placing, less the
 * cost of the ride from the pickup, which anyone must pay; far orders would otherwise always come
 * last, and be missed. */
double bid_base(const Rules *rules, int order);

/* How many cities it has. */
int trip_size(const int *trip);
/* When it is due for a salesman who came to its origin at that time. */
Duration trip_due(const Rules *rules, const int *trip, Duration arrived);
/* Moves the vehicle on to the trip's end. One that he cannot take within his shift leaves him where
 * he is, and costs its orders as missed. */
TripForecast trip_drive(const Rules *rules, Vehicle *vehicle, const int *trip);

/* Where and when he is free after a list. */
Vehicle list_end(const Rules *rules, Vehicle vehicle, const Ints *list);
/* In seconds. */
double list_cost(const Rules *rules, Vehicle vehicle, const Ints *list);
/* NULL if it is a list for a salesman of that capacity, or else what is wrong, such as "has an
 * empty trip". It may hold anything. */
const char *list_fault(const Instance *map, int capacity, const Ints *list);
/* Takes a city out, and its trip if that leaves it empty. False if it was not there. */
bool list_remove(Ints *list, int city);
/* The list that starts at position `*at` of several, each followed by END_OF_LIST. It borrows their
 * items, and `*at` moves to the next. */
Ints lists_next(const Ints *lists, int *at);

#endif
