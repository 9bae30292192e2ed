/* When a salesman makes the stops of his list, and what they cost. The world, the agents and the
 * solvers all take their times from vehicle_make. */
#ifndef SOLVERS_PROBLEM_WALK_H
#define SOLVERS_PROBLEM_WALK_H

#include "solvers/problem/costs.h"
#include "solvers/problem/map.h"
#include "solvers/problem/stops.h"

/* What holds for every salesman. */
typedef struct {
    const Map *map;
    Duration loading;
    Duration patience;
    Duration late_cost;
    Duration leg_rounding;
    double driving_weight;
    const Costs *usual; /* what all expect of a salesman; NULL without a wage */
    bool has_pickups;
    bool pools; /* a list may be any stops, not only trips */
} Rules;

/* A salesman where and when he is next free. */
typedef struct {
    int place;
    int capacity; /* INT_MAX for no limit */
    int load;     /* the sizes of the orders on board */
    Duration free_at;
    Duration arrived;   /* a fetch at `place` loads from then on; at most `free_at` */
    Duration off;       /* or NEVER */
    double speed;       /* units of distance an hour */
    const Costs *costs; /* NULL without a wage. Then only driving costs, at the driving weight */
} Vehicle;

/* The time on the road; at most a little over twice DURATION_MAX. */
static inline Duration travel_time(double distance, double speed, Duration rounding) {
    double exact = distance / speed * (3600.0 * SECOND);
    Duration time = exact < 2.0 * DURATION_MAX ? (Duration)(exact + 0.5) : 2 * DURATION_MAX;
    return rounding > 0 ? (time + rounding - 1) / rounding * rounding : time;
}

/* From where he is. */
static inline Duration vehicle_way(const Rules *rules, const Vehicle *vehicle, int site) {
    return site == vehicle->place ? 0
                                  : travel_time(map_distance(rules->map, vehicle->place, site),
                                                vehicle->speed, rules->leg_rounding);
}

/* Moves him on through a stop that is `way` away. Returns when he fetches, delivers or arrives. His
 * clock stops short of NEVER, so that no sum overflows. */
static inline Duration vehicle_make(const Rules *rules, Vehicle *vehicle, const Stop *stop,
                                    Duration way) {
    Duration time = vehicle->free_at;
    if (stop->site != vehicle->place) {
        vehicle->place = stop->site;
        vehicle->arrived = time = earlier(time, NEVER / 2) + way;
    }
    if (stop->kind == STOP_FETCH) {
        vehicle->load += stop->order->size;
        vehicle->free_at =
            later(later(time, vehicle->arrived + rules->loading), stop->order->ready);
        return vehicle->free_at;
    }
    const Order *order = stop->order;
    vehicle->load -= order != NULL && order->pickup != NO_PICKUP ? order->size : 0;
    vehicle->arrived = vehicle->free_at = time + (order != NULL ? order->service : 0);
    return time;
}

/* He does nothing until then, unless he is busy longer anyway. */
static inline void vehicle_idle_until(Vehicle *vehicle, Duration time) {
    if (vehicle->free_at < time) {
        vehicle->arrived = vehicle->free_at = time;
    }
}

/* Whether he has room for an order and is on shift at `time`. `before` is he before that stop. He
 * may take one at the very end of his shift, but not set out for it then. */
static inline bool vehicle_can_take(const Vehicle *before, const Order *order, Duration time) {
    return time <= before->off && (before->load > 0 || before->free_at < before->off) &&
           order->size <= before->capacity - before->load;
}

/* From when he is free until `end`. What comes after his shift keeps him from no other order. */
static inline Duration working_time(const Vehicle *vehicle, Duration end) {
    return earlier(end, vehicle->off) - vehicle->free_at;
}

/* In seconds: what an order costs that is left out, or reached too late. */
static inline double missed_cost(const Rules *rules) {
    return 2 * duration_seconds(rules->patience);
}

static inline double road_weight(const Rules *rules, const Vehicle *vehicle) {
    return vehicle->costs != NULL ? vehicle->costs->weight : rules->driving_weight;
}

/* In seconds: what taking an order costs him, beside the driving. */
static inline double taking_cost(const Rules *rules, const Vehicle *vehicle, const Order *order) {
    const Costs *costs = vehicle->costs;
    return costs == NULL ? 0
                         : costs->weight * duration_seconds(rules->loading + order->service) +
                               costs_dislike(costs, order->city);
}

/* What reaching it then adds to its wait. */
static inline Duration late_charge(const Rules *rules, const Order *order, Duration reached) {
    return reached > order->promised ? rules->late_cost : 0;
}

/* In seconds: what one costs that is reached then. */
static inline double wait_cost(const Rules *rules, const Order *order, Duration reached) {
    return reached > order->deadline
               ? missed_cost(rules)
               : (double)(reached - order->placed + late_charge(rules, order, reached)) / SECOND;
}

/* What becomes of some stops. */
typedef struct {
    Duration start;  /* the latest time to set out that delays none of the first fetches */
    Duration due;    /* when he has made those, or else the first stop */
    bool is_in_time; /* within his shift and his capacity, and for each order that he takes */
    double cost;     /* in seconds: the waits, and the outlay */
    double outlay;   /* in seconds: what it costs the salesman himself */
    int late;        /* how many promises he breaks */
} Forecast;

/* The position after what he does at one go from that stop on: a trip, or with pooling the stop. */
static inline int list_step_end(const Rules *rules, const Stops *list, int first) {
    return rules->pools ? first + 1 : stops_trip_end(list, first);
}

/* Moves him on through a list. */
Forecast vehicle_walk(const Rules *rules, Vehicle *vehicle, const Stops *list);
/* Where and when he is free after it. */
Vehicle list_end(const Rules *rules, Vehicle vehicle, const Stops *list);
double list_cost(const Rules *rules, Vehicle vehicle, const Stops *list);
/* What a list adds to his outlay, beside a shorter one. */
double added_outlay(const Rules *rules, Vehicle vehicle, const Stops *list, const Stops *shorter);
/* The same in seconds of his work, whatever they cost him. */
double added_work(const Rules *rules, Vehicle vehicle, const Stops *list, const Stops *shorter);
/* In seconds: his working_time for each order, to which each broken promise adds the late cost. For
 * an empty list it is the cost of a missed order. */
double list_pace(const Rules *rules, Vehicle vehicle, const Stops *list);
/* Of serving one order, and nothing else. */
Forecast order_forecast(const Rules *rules, Vehicle vehicle, const Order *order);
/* Moves him on to where he can be sent anew at that time, if he leaves for each trip as late as he
 * can. Returns how many stops of the list can then no longer change. */
int vehicle_advance(const Rules *rules, Vehicle *vehicle, const Stops *list, Duration until);

/* In seconds: what a bid for an order adds to the rise in cost. It is the time of placing, less the
 * cost of the ride from the pickup at that speed, which anyone must pay; far orders would otherwise
 * always come last, and be missed. */
double bid_base(const Rules *rules, const Order *order, double speed);

#endif
