/* lists_evaluate: the feasible solutions and objectives of the models for live days. */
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

/* Whether he takes only loose orders, and delivers just those. */
static bool serves_once(const Orders *orders, const Stops *list, OrderState *states) {
    int carried = 0;
    for (int at = 0; at < list->count; at++) {
        const Stop *stop = &list->items[at];
        OrderState *state = &states[orders_search(orders, stop->order)];
        if (*state != (stop_takes(stop) ? ORDER_LOOSE : ORDER_ON_BOARD)) {
            return false;
        }
        carried += (stop->kind == STOP_FETCH) - (*state == ORDER_ON_BOARD);
        *state = stop->kind == STOP_FETCH ? ORDER_ON_BOARD : ORDER_DELIVERED;
    }
    return carried == 0;
}

static bool evaluate_lists(const Request *request, const Ints *solution, double *objective) {
    OWNED OrderState *states = NEW_ARRAY(OrderState, request->orders.count);
    OWNED Stops list = {0};
    int at = 0;
    int served = 0;
    Vehicle vehicle = {0};
    double charge = 0;
    for (int k = 0; k < request->groups; k++) {
        if (!solution_read_list(&request->orders, solution, &at, &list) ||
            !serves_once(&request->orders, &list, states) || !is_row_of_trips(&list)) {
            return false;
        }
        vehicle = request->vehicles[k];
        Forecast forecast = vehicle_walk(request->rules, &vehicle, &list);
        if (!forecast.is_in_time) {
            return false;
        }
        *objective += forecast.cost;
        charge += forecast.late * duration_seconds(request->rules->late_cost);
    }
    for (int i = 0; i < request->orders.count; i++) {
        served += states[i] == ORDER_DELIVERED;
    }
    if (request->model == MODEL_SCHEDULE) {
        *objective += (request->orders.count - served) * missed_cost(request->rules);
        return at == solution->count;
    }
    *objective =
        served == 0
            ? missed_cost(request->rules)
            : (duration_seconds(working_time(request->vehicles, vehicle.free_at)) + charge) /
                  served;
    return at == solution->count && (served == 0 || stops_trip_end(&list, 0) == list.count);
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
    return is_row_of_trips(&list);
}

bool lists_evaluate(const Request *request, const Ints *solution, double *objective) {
    *objective = 0;
    return (request->model == MODEL_BUNDLE ? evaluate_bundle : evaluate_lists)(request, solution,
                                                                               objective);
}
