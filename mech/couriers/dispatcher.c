#include "mech/couriers/dispatcher.h"

void dispatcher_free(Dispatcher *dispatcher) {
    office_free(&dispatcher->office);
    ints_free(&dispatcher->salesmen);
    ints_free(&dispatcher->fixed);
    ints_free(&dispatcher->answer);
    free(dispatcher->vehicles.items);
}

/* Whether one whom she does not reach finds work by himself. He cannot while he is offline, which
 * is the likelier cause of his silence unless he should be out of range. */
static bool works_alone(const Agent *self, int salesman) {
    const Status *status = roster_of(self)->peers[salesman].status;
    int place = office_of(self)->contacts[salesman].end.place;
    return ((const DispatchRules *)self->mechanism->rules)->salesmen_work_alone &&
           (self->settings->offline == 0 || (!status->follows && !is_silent(self, status->made)) ||
            is_out_of_range(self, place));
}

/* Moves the vehicle on to that time, and returns how much of the list he will have taken. */
static int forecast(const Rules *rules, Vehicle *vehicle, const Ints *list, Duration until) {
    int taken = 0;
    bool is_under_way = false;
    for (; taken < list->count; taken += trip_size(list->items + taken) + 1) {
        Vehicle after = *vehicle;
        TripForecast trip = trip_drive(rules, &after, list->items + taken);
        int origin = trip_origin(rules->map, list->items + taken);
        if (trip.due >= until || !trip.is_in_time) {
            is_under_way = origin == vehicle->place || (trip.start < until && trip.is_in_time);
            if (is_under_way && origin != vehicle->place) {
                double way = instance_distance(rules->map, vehicle->place, origin);
                vehicle->place = origin;
                vehicle->free_at = vehicle->arrived =
                    trip.start + travel_time(way, vehicle->speed, rules->leg_rounding);
            }
            break;
        }
        *vehicle = after;
    }
    if (vehicle->free_at < until) {
        vehicle->free_at = until;
        vehicle->arrived = is_under_way ? vehicle->arrived : until;
    }
    return taken;
}

/* Where and when one who is out of touch could begin something new. */
static Vehicle vehicle_when_back(const Agent *self, int salesman) {
    const Settings *settings = self->settings;
    Vehicle vehicle = office_of(self)->contacts[salesman].end;
    Duration soonest = agent_now(self);
    if (!works_alone(self, salesman)) {
        if (settings->range > 0) {
            trip_drive(live_terms(self), &vehicle, (int[]){DEPOT, END_OF_TRIP});
        }
        soonest += settings->offline > 0 ? settings->spell : settings->heartbeat;
    }
    vehicle.free_at = vehicle.arrived = vehicle.free_at > soonest ? vehicle.free_at : soonest;
    return vehicle;
}

static void add_salesman(Agent *self, int salesman, Ints *hint) {
    Dispatcher *dispatcher = self->notes;
    const Ints *list = &dispatcher->office.contacts[salesman].list;
    Vehicle vehicle = vehicle_when_back(self, salesman);
    int fixed = list->count;
    if (office_reaches(self, salesman)) {
        vehicle = office_vehicle(self, salesman);
        Duration answered = agent_now(self) + 2 * dispatcher->thinking + self->settings->latency;
        fixed = forecast(live_terms(self), &vehicle, list, answered);
    }
    ints_push(&dispatcher->salesmen, salesman);
    APPEND(&dispatcher->vehicles, vehicle);
    for (int at = 0; at < list->count; at++) {
        ints_push(at < fixed ? &dispatcher->fixed : hint, list->items[at]);
        if (at >= fixed && list->items[at] != END_OF_TRIP) {
            dispatcher->office.holders[list->items[at]] = NOBODY;
        }
    }
    const Ints *saved = &dispatcher->office.contacts[salesman].saved;
    ints_append(hint, saved->items, saved->count);
    ints_push(&dispatcher->fixed, END_OF_LIST);
    ints_push(hint, END_OF_LIST);
}

static void keep_answer(Agent *self, const Ints *solution) {
    Dispatcher *dispatcher = self->notes;
    dispatcher->thinking = agent_now(self) - dispatcher->asked;
    ints_assign(&dispatcher->answer, solution != NULL ? solution : &(Ints){0});
}

/* She has first read what came while she thought, or all would seem to have fallen silent. */
static void hand_out(Agent *self, const Message *message) {
    (void)message;
    Dispatcher *dispatcher = self->notes;
    const Ints *solution = &dispatcher->answer;
    Ints list = {0};
    for (int i = 0, in_fixed = 0, in_solution = 0;
         solution->count > 0 && i < dispatcher->salesmen.count; i++) {
        int salesman = dispatcher->salesmen.items[i];
        Contact *contact = &dispatcher->office.contacts[salesman];
        Ints fixed = lists_next(&dispatcher->fixed, &in_fixed);
        Ints planned = lists_next(solution, &in_solution);
        if (roster_of(self)->peers[salesman].status == NULL) {
            continue;
        }
        bool is_reached = office_reaches(self, salesman);
        ints_assign(&list, &fixed);
        contact->saved.count = 0;
        ints_append(is_reached || works_alone(self, salesman) ? &list : &contact->saved,
                    planned.items, planned.count);
        if (!is_reached && list.count > fixed.count) {
            contact->end = list_end(live_terms(self), dispatcher->vehicles.items[i], &planned);
        }
        office_assign(self, salesman, &list);
    }
    ints_free(&list);
}

static void plan_for_all(Agent *self, const Message *message) {
    (void)message;
    Dispatcher *dispatcher = self->notes;
    roster_of(self)->will_think = false;
    dispatcher->answer.count = 0;
    dispatcher->salesmen.count = dispatcher->vehicles.count = dispatcher->fixed.count = 0;
    Request request = {.model = MODEL_SCHEDULE};
    const Ints *known = office_review(self);
    for (int i = 0; i < known->count; i++) {
        if (office_expects(self, known->items[i])) {
            add_salesman(self, known->items[i], &request.hint);
        }
    }
    const Ints *open = roster_open_orders(self);
    for (int i = 0; i < open->count; i++) {
        if (dispatcher->office.holders[open->items[i]] == NOBODY) {
            ints_push(&request.cities, open->items[i]);
        }
    }
    request.groups = dispatcher->vehicles.count;
    request.vehicles = dispatcher->vehicles.items;
    if (request.cities.count > 0 && request.groups > 0) {
        dispatcher->asked = agent_now(self);
        live_solve(self, request, keep_answer);
    } else {
        for (int i = 0; i < known->count; i++) {
            office_assign(self, known->items[i],
                          &dispatcher->office.contacts[known->items[i]].list);
        }
    }
    request_free_routes(&request);
}

static const char *const signals[] = {COURIER_SIGNAL_NAMES, NULL};

enum { STARTING, DISPATCHING, PLANNING };
static const char *const states[] = {"starting", "dispatching", "planning", NULL};

static const Transition transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, open_office, DISPATCHING),      OFFICE_ROWS(DISPATCHING),
    TRANSITION(DISPATCHING, TIME_TO_THINK, NULL, plan_for_all, PLANNING), OFFICE_ROWS(PLANNING),
    TRANSITION(PLANNING, WHEN_FREE, NULL, hand_out, DISPATCHING),
};

const Chart dispatcher_chart = CHART("central authority", states, signals, transitions);
