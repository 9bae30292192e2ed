/* lists_evaluate: the feasible solutions and objectives of the models for live days. */
#include <math.h>

#include "solvers/models.h"
#include "solvers/solution_lists.h"

typedef enum { ORDER_LOOSE, ORDER_ON_BOARD, ORDER_DELIVERED } OrderState;

/* Whether each fetch is made with an empty vehicle, or right after another at the same pickup, and
 * nothing else is delivered in between. */
static bool is_row_of_trips(const Stops *list) {
    int carried = 0;
    for (const Stop *stop = list->items; stop != NULL && stop < list->items + list->count; stop++) {
        if (carried > 0 && stop_takes(stop) &&
            (stop->kind != STOP_FETCH || stop[-1].kind != STOP_FETCH ||
             stop->site != stop[-1].site)) {
            return false;
        }
        carried += stop->kind == STOP_FETCH ? 1 : stop_takes(stop) ? 0 : -1;
    }
    return true;
}

/* Whether he delivers what he has on board, takes only loose orders, and delivers just those. */
static bool serves_once(const Request *request, int vehicle, const Stops *list,
                        OrderState *states) {
    const Stops *given = request->lists != NULL ? &request->lists[vehicle] : &(Stops){0};
    int carried = 0;
    for (int at = 0; request->rules->pools && at < given->count; at++) {
        if (stops_carries(given, at)) {
            OrderState *state = &states[orders_search(&request->orders, given->items[at].order)];
            carried += *state == ORDER_LOOSE ? 1 : request->orders.count;
            *state = ORDER_ON_BOARD;
        }
    }
    for (int at = 0; at < list->count; at++) {
        const Stop *stop = &list->items[at];
        OrderState *state = &states[orders_search(&request->orders, stop->order)];
        if (*state != (stop_takes(stop) ? ORDER_LOOSE : ORDER_ON_BOARD)) {
            return false;
        }
        carried += (stop->kind == STOP_FETCH) - (*state == ORDER_ON_BOARD);
        *state = stop->kind == STOP_FETCH ? ORDER_ON_BOARD : ORDER_DELIVERED;
    }
    return carried == 0 && (request->rules->pools || is_row_of_trips(list));
}

/* Reads a vehicle's list, and adds its cost. Returns whether he can drive it in time. */
static bool read_list(const Request *request, int vehicle, const Ints *solution, int *at,
                      Stops *list, OrderState *states, double *cost) {
    if (!solution_read_list(&request->orders, solution, at, list) ||
        !serves_once(request, vehicle, list, states)) {
        return false;
    }
    Vehicle moved = request->vehicles[vehicle];
    Forecast forecast = vehicle_walk(request->rules, &moved, list);
    *cost += forecast.cost;
    return forecast.is_in_time;
}

double pick_loss(const Request *request, const Stops *list) {
    Vehicle vehicle = *request->vehicles;
    Forecast forecast = vehicle_walk(request->rules, &vehicle, list);
    double loss = forecast.outlay;
    FOR_EACH(stop, *list) {
        if (stop_takes(stop)) {
            loss -= request->biddings[orders_search(&request->orders, stop->order)].base;
        }
    }
    double time = duration_seconds(working_time(request->vehicles, vehicle.free_at));
    return forecast.is_in_time ? loss / fmax(time, 1) : INFINITY;
}

static bool evaluate_lists(const Request *request, const Ints *solution, double *objective) {
    OWNED OrderState *states = NEW_ARRAY(OrderState, request->orders.count);
    OWNED Stops list = {0};
    int at = 0;
    for (int k = 0; k < request->groups; k++) {
        if (!read_list(request, k, solution, &at, &list, states, objective)) {
            return false;
        }
    }
    for (int i = 0; i < request->orders.count; i++) {
        *objective += states[i] == ORDER_DELIVERED ? 0 : missed_cost(request->rules);
    }
    if (request->model == MODEL_PICK) {
        *objective = request->biddings != NULL
                         ? pick_loss(request, &list)
                         : list_pace(request->rules, *request->vehicles, &list);
    }
    return at == solution->count && (request->model != MODEL_PICK || request->rules->pools ||
                                     list.count == 0 || stops_trip_end(&list, 0) == list.count);
}

static bool evaluate_groups(const Request *request, const Ints *solution, double *objective) {
    OWNED OrderState *states = NEW_ARRAY(OrderState, request->orders.count);
    OWNED Stops list = {0};
    int vehicle = -1;
    for (int at = 0; at < solution->count; ++*objective) {
        int next = solution->items[at++];
        if (next < 0 || next < vehicle || next > vehicle + 1 || next >= request->groups ||
            !read_list(request, next, solution, &at, &list, states, &(double){0})) {
            return false;
        }
        vehicle = next;
        for (int i = 0; i < list.count; i++) {
            states[orders_search(&request->orders, list.items[i].order)] = ORDER_LOOSE;
        }
    }
    return vehicle + 1 == request->groups;
}

static bool evaluate_packing(const Request *request, const Ints *solution, double *objective) {
    OWNED bool *is_served = NEW_ARRAY(bool, request->orders.count);
    for (int participant = 0; participant < solution->count; participant++) {
        int chosen = solution->items[participant];
        if (chosen < 0 || chosen >= request->bid_count ||
            request->bids[chosen].participant != participant) {
            return false;
        }
        const Bid *bid = &request->bids[chosen];
        for (int i = 0; i < bid->bundle.count; i++) {
            if (is_served[bid->bundle.items[i]]) {
                return false;
            }
            is_served[bid->bundle.items[i]] = true;
        }
        *objective += bid->price;
    }
    *objective += request->orders.count * missed_cost(request->rules);
    return solution->count == request->participants;
}

static bool evaluate_bundle(const Request *request, const Ints *solution, double *objective) {
    OWNED Stops list = {0};
    stops_assign(&list, request->lists);
    for (int at = 0; at < solution->count; at += INSERTION_SIZE) {
        const Order *order = solution_insert(&request->orders, solution, at, &list);
        int stops = 0;
        for (int i = 0; i < list.count; i++) {
            stops += list.items[i].order == order && list.items[i].kind == STOP_DELIVER;
        }
        if (stops != 1) {
            return false;
        }
    }
    *objective = list_cost(request->rules, request->vehicles[0], &list);
    return request->rules->pools || is_row_of_trips(&list);
}

bool lists_evaluate(const Request *request, const Ints *solution, double *objective) {
    *objective = 0;
    return (request->model == MODEL_BUNDLE   ? evaluate_bundle
            : request->model == MODEL_GROUPS ? evaluate_groups
            : request->model == MODEL_PACK   ? evaluate_packing
                                             : evaluate_lists)(request, solution, objective);
}
