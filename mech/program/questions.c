#include "mech/program/questions.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "mech/live/radio.h"
#include "mech/program/protocol.h"
#include "mech/program/trips.h"
#include "mech/world/detail.h"
#include "mech/world/excerpt.h"
#include "solvers/solution_lists.h"

/* In a live day the limit holds for each call, and else for the run. */
static CallTerms terms_of(const Agent *self, const Inquiry *call, Duration start) {
    return (CallTerms){.has_deadline = self->mechanism->is_live,
                       .deadline = start + self->settings->limit,
                       .instance = call->excerpt};
}

/* Returns the best solution that is found in time, or NULL. */
static const Ints *foresee(const Agent *self, Inquiry *call, Duration *time, bool is_replay) {
    call->request.agent = self->id;
    call->request.effort = self->settings->effort;
    call->is_foreseen = !is_replay;
    if (call->is_foreseen) {
        const CallTerms terms = terms_of(self, call, *time);
        call->answer = call_foresee(self->world, &call->request, &terms, time);
    }
    const Incumbent *best = answer_best(&call->answer);
    return best != NULL ? &best->solution : NULL;
}

void inquiry_start(Agent *self, Inquiry *call, void (*answered)(Agent *, const Ints *solution)) {
    CallTerms terms = terms_of(self, call, agent_now(self));
    terms.foreseen = call->is_foreseen ? &call->answer : NULL;
    terms.answered = answered;
    call_start(self->world, self, &call->request, &terms);
}

/* Gives them ascending, each once. */
static bool read_cities(const Agent *self, const json_t *list, Ints *cities, Error *error) {
    const Instance *instance = self->world->matter.instance;
    OWNED Ints given = {0};
    if (!protocol_read_cities(list, &given)) {
        return USER_ERROR(error, "needs a list of cities' numbers");
    }
    ints_sort(&given);
    FOR_EACH(city, given) {
        if (*city >= site_count(instance)) {
            return USER_ERROR(error, "got %d, which is no city: they are 0 to %d", *city,
                              site_count(instance) - 1);
        }
        if (*city < instance->n && instance->cities[*city].placed > agent_now(self)) {
            return USER_ERROR(error, "got order %d, which is not placed yet", *city);
        }
        if (city == given.items || *city != city[-1]) {
            ints_push(cities, *city);
        }
    }
    return true;
}

/* A node is copied as the depot, and then moved. */
static void copy_sites(Instance *part, const Instance *whole, const int *sites) {
    OWNED int *cities = NEW_ARRAY(int, part->n);
    for (int c = 0; c < part->n; c++) {
        cities[c] = sites[c] < whole->n ? sites[c] : DEPOT;
    }
    excerpt_copy_map(part, whole, cities);
    for (int c = 0; c < part->n; c++) {
        part->cities[c].node = instance_node(whole, sites[c]);
    }
}

static bool read_route(const Agent *self, const json_t *list, Inquiry *call, Error *error) {
    OWNED Ints others = {0};
    if (!read_cities(self, list, &others, error)) {
        return false;
    }
    if (others.count == 0) {
        return USER_ERROR(error, "needs at least the city from which to start");
    }
    ints_push(&call->numbers, (int)json_integer_value(json_array_get(list, 0)));
    ints_remove(&others, call->numbers.items[0]);
    ints_append(&call->numbers, others.items, others.count);
    call->excerpt = instance_new("", call->numbers.count, 1);
    copy_sites(call->excerpt, self->world->matter.instance, call->numbers.items);
    call->request.model = MODEL_ROUTE;
    for (int c = 1; c < call->numbers.count; c++) {
        ints_push(&call->request.cities, c);
    }
    return true;
}

static void add_route(Buffer *answer, const Inquiry *call, const Ints *route) {
    OWNED Ints tour = {0};
    ints_push(&tour, DEPOT);
    ints_append(&tour, route->items, route->count);
    buffer_add(answer, "[");
    detail_add_cities(answer, &tour, call->numbers.items);
    buffer_printf(answer, ",%.16e]", route_length(call->excerpt, route->items, route->count));
}

/* However old the news of him is, he is free no earlier than now. */
static bool read_vehicle(const Agent *self, json_t *object, Vehicle *vehicle) {
    *vehicle = (Vehicle){.capacity = INT_MAX, .off = NEVER, .costs = live_terms(self)->usual};
    const json_t *off = json_object_get(object, "off");
    const json_t *capacity = json_object_get(object, "capacity");
    const json_t *free_at = json_object_get(object, "free_at");
    const json_t *arrived = json_object_get(object, "arrived");
    vehicle->speed = json_number_value(json_object_get(object, "speed"));
    bool sound = protocol_read_int(json_object_get(object, "place"), 0, &vehicle->place) &&
                 vehicle->place < site_count(self->world->matter.instance) && vehicle->speed > 0 &&
                 protocol_read_span(free_at, &vehicle->free_at) &&
                 protocol_read_span(arrived != NULL ? arrived : free_at, &vehicle->arrived) &&
                 (json_is_null(off) || protocol_read_span(off, &vehicle->off)) &&
                 (json_is_null(capacity) || protocol_read_int(capacity, 1, &vehicle->capacity));
    vehicle->arrived = earlier(vehicle->arrived, vehicle->free_at);
    vehicle_idle_until(vehicle, agent_now(self));
    return sound;
}

static bool read_orders(const Agent *self, const json_t *list, Orders *orders, Error *error) {
    const LiveDay *day = self->world->live;
    OWNED Ints cities = {0};
    if (!read_cities(self, list, &cities, error)) {
        return false;
    }
    FOR_EACH(city, cities) {
        if (!site_is_order(day->instance, *city)) {
            return USER_ERROR(error, "got city %d, which is no order", *city);
        }
        APPEND(orders, &day->orders[*city]);
    }
    return true;
}

/* What the vehicles have on board becomes their lists, and is also added to `aboard`. */
static bool read_loads(const Agent *self, const json_t *fleet, Request *request, Orders *aboard,
                       Error *error) {
    for (int k = 0; request->rules->pools && k < request->groups; k++) {
        const json_t *cities = json_object_get(json_array_get(fleet, (size_t)k), "load");
        OWNED Orders load = {0};
        if (cities != NULL && !read_orders(self, cities, &load, error)) {
            return false;
        }
        for (int i = 0; i < load.count; i++) {
            const Order *order = load.items[i];
            if (order->pickup == NO_PICKUP || orders_find(aboard, order) >= 0) {
                return USER_ERROR(error, "got vehicle %d with order %d, which cannot be on board",
                                  k, order->city);
            }
            APPEND(aboard, order);
            APPEND((Stops *)&request->lists[k], stop_deliver(order));
            ((Vehicle *)request->vehicles)[k].load += order->size;
        }
    }
    return true;
}

/* Mends it to fit his load, without its bare drives and the orders that are not asked about. */
static bool read_list(const Agent *self, const json_t *given, const Request *request, int k,
                      Error *error) {
    Stops *list = (Stops *)&request->lists[k];
    OWNED Stops load = *list;
    OWNED Ints trips = {0};
    OWNED Stops stops = {0};
    bool sound = protocol_read_trips(given, &trips)
                     ? trips_to_stops(self, request->vehicles[k].capacity, &trips, &stops, error)
                     : USER_ERROR(error, "is no list of lists of cities");
    *list = (Stops){0};
    FOR_EACH(stop, stops) {
        if (stop->order != NULL &&
            (orders_search(&request->orders, stop->order) >= 0 || stops_have(&load, stop->order))) {
            APPEND(list, *stop);
        }
    }
    if (!sound || !trips_check_pairs(list, &load, error)) {
        Error fault = *error;
        return USER_ERROR(error, "got a list for vehicle %d that %s", k, fault.message);
    }
    stops_mend(list, &load);
    return true;
}

static bool read_schedule(const Agent *self, const json_t *question, Request *request,
                          Error *error) {
    const json_t *fleet = json_array_get(question, 1);
    const json_t *lists = json_array_get(question, 3);
    if (self->world->live == NULL) {
        return USER_ERROR(error, "needs a day that is under way");
    }
    if (!json_is_array(fleet) || !json_is_array(lists) ||
        json_array_size(lists) != json_array_size(fleet)) {
        return USER_ERROR(error, "needs a list of vehicles, and as many lists to start from");
    }
    int count = (int)json_array_size(fleet);
    Vehicle *vehicles = NEW_ARRAY(Vehicle, count + 1);
    *request = (Request){MODEL_SCHEDULE, .groups = count, .rules = live_terms(self),
                         .vehicles = vehicles, .lists = NEW_ARRAY(Stops, count + 1)};
    bool sound = read_orders(self, json_array_get(question, 2), &request->orders, error);
    for (int k = 0; sound && k < count; k++) {
        sound = read_vehicle(self, json_array_get(fleet, (size_t)k), &vehicles[k]) ||
                USER_ERROR(error, "got a vehicle, number %d, unlike those of vehicle()", k);
    }
    /* An order on board is in its carrier's list, whether or not it is asked about, and in no
     * other. */
    OWNED Orders aboard = {0};
    sound = sound && read_loads(self, fleet, request, &aboard, error);
    for (int i = 0; i < aboard.count; i++) {
        orders_remove(&request->orders, aboard.items[i]);
    }
    for (int k = 0; sound && k < count; k++) {
        sound = read_list(self, json_array_get(lists, (size_t)k), request, k, error);
    }
    for (int i = 0; i < aboard.count; i++) {
        APPEND(&request->orders, aboard.items[i]);
    }
    orders_sort(&request->orders);
    return sound;
}

/* The given lists stand if there is no solution. */
static void add_lists(Buffer *answer, const Request *request, const Ints *solution) {
    OWNED Stops list = {0};
    buffer_add(answer, "[");
    for (int k = 0, at = 0; k < request->groups; k++) {
        bool is_new =
            solution != NULL && solution_read_list(&request->orders, solution, &at, &list);
        buffer_add(answer, k > 0 ? "," : "");
        (request->rules->pools ? detail_add_pooled
                               : detail_add_trips)(answer, is_new ? &list : &request->lists[k]);
    }
    buffer_add(answer, "]");
}

static void add_position(const Agent *self, Buffer *answer) {
    const LiveDay *day = self->world->live;
    if (day != NULL && day->instance->has_positions) {
        Position position = radio_position(day, self->id);
        buffer_printf(answer, "[%.16e,%.16e]", position.x, position.y);
    } else {
        buffer_add(answer, "null");
    }
}

static bool add_distance(const Agent *self, const json_t *question, Buffer *answer, Error *error) {
    const Instance *instance = self->world->matter.instance;
    int from = 0;
    int to = 0;
    if (!protocol_read_int(json_array_get(question, 1), 0, &from) ||
        !protocol_read_int(json_array_get(question, 2), 0, &to) || from >= site_count(instance) ||
        to >= site_count(instance)) {
        return USER_ERROR(error, "distance needs two sites, from 0 to %d",
                          site_count(instance) - 1);
    }
    buffer_printf(answer, "%.16e", instance_distance(instance, from, to));
    return true;
}

bool question_check_work(const Agent *self, const char *verb, int city, Error *error) {
    const LiveDay *day = self->world->live;
    const char *need = self->settings->wage == 0       ? "--wage"
                       : self->id == CENTRAL_AUTHORITY ? "a salesman, not the central authority"
                       : day == NULL                   ? "a day that is under way"
                                                       : NULL;
    if (need != NULL) {
        return USER_ERROR(error, "%s needs %s", verb, need);
    }
    return (city < day->instance->n && site_is_order(day->instance, city) &&
            day->instance->cities[city].placed <= agent_now(self)) ||
           USER_ERROR(error, "%s got city %d, which is no order that has been placed", verb, city);
}

static bool add_dislike(const Agent *self, const json_t *number, Buffer *answer, Error *error) {
    int city = 0;
    if (!protocol_read_int(number, 0, &city)) {
        return USER_ERROR(error, "dislike needs an order's city");
    }
    if (!question_check_work(self, "dislike", city, error)) {
        return false;
    }
    double seconds = costs_dislike(&self->world->live->motions[self->id].costs, city);
    buffer_printf(answer, "%.16e", settings_money(self->settings, seconds));
    return true;
}

static bool is_asked(const json_t *question, const char *name, size_t values) {
    const char *verb = json_string_value(json_array_get(question, 0));
    return verb != NULL && strcmp(verb, name) == 0 && json_array_size(question) == 1 + values;
}

bool question_answer(const Agent *self, const json_t *question, bool is_replay, Duration *time,
                     Inquiry **call, Buffer *answer, Error *error) {
    if (is_asked(question, "distance", 2)) {
        return add_distance(self, question, answer, error);
    }
    if (is_asked(question, "dislike", 1)) {
        return add_dislike(self, json_array_get(question, 1), answer, error);
    }
    bool is_route = is_asked(question, "solve_route", 1);
    if (is_asked(question, "position", 0)) {
        add_position(self, answer);
        return true;
    }
    if (!is_route && !is_asked(question, "solve_schedule", 3)) {
        return USER_ERROR(error, "no question has this name and this many values");
    }
    Inquiry *inquiry = *call = NEW(Inquiry);
    const Request *request = &inquiry->request;
    if (is_route ? !read_route(self, json_array_get(question, 1), inquiry, error)
                 : !read_schedule(self, question, &inquiry->request, error)) {
        error_prefix(error, is_route ? "solve_route " : "solve_schedule ");
        return false;
    }
    /* Built-in agents make no call either where there is nothing to choose. */
    bool is_plain = is_route ? instance_has_one_plan(inquiry->excerpt, request->cities.count, 1)
                             : request->groups == 0 || request->orders.count == 0;
    const Ints *solution = is_plain ? NULL : foresee(self, inquiry, time, is_replay);
    if (is_route) {
        add_route(answer, inquiry, solution != NULL ? solution : &request->cities);
    } else {
        add_lists(answer, request, solution);
    }
    if (is_plain) {
        inquiry_free(inquiry);
        *call = NULL;
    }
    return true;
}

void inquiry_free(Inquiry *call) {
    if (call == NULL) {
        return;
    }
    Request *request = &call->request;
    for (int k = 0; k < request->groups; k++) {
        stops_free((Stops *)&request->lists[k]);
    }
    free((Stops *)request->lists);
    free((Vehicle *)request->vehicles);
    orders_free(&request->orders);
    ints_free(&request->cities);
    instance_free(call->excerpt);
    ints_free(&call->numbers);
    answer_free(&call->answer);
    free(call);
}
