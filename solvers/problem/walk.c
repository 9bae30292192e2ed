#include "solvers/problem/walk.h"

/* Whether the stop at that position is made with those before it, at one go. */
static bool is_first_call(const Stops *list, int at) {
    const Stop *stop = &list->items[at];
    return stop->kind == STOP_FETCH && stop[-1].kind == STOP_FETCH && stop->site == stop[-1].site;
}

Forecast vehicle_walk(const Rules *rules, Vehicle *vehicle, const Stops *list) {
    Forecast forecast = {vehicle->free_at, vehicle->free_at, .is_in_time = true};
    Duration lead = 0; /* from setting out until the first stop can be due */
    for (int at = 0, first_stops = 0; at < list->count; at++) {
        const Stop *stop = &list->items[at];
        const Vehicle before = *vehicle;
        Duration way = vehicle_way(rules, vehicle, stop->site);
        Duration time = vehicle_make(rules, vehicle, stop, way);
        if (at == 0 || (at == first_stops && is_first_call(list, at))) {
            lead += way + (at == 0 && stop->kind == STOP_FETCH ? rules->loading : 0);
            forecast.start = later(forecast.start, time - lead);
            forecast.due = time;
            first_stops++;
        }
        double outlay = road_weight(rules, vehicle) * duration_seconds(way) +
                        (stop_takes(stop) ? taking_cost(rules, vehicle, stop->order) : 0);
        forecast.outlay += outlay;
        forecast.cost += outlay;
        if (stop_takes(stop) && !vehicle_can_take(&before, stop->order, time)) {
            forecast.is_in_time = false;
            forecast.cost += missed_cost(rules);
        }
        if (stop->kind == STOP_DELIVER) {
            forecast.is_in_time &= time <= stop->order->deadline || stops_carries(list, at);
            forecast.late += time > stop->order->promised;
            forecast.cost += wait_cost(rules, stop->order, time);
        }
    }
    return forecast;
}

Vehicle list_end(const Rules *rules, Vehicle vehicle, const Stops *list) {
    vehicle_walk(rules, &vehicle, list);
    return vehicle;
}

double list_cost(const Rules *rules, Vehicle vehicle, const Stops *list) {
    return vehicle_walk(rules, &vehicle, list).cost;
}

double added_outlay(const Rules *rules, Vehicle vehicle, const Stops *list, const Stops *shorter) {
    Vehicle copy = vehicle;
    return vehicle_walk(rules, &vehicle, list).outlay - vehicle_walk(rules, &copy, shorter).outlay;
}

double added_work(const Rules *rules, Vehicle vehicle, const Stops *list, const Stops *shorter) {
    vehicle.costs = &(const Costs){.weight = 1};
    return added_outlay(rules, vehicle, list, shorter);
}

double list_pace(const Rules *rules, Vehicle vehicle, const Stops *list) {
    const Vehicle before = vehicle;
    double charge = vehicle_walk(rules, &vehicle, list).late * duration_seconds(rules->late_cost);
    int served = 0;
    for (int at = 0; at < list->count; at++) {
        served += list->items[at].kind == STOP_DELIVER;
    }
    return served > 0 ? (duration_seconds(working_time(&before, vehicle.free_at)) + charge) / served
                      : missed_cost(rules);
}

Forecast order_forecast(const Rules *rules, Vehicle vehicle, const Order *order) {
    Stops list = {.items = (Stop[2]){{0}}};
    stops_insert_in_place(&list, order, (Gap){0, 0});
    vehicle.load = 0;
    return vehicle_walk(rules, &vehicle, &list);
}

int vehicle_advance(const Rules *rules, Vehicle *vehicle, const Stops *list, Duration until) {
    int first = 0;
    for (int end; first < list->count; first = end) {
        end = list_step_end(rules, list, first);
        const Stops trip = {.items = list->items + first, .count = end - first};
        Vehicle after = *vehicle;
        Forecast forecast = vehicle_walk(rules, &after, &trip);
        if (forecast.due < until && forecast.is_in_time) {
            *vehicle = after;
            continue;
        }
        int origin = trip.items->site;
        Duration start = vehicle->load > 0 ? vehicle->free_at : forecast.start;
        if (origin != vehicle->place && start < until && forecast.is_in_time) {
            double driven = duration_seconds(until - start) * vehicle->speed / 3600;
            const Stop turn =
                stop_drive(map_waypoint(rules->map, vehicle->place, origin, driven).site);
            vehicle->free_at = start;
            vehicle_make(rules, vehicle, &turn, vehicle_way(rules, vehicle, turn.site));
        }
        if (origin == vehicle->place) {
            vehicle->free_at = later(vehicle->free_at, until);
        }
        break;
    }
    vehicle_idle_until(vehicle, until);
    return first;
}

double bid_base(const Rules *rules, const Order *order, double speed) {
    Duration ride =
        travel_time(map_distance(rules->map, order_origin(order), order->dropoff), speed, 0);
    return duration_seconds(order->placed) - (1 + rules->driving_weight) * duration_seconds(ride);
}
