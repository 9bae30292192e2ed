/* lists_evaluate: the feasible solutions and objectives of the models for live days. */
#include "sim/base/alloc.h"
#include "solvers/models.h"

/* Drives a list whose trips must all be in time, with orders of the request that are not yet
 * `used`. Adds to `cost` what it costs beyond missing them. */
static bool drive_list(const Request *request, Vehicle *vehicle, const Ints *list, bool *used,
                       double *cost) {
    if (list_fault(request->rules->map, vehicle->capacity, list) != NULL) {
        return false;
    }
    for (int at = 0, first = 0; at < list->count; at++) {
        if (list->items[at] == END_OF_TRIP) {
            TripForecast forecast = trip_drive(request->rules, vehicle, list->items + first);
            if (!forecast.is_in_time) {
                return false;
            }
            *cost += forecast.cost;
            first = at + 1;
            continue;
        }
        int index = request_find_city(request, list->items[at]);
        if (index < 0 || used[index]) {
            return false;
        }
        used[index] = true;
    }
    return true;
}

static bool evaluate_schedule(const Request *request, const Ints *solution, bool *used,
                              double *objective) {
    int at = 0;
    for (int k = 0; k < request->groups; k++) {
        Vehicle vehicle = request->vehicles[k];
        Ints list = lists_next(solution, &at);
        if (at > solution->count || !drive_list(request, &vehicle, &list, used, objective)) {
            return false;
        }
    }
    for (int i = 0; i < request->cities.count; i++) {
        *objective += used[i] ? 0 : missed_cost(request->rules);
    }
    return at == solution->count;
}

static bool evaluate_pick(const Request *request, const Ints *solution, bool *used,
                          double *objective) {
    Vehicle vehicle = request->vehicles[0];
    if (solution->count == 0) {
        *objective = missed_cost(request->rules);
        return true;
    }
    if (ints_find(solution, END_OF_TRIP) != solution->count - 1 ||
        !drive_list(request, &vehicle, solution, used, objective)) {
        return false;
    }
    *objective =
        duration_seconds(working_time(request->vehicles, vehicle.free_at)) / (solution->count - 1);
    return true;
}

static bool evaluate_bundle(const Request *request, const Ints *solution, double *objective) {
    int at = 0;
    Ints list = lists_next(solution, &at);
    if (at > solution->count ||
        list_fault(request->rules->map, request->vehicles->capacity, &list) != NULL) {
        return false;
    }
    OWNED Ints rest = ints_copy(&list);
    bool valid = true;
    for (; valid && at < solution->count; at++) {
        int order = solution->items[at];
        valid = request_find_city(request, order) >= 0 && list_remove(&rest, order) &&
                ints_find(&rest, order) < 0;
    }
    *objective = list_cost(request->rules, request->vehicles[0], &list);
    return valid && ints_equal(&rest, &request->hint);
}

bool lists_evaluate(const Request *request, const Ints *solution, double *objective) {
    *objective = 0;
    if (request->model == MODEL_BUNDLE) {
        return evaluate_bundle(request, solution, objective);
    }
    OWNED bool *used = NEW_ARRAY(bool, request->cities.count);
    return request->model == MODEL_PICK ? evaluate_pick(request, solution, used, objective)
                                        : evaluate_schedule(request, solution, used, objective);
}
