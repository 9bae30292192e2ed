/* The models of live days, against enumeration and against plain versions of their definitions.
 * Both know costs only from trips.h. */
#include <limits.h>
#include <stdlib.h>

#include "sim/base/random.h"
#include "solvers/real_solver.h"
#include "tests/support/unit.h"

enum { PICKUPS = 2, MOST_VEHICLES = 4, MOST_ORDERS = 60 };
#define MINUTE (60 * SECOND)

typedef struct {
    Random random;
    Instance *map;
    Rules rules;
    Vehicle vehicles[MOST_VEHICLES];
    Request request;
} Case;

static bool one_in(Case *c, int chances) {
    return random_below(&c->random, chances) == 0;
}

/* Whole minutes make ties, and meet deadlines to the nanosecond. */
static Duration minutes_below(Case *c, int bound) {
    return MINUTE * random_below(&c->random, bound);
}

static void draw_map(Case *c, int orders) {
    c->map = instance_new("test", 1 + PICKUPS + orders, 1);
    int without_pickup = random_below(&c->random, 3);
    for (int i = 0; i < c->map->n; i++) {
        City *city = &c->map->cities[i];
        city->x = random_below(&c->random, 12);
        city->y = random_below(&c->random, 12);
        city->is_pickup = i >= 1 && i <= PICKUPS;
        if (i > PICKUPS) {
            city->placed = minutes_below(c, 20);
            city->service = one_in(c, 4) ? minutes_below(c, 5) : COMMON_SERVICE;
            if (random_below(&c->random, 2) >= without_pickup) {
                city->pickup = 1 + random_below(&c->random, PICKUPS);
                city->ready = city->placed + minutes_below(c, 40);
            }
            ints_push(&c->request.cities, i);
        }
    }
}

static void draw_case(Case *c, Model model, int seed, int orders, int vehicles) {
    *c = (Case){.random = {(uint64_t)seed}};
    draw_map(c, orders);
    c->rules.map = c->map;
    c->rules.service = minutes_below(c, 4);
    c->rules.loading = minutes_below(c, 4);
    c->rules.patience = one_in(c, 2) ? 1440 * MINUTE : 20 * MINUTE + minutes_below(c, 50);
    c->rules.leg_rounding = minutes_below(c, 3);
    c->rules.driving_weight = 0.25 * random_below(&c->random, 5);
    c->rules.mean_speed = 45;
    for (Vehicle *vehicle = c->vehicles; vehicle < c->vehicles + vehicles; vehicle++) {
        vehicle->place = random_below(&c->random, 1 + PICKUPS);
        vehicle->free_at = 20 * MINUTE + minutes_below(c, 10);
        vehicle->arrived = vehicle->free_at - minutes_below(c, 4);
        vehicle->off = one_in(c, 2) ? NEVER : 20 * MINUTE + minutes_below(c, 60);
        vehicle->speed = one_in(c, 3) ? 30 : 60;
        vehicle->capacity = one_in(c, 2) ? INT_MAX : 1 + random_below(&c->random, 3);
    }
    c->request = (Request){.model = model,
                           .cities = c->request.cities,
                           .groups = vehicles,
                           .effort = 1,
                           .rules = &c->rules,
                           .vehicles = c->vehicles};
}

/* One-way streets, with short cuts through other cities. */
static void draw_matrix(Case *c) {
    int n = c->map->n;
    c->map->metric = METRIC_EXPLICIT;
    c->map->symmetric = false;
    c->map->matrix = calloc((size_t)n * (size_t)n, sizeof(double));
    for (int i = 0; i < n * n; i++) {
        c->map->matrix[i] = i / n == i % n ? 0 : random_below(&c->random, 25);
    }
}

/* Adds a list of the orders from `first` to before `end`, heedless of time. */
static void draw_hint(Case *c, const Vehicle *vehicle, int first, int end) {
    Ints *hint = &c->request.hint;
    for (int i = first, size = 0; i < end; i++) {
        const City *city = &c->map->cities[c->request.cities.items[i]];
        ints_push(hint, c->request.cities.items[i]);
        if (++size == vehicle->capacity || i + 1 == end || city->pickup == NO_PICKUP ||
            city[1].pickup != city->pickup) {
            ints_push(hint, END_OF_TRIP);
            size = 0;
        }
    }
}

static void draw_hints(Case *c) {
    int each = c->request.cities.count / (c->request.groups + 1);
    for (int k = 0; k < c->request.groups; k++) {
        draw_hint(c, &c->vehicles[k], k * each, (k + 1) * each);
        ints_push(&c->request.hint, END_OF_LIST);
    }
}

static void case_free(Case *c) {
    request_free_routes(&c->request);
    instance_free(c->map);
}

static Answer solve(const Case *c) {
    Solver solver = real_solver_new(FAMILY_TUNED, SOLVER_CLOCK_WORK);
    Answer answer = solver.solve(solver.state, c->map, &c->request, &(Budget){.time = NEVER});
    real_solver_free(&solver);
    assert_true(answer.status == ANSWER_OPTIMAL || answer.status == ANSWER_SETTLED);
    return answer;
}

/* Enumeration */

typedef struct {
    const Case *c;
    bool used[MOST_ORDERS];
    int trip[MOST_ORDERS + 1];
    bool one_trip; /* the least time for each order, not the least cost */
} Enumeration;

// NOLINTBEGIN(misc-no-recursion): as deep as a tiny case has orders
static double best_from(Enumeration *e, int k, Vehicle vehicle, int first, int size);

/* The best of all that begins with the trip at e->trip[first]. */
static double best_after_trip(Enumeration *e, int k, Vehicle vehicle, int first, int size) {
    Duration free_at = vehicle.free_at;
    e->trip[first + size] = END_OF_TRIP;
    TripForecast forecast = trip_drive(&e->c->rules, &vehicle, e->trip + first);
    if (!forecast.is_in_time) {
        return INFINITY;
    }
    double worked =
        fmin(duration_seconds(vehicle.free_at - free_at), duration_seconds(vehicle.off - free_at));
    return e->one_trip ? worked / size
                       : forecast.cost - size * missed_cost(&e->c->rules) +
                             best_from(e, k, vehicle, first + size, 0);
}

/* Vehicle k has `size` orders on a trip so far. Costs are those beyond missing every order. */
static double best_from(Enumeration *e, int k, Vehicle vehicle, int first, int size) {
    const Request *request = &e->c->request;
    const City *cities = e->c->map->cities;
    double best = size > 0 ? best_after_trip(e, k, vehicle, first, size)
                  : k + 1 < request->groups
                      ? best_from(e, k + 1, request->vehicles[k + 1], first, 0)
                  : e->one_trip ? INFINITY
                                : 0;
    for (int i = 0; i < request->cities.count && size < vehicle.capacity; i++) {
        int order = request->cities.items[i];
        int pickup = cities[order].pickup;
        if (!e->used[i] &&
            (size == 0 || (pickup != NO_PICKUP && pickup == cities[e->trip[first]].pickup))) {
            e->used[i] = true;
            e->trip[first + size] = order;
            best = fmin(best, best_from(e, k, vehicle, first, size + 1));
            e->used[i] = false;
        }
    }
    return best;
}

// NOLINTEND(misc-no-recursion)

static void schedule_finds_the_least_cost_of_tiny_cases(void **state) {
    (void)state;
    for (int seed = 0; seed < unit_cases(400); seed++) {
        Case c;
        draw_case(&c, MODEL_SCHEDULE, seed, seed % 6, 1 + seed / 6 % 3);
        if (one_in(&c, 2)) {
            draw_hints(&c);
        }
        c.request.effort = 10;
        double least = c.request.cities.count * missed_cost(&c.rules) +
                       best_from(&(Enumeration){.c = &c}, 0, c.vehicles[0], 0, 0);
        Answer answer = solve(&c);
        assert_near(answer_best(&answer)->objective, least, 1e-3);
        answer_free(&answer);
        case_free(&c);
    }
}

static void pick_finds_the_best_trip_or_settles(void **state) {
    (void)state;
    int proven = 0;
    for (int seed = 0; seed < unit_cases(600); seed++) {
        Case c;
        draw_case(&c, MODEL_PICK, seed, seed % 9, 1);
        if (one_in(&c, 3)) {
            draw_matrix(&c);
        }
        double least = best_from(&(Enumeration){.c = &c, .one_trip = true}, 0, c.vehicles[0], 0, 0);
        Answer answer = solve(&c);
        const Incumbent *best = answer_best(&answer);
        assert_int_equal(best->solution.count == 0, least == INFINITY);
        if (least < INFINITY) {
            assert_near(best->objective, least, answer.status == ANSWER_OPTIMAL ? 1e-9 : least / 5);
            proven += answer.status == ANSWER_OPTIMAL;
        }
        answer_free(&answer);
        case_free(&c);
    }
    assert_true(proven > 300);
}

/* Bundles */

/* How many orders are on trips that are in time. */
static int count_in_time(const Case *c, const Ints *list) {
    Vehicle vehicle = c->vehicles[0];
    int count = 0;
    for (int at = 0; at < list->count; at += trip_size(list->items + at) + 1) {
        bool is_in_time = trip_drive(&c->rules, &vehicle, list->items + at).is_in_time;
        count += is_in_time ? trip_size(list->items + at) : 0;
    }
    return count;
}

/* The least rise in cost, by trying every place in a list that is in time. */
static double plain_rise(const Case *c, const Ints *list, int order) {
    double least = INFINITY;
    for (int place = 0; place < 2 * (list->count + 1); place++) {
        Ints longer = {0};
        for (int at = 0; at <= list->count; at++) {
            bool is_between_trips = at == 0 || list->items[at - 1] == END_OF_TRIP;
            if (at == place / 2) {
                ints_append(&longer, (int[]){order, END_OF_TRIP},
                            1 + (place % 2 && is_between_trips));
            }
            if (at < list->count) {
                ints_push(&longer, list->items[at]);
            }
        }
        if (list_fault(c->map, c->vehicles->capacity, &longer) == NULL &&
            count_in_time(c, &longer) == count_in_time(c, list) + 1) {
            least = fmin(least, list_cost(&c->rules, c->vehicles[0], &longer));
        }
        ints_free(&longer);
    }
    return least - list_cost(&c->rules, c->vehicles[0], list);
}

static double plain_base(const Case *c, int order) {
    double way = instance_distance(c->map, trip_origin(c->map, &order), order);
    return duration_seconds(c->map->cities[order].placed) -
           (1 + c->rules.driving_weight) * 3600 * way / c->rules.mean_speed;
}

/* The least sum of any order that may go in next. Sums within rounding of a limit do not count. */
static double plain_least_sum(const Case *c, const Ints *list, double last_bid) {
    double least = INFINITY;
    for (int i = 0; i < c->request.cities.count; i++) {
        int order = c->request.cities.items[i];
        double rise = ints_find(list, order) < 0 ? plain_rise(c, list, order) : INFINITY;
        double sum = plain_base(c, order) + rise;
        if (rise + 1e-6 < missed_cost(&c->rules) &&
            fmax(sum + 1e-6, last_bid) < c->request.ceilings[i]) {
            least = fmin(least, sum);
        }
    }
    return least;
}

/* The answer's list with only the first `kept` of the added orders. */
static Ints list_after(const Ints *solution, int kept) {
    int at = 0;
    Ints whole = lists_next(solution, &at);
    Ints list = ints_copy(&whole);
    for (at += kept; at < solution->count; at++) {
        list_remove(&list, solution->items[at]);
    }
    return list;
}

static int check_bundle(const Case *c, const Ints *solution) {
    int first = ints_find(solution, END_OF_LIST) + 1;
    double bid = c->request.last_bid;
    Ints list = list_after(solution, 0);
    for (int at = first; at < solution->count; at++) {
        int order = solution->items[at];
        Ints longer = list_after(solution, at - first + 1);
        double rise = list_cost(&c->rules, c->vehicles[0], &longer) -
                      list_cost(&c->rules, c->vehicles[0], &list);
        assert_near(rise, plain_rise(c, &list, order), 1e-6);
        assert_true(plain_base(c, order) + rise <= plain_least_sum(c, &list, bid) + 1e-6);
        bid = fmax(bid, plain_base(c, order) + rise);
        assert_true(bid < c->request.ceilings[ints_find(&c->request.cities, order)]);
        ints_free(&list);
        list = longer;
    }
    assert_true(plain_least_sum(c, &list, bid) == INFINITY);
    ints_free(&list);
    return solution->count - first;
}

static void bundle_follows_its_definition(void **state) {
    (void)state;
    int added = 0;
    for (int seed = 0; seed < unit_cases(400); seed++) {
        Case c;
        draw_case(&c, MODEL_BUNDLE, seed, seed % 14, 1);
        double ceilings[MOST_ORDERS];
        for (int i = 0; i < c.request.cities.count; i++) {
            ceilings[i] = one_in(&c, 2) ? INFINITY : duration_seconds(minutes_below(&c, 150));
        }
        c.request.ceilings = ceilings;
        c.request.last_bid = duration_seconds(minutes_below(&c, 40));
        draw_hint(&c, c.vehicles, 0, c.request.cities.count / 4);
        if (count_in_time(&c, &c.request.hint) < c.request.cities.count / 4) {
            c.request.hint.count = 0;
        }
        Answer answer = solve(&c);
        added += check_bundle(&c, &answer_best(&answer)->solution);
        answer_free(&answer);
        case_free(&c);
    }
    assert_true(added > 800);
}

/* Larger cases */

static void draw_large_case(Case *c, int seed) {
    const Model models[] = {MODEL_SCHEDULE, MODEL_BUNDLE, MODEL_PICK};
    Model model = models[seed % 3];
    draw_case(c, model, seed, MOST_ORDERS - seed % 50, model == MODEL_SCHEDULE ? seed % 5 : 1);
    if (one_in(c, 2)) {
        draw_matrix(c);
    }
    c->request.effort = 0.05;
    if (model == MODEL_SCHEDULE) {
        draw_hints(c);
    } else if (model == MODEL_BUNDLE) {
        draw_hint(c, c->vehicles, 0, 6);
    }
}

static void stale_lists_and_short_cuts_give_the_same_feasible_answer_twice(void **state) {
    (void)state;
    for (int seed = 0; seed < unit_cases(240); seed++) {
        Case c;
        draw_large_case(&c, seed);
        Answer first = solve(&c);
        Answer second = solve(&c);
        assert_true(ints_equal(&answer_best(&first)->solution, &answer_best(&second)->solution));
        assert_int_equal(first.duration, second.duration);
        answer_free(&first);
        answer_free(&second);
        case_free(&c);
    }
}

static void damaged_solutions_are_refused(void **state) {
    (void)state;
    for (int seed = 0; seed < unit_cases(90); seed++) {
        Case c;
        draw_large_case(&c, seed);
        Answer answer = solve(&c);
        const Ints *sound = &answer_best(&answer)->solution;
        for (int at = 0; at < sound->count; at++) {
            const int no_orders[] = {INT_MIN, -3, DEPOT, 1, c.map->n, INT_MAX};
            Ints damaged = ints_copy(sound);
            damaged.items[at] = no_orders[at % 6];
            assert_false(solution_evaluate(c.map, &c.request, &(Incumbent){.solution = damaged}));
            damaged.items[at] = sound->items[(at + 2) % sound->count];
            bool is_twice = damaged.items[at] >= 0 && damaged.items[at] != sound->items[at];
            assert_false(solution_evaluate(c.map, &c.request, &(Incumbent){.solution = damaged}) &&
                         is_twice);
            damaged.items[at] = sound->items[at];
            damaged.count = at;
            assert_false(solution_evaluate(c.map, &c.request, &(Incumbent){.solution = damaged}) &&
                         (at > 0 || c.request.model != MODEL_PICK));
            ints_free(&damaged);
        }
        answer_free(&answer);
        case_free(&c);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(schedule_finds_the_least_cost_of_tiny_cases),
        cmocka_unit_test(pick_finds_the_best_trip_or_settles),
        cmocka_unit_test(bundle_follows_its_definition),
        cmocka_unit_test(stale_lists_and_short_cuts_give_the_same_feasible_answer_twice),
        cmocka_unit_test(damaged_solutions_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
