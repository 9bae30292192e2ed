/* The models of live days, against enumeration and against plain versions of their definitions.
 * Both have their own reading of the rules of time. */
#include <limits.h>
#include <stdlib.h>

#include "mech/agents/bundles.h"
#include "sim/base/random.h"
#include "solvers/real_solver.h"
#include "solvers/solution_lists.h"
#include "tests/support/unit.h"

enum { PICKUPS = 2, MOST_VEHICLES = 4, MOST_ORDERS = 60 };
#define MINUTE (60 * SECOND)

typedef struct {
    Random random;
    Instance *map;
    Rules rules;
    Vehicle vehicles[MOST_VEHICLES];
    Order orders[MOST_ORDERS];
    Stops lists[MOST_VEHICLES];
    Bidding biddings[MOST_ORDERS];
    Request request;
} Case;

static bool one_in(Case *c, int chances) {
    return random_below(&c->random, chances) == 0;
}

/* Whole minutes make ties, and meet deadlines to the nanosecond. */
static Duration minutes_below(Case *c, int bound) {
    return MINUTE * random_below(&c->random, bound);
}

static void draw_orders(Case *c, int count) {
    bool has_terms = c->rules.late_cost > 0;
    int without_pickup = random_below(&c->random, 3);
    Duration service = minutes_below(c, 4);
    for (int i = 0; i < count; i++) {
        Order *order = &c->orders[i];
        int city = 1 + PICKUPS + i;
        *order = (Order){city, NO_PICKUP, city, 1, minutes_below(c, 20), .promised = NEVER};
        order->deadline = order->placed + c->rules.patience;
        if (has_terms) {
            order->size += random_below(&c->random, 3);
            order->promised =
                one_in(c, 5) ? NEVER : order->placed + 20 * MINUTE + minutes_below(c, 50);
            order->deadline =
                earlier(order->deadline, order->placed + 30 * MINUTE + minutes_below(c, 150));
        }
        order->service = one_in(c, 4) ? minutes_below(c, 5) : service;
        if (random_below(&c->random, 2) >= without_pickup) {
            order->pickup = 1 + random_below(&c->random, PICKUPS);
            order->ready = order->placed + minutes_below(c, 40);
        }
        APPEND(&c->request.orders, order);
    }
}

static void draw_case(Case *c, Model model, int seed, int orders, int vehicles) {
    *c = (Case){.random = {(uint64_t)seed}, .map = instance_new("test", 1 + PICKUPS + orders, 1)};
    for (int i = 0; i < c->map->n; i++) {
        c->map->cities[i].x = random_below(&c->random, 12);
        c->map->cities[i].y = random_below(&c->random, 12);
    }
    c->rules.map = map_of(c->map);
    c->rules.loading = minutes_below(c, 4);
    c->rules.patience = one_in(c, 2) ? 1440 * MINUTE : 20 * MINUTE + minutes_below(c, 50);
    c->rules.leg_rounding = minutes_below(c, 3);
    c->rules.driving_weight = 0.25 * random_below(&c->random, 5);
    c->rules.late_cost = one_in(c, 2) ? 0 : MINUTE + minutes_below(c, 40);
    draw_orders(c, orders);
    for (Vehicle *vehicle = c->vehicles; vehicle < c->vehicles + vehicles; vehicle++) {
        vehicle->place = random_below(&c->random, 1 + PICKUPS);
        vehicle->free_at = 20 * MINUTE + minutes_below(c, 10);
        vehicle->arrived = vehicle->free_at - minutes_below(c, 4);
        vehicle->off = one_in(c, 2) ? NEVER : 20 * MINUTE + minutes_below(c, 60);
        vehicle->speed = one_in(c, 3) ? 30 : 60;
        vehicle->capacity =
            one_in(c, 2) ? INT_MAX : 1 + random_below(&c->random, c->rules.late_cost > 0 ? 6 : 3);
    }
    c->request = (Request){.model = model,
                           .orders = c->request.orders,
                           .lists = c->lists,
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

/* Gives a vehicle a list of the orders from `first` to before `end`, heedless of time. */
static void draw_list(Case *c, int k, int first, int end) {
    Stops *list = &c->lists[k];
    for (int i = first, trip = 0, size = 0; i < end; i++) {
        const Order *order = &c->orders[i];
        stops_insert(list, order, (Gap){trip + size, list->count});
        if (++size == c->vehicles[k].capacity || i + 1 == end || order->pickup == NO_PICKUP ||
            order[1].pickup != order->pickup) {
            trip = list->count;
            size = 0;
        }
    }
}

static void draw_lists(Case *c) {
    int each = c->request.orders.count / (c->request.groups + 1);
    for (int k = 0; k < c->request.groups; k++) {
        draw_list(c, k, k * each, (k + 1) * each);
    }
}

static void case_free(Case *c) {
    for (int k = 0; k < MOST_VEHICLES; k++) {
        stops_free(&c->lists[k]);
    }
    orders_free(&c->request.orders);
    instance_free(c->map);
}

static Answer solve(const Case *c) {
    Solver solver = real_solver_new(FAMILY_TUNED, SOLVER_CLOCK_WORK);
    Answer answer = solver.solve(solver.state, c->map, &c->request, &(Budget){.time = NEVER});
    real_solver_free(&solver);
    assert_true(answer.status == ANSWER_OPTIMAL || answer.status == ANSWER_SETTLED);
    return answer;
}

/* The rules of time, read once more */

typedef struct {
    Vehicle vehicle;
    double cost;
    int served;
    int late;
    int carried;
    bool is_loading; /* his last stop was a fetch */
    const Order *last;
} Progress;

static bool may_take(const Case *c, const Progress *p, const Order *order) {
    const Vehicle *he = &p->vehicle;
    bool joins = p->is_loading && he->place == order->pickup;
    return he->load + order->size <= he->capacity && (p->carried == 0 || joins || c->rules.pools);
}

/* Returns whether the stop is allowed, and in time. */
static bool make_stop(const Case *c, Progress *p, Stop stop) {
    Vehicle *he = &p->vehicle;
    const Order *order = stop.order;
    bool is_fetch = stop.kind == STOP_FETCH;
    bool takes = is_fetch || order->pickup == NO_PICKUP;
    if (takes && (!may_take(c, p, order) || (p->carried == 0 && he->free_at >= he->off))) {
        return false;
    }
    if (he->place != stop.site) {
        Duration way = travel_time(instance_distance(c->map, he->place, stop.site), he->speed,
                                   c->rules.leg_rounding);
        p->cost += c->rules.driving_weight * duration_seconds(way);
        he->arrived = he->free_at += way;
        he->place = stop.site;
    }
    Duration time = is_fetch
                        ? later(later(he->arrived + c->rules.loading, he->free_at), order->ready)
                        : he->free_at;
    he->free_at = time + (is_fetch ? 0 : order->service);
    int change = is_fetch ? 1 : takes ? 0 : -1;
    p->carried += change;
    he->load += change * order->size;
    p->is_loading = is_fetch;
    p->last = order;
    if (!is_fetch) {
        he->arrived = he->free_at;
        p->cost += duration_seconds(time - order->placed);
        p->cost += time > order->promised ? duration_seconds(c->rules.late_cost) : 0;
        p->late += time > order->promised;
        p->served++;
    }
    return time <= order->deadline && (!takes || time <= he->off);
}

/* INFINITY for a list that is not allowed, or not in time. */
static double plain_cost(const Case *c, const Stops *list) {
    Progress p = {c->vehicles[0], .cost = 0};
    for (int at = 0; at < list->count; at++) {
        if (!make_stop(c, &p, list->items[at])) {
            return INFINITY;
        }
    }
    return p.cost;
}

/* Enumeration */

typedef struct {
    const Case *c;
    enum { LOOSE, ON_BOARD, SERVED } states[MOST_ORDERS];
    bool one_trip; /* the least time for each order, not the least cost */
} Enumeration;

// NOLINTBEGIN(misc-no-recursion): as deep as a tiny case has stops
/* The best of all that goes on from there with vehicle k. Costs are those beyond missing every
 * order. */
static double best_from(Enumeration *e, int k, Progress p) {
    const Case *c = e->c;
    if (e->one_trip && p.carried == 0 && p.served > 0) {
        Duration end = earlier(p.vehicle.free_at, p.vehicle.off);
        return duration_seconds(end - c->vehicles[0].free_at + p.late * c->rules.late_cost) /
               p.served;
    }
    double best = INFINITY;
    if (p.carried == 0 && !e->one_trip) {
        best = p.cost - p.served * missed_cost(&c->rules) +
               (k + 1 < c->request.groups
                    ? best_from(e, k + 1, (Progress){c->vehicles[k + 1], .cost = 0})
                    : 0);
    }
    for (int i = 0; i < c->request.orders.count; i++) {
        const Order *order = &c->orders[i];
        unsigned state = e->states[i];
        bool is_fetch = state == LOOSE && order->pickup != NO_PICKUP;
        Progress next = p;
        /* Fetches at one place take as long in any order. */
        bool is_repeat =
            is_fetch && p.is_loading && p.last->pickup == order->pickup && order < p.last;
        if (state != SERVED && !is_repeat &&
            make_stop(c, &next, is_fetch ? stop_fetch(order) : stop_deliver(order))) {
            e->states[i] = is_fetch ? ON_BOARD : SERVED;
            best = fmin(best, best_from(e, k, next));
            e->states[i] = state;
        }
    }
    return best;
}

// NOLINTEND(misc-no-recursion)

static double enumerate(const Case *c, bool one_trip) {
    return best_from(&(Enumeration){.c = c, .one_trip = one_trip}, 0,
                     (Progress){c->vehicles[0], .cost = 0});
}

static void schedule_finds_the_least_cost_of_tiny_cases(void **state) {
    (void)state;
    for (int seed = 0; seed < unit_cases(400); seed++) {
        Case c;
        draw_case(&c, MODEL_SCHEDULE, seed, seed % 6, 1 + seed / 6 % 3);
        c.rules.pools = c.request.orders.count < 5 && seed / 18 % 2 == 1;
        if (one_in(&c, 2)) {
            draw_lists(&c);
        }
        c.request.effort = 10;
        double least = c.request.orders.count * missed_cost(&c.rules) + enumerate(&c, false);
        Answer answer = solve(&c);
        assert_near(answer_best(&answer)->objective, least, 1e-3);
        answer_free(&answer);
        case_free(&c);
    }
}

/* The lists that the groups call finds, as the bids of a packing. */
static Bundles price_groups_of(Case *c) {
    Answer answer = solve(c);
    const Ints *solution = &answer_best(&answer)->solution;
    Bundles bids = {0};
    OWNED Stops list = {0};
    for (int at = 0; at < solution->count;) {
        Bid bid = {.participant = solution->items[at++]};
        Progress p = {c->vehicles[bid.participant], .cost = 0};
        solution_read_list(&c->request.orders, solution, &at, &list);
        for (int i = 0; i < list.count; i++) {
            assert_true(make_stop(c, &p, list.items[i]));
            if (list.items[i].kind == STOP_DELIVER) {
                ints_push(&bid.bundle, (int)(list.items[i].order - c->orders));
            }
        }
        bid.price = p.cost - p.served * missed_cost(&c->rules);
        APPEND(&bids, bid);
    }
    answer_free(&answer);
    return bids;
}

/* Of one bid for each participant from that one on. `taken` has a bit for each order. */
// NOLINTNEXTLINE(misc-no-recursion): as deep as there are vehicles
static double least_packing(const Request *request, int participant, unsigned taken) {
    double least = participant == request->participants ? 0 : INFINITY;
    for (const Bid *bid = request->bids; bid < request->bids + request->bid_count; bid++) {
        unsigned own = 0;
        for (int i = 0; i < bid->bundle.count; i++) {
            own |= 1U << bid->bundle.items[i];
        }
        if (bid->participant == participant && (own & taken) == 0) {
            least = fmin(least, bid->price + least_packing(request, participant + 1, taken | own));
        }
    }
    return least;
}

/* With two orders its groups are all the lists that there are; with more, only some. */
static void a_batch_is_the_best_choice_of_its_groups(void **state) {
    (void)state;
    for (int seed = 0; seed < unit_cases(200); seed++) {
        Case c;
        draw_case(&c, MODEL_GROUPS, seed, seed % 5, 1 + seed / 5 % 3);
        c.rules.pools = one_in(&c, 2);
        double missed = c.request.orders.count * missed_cost(&c.rules);
        double least = missed + enumerate(&c, false);
        Bundles bids = price_groups_of(&c);
        c.request.model = MODEL_PACK;
        c.request.bids = bids.items;
        c.request.bid_count = bids.count;
        c.request.participants = c.request.groups;
        Answer answer = solve(&c);
        double found = answer_best(&answer)->objective;
        assert_near(found, missed + least_packing(&c.request, 0, 0), 1e-3);
        assert_true(found > least - 1e-3 && (found < least + 1e-3 || c.request.orders.count > 2));
        answer_free(&answer);
        bundles_free(&bids);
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
        double least = enumerate(&c, true);
        Answer answer = solve(&c);
        const Incumbent *best = answer_best(&answer);
        assert_int_equal(best->solution.count == 1, least == INFINITY);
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

/* The least rise in cost, by trying every place in a list that is in time. */
static double plain_rise(const Case *c, const Stops *list, const Order *order) {
    double least = INFINITY;
    OWNED Stops longer = {0};
    for (Gap gap = {0, 0}; gap.fetch <= list->count; gap.fetch++) {
        for (gap.delivery = gap.fetch; gap.delivery <= list->count; gap.delivery++) {
            stops_assign(&longer, list);
            stops_insert(&longer, order, gap);
            least = fmin(least, plain_cost(c, &longer));
        }
    }
    return least - plain_cost(c, list);
}

/* The least sum of any order that may go in next. Sums within rounding of a limit do not count. */
static double plain_least_sum(const Case *c, const Stops *list, double last_bid) {
    double least = INFINITY;
    for (int i = 0; i < c->request.orders.count; i++) {
        const Order *order = c->request.orders.items[i];
        double rise = stops_have(list, order) ? INFINITY : plain_rise(c, list, order);
        double sum = c->biddings[i].base + rise;
        if (rise + 1e-6 < missed_cost(&c->rules) &&
            fmax(sum + 1e-6, last_bid) < c->biddings[i].ceiling) {
            least = fmin(least, sum);
        }
    }
    return least;
}

static int check_bundle(const Case *c, const Ints *solution) {
    double bid = c->request.last_bid;
    OWNED Stops list = {0};
    OWNED Stops longer = {0};
    stops_assign(&longer, c->lists);
    for (int at = 0; at < solution->count; at += INSERTION_SIZE) {
        stops_assign(&list, &longer);
        const Order *order = solution_insert(&c->request.orders, solution, at, &longer);
        const Bidding *bidding = &c->biddings[solution->items[at]];
        double rise = plain_cost(c, &longer) - plain_cost(c, &list);
        assert_near(rise, plain_rise(c, &list, order), 1e-6);
        assert_true(bidding->base + rise <= plain_least_sum(c, &list, bid) + 1e-6);
        bid = fmax(bid, bidding->base + rise);
        assert_true(bid < bidding->ceiling + 1e-9);
    }
    assert_true(plain_least_sum(c, &longer, bid) == INFINITY);
    return solution->count / INSERTION_SIZE;
}

/* Its list has the first orders, which the request then lacks. */
static void draw_bundle(Case *c, int listed) {
    draw_list(c, 0, 0, listed);
    while (listed-- > 0) {
        orders_drop_first(&c->request.orders);
    }
    for (int i = 0; i < c->request.orders.count; i++) {
        c->biddings[i].base = bid_base(&c->rules, c->request.orders.items[i], 45);
        c->biddings[i].ceiling = one_in(c, 2) ? INFINITY : duration_seconds(minutes_below(c, 150));
    }
    c->request.biddings = c->biddings;
    c->request.last_bid = duration_seconds(minutes_below(c, 40));
}

static void bundle_follows_its_definition(void **state) {
    (void)state;
    int added = 0;
    for (int seed = 0; seed < unit_cases(400); seed++) {
        Case c;
        draw_case(&c, MODEL_BUNDLE, seed, seed % 14, 1);
        draw_bundle(&c, c.request.orders.count / 4);
        if (plain_cost(&c, c.lists) == INFINITY) {
            c.lists->count = 0;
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
    c->rules.pools = one_in(c, 3);
    if (model == MODEL_SCHEDULE) {
        draw_lists(c);
    } else if (model == MODEL_BUNDLE) {
        draw_bundle(c, 6);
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
            const int no_orders[] = {INT_MIN, -3, 2 * MOST_ORDERS + 1, INT_MAX};
            Ints damaged = ints_copy(sound);
            damaged.items[at] = no_orders[at % 4];
            assert_false(solution_evaluate(c.map, &c.request, &(Incumbent){.solution = damaged}));
            bool is_bundle = c.request.model == MODEL_BUNDLE;
            damaged.items[at] = sound->items[(at + INSERTION_SIZE) % sound->count];
            bool is_twice = damaged.items[at] >= 0 && damaged.items[at] != sound->items[at] &&
                            (!is_bundle || at % INSERTION_SIZE == 0);
            assert_false(solution_evaluate(c.map, &c.request, &(Incumbent){.solution = damaged}) &&
                         is_twice);
            damaged.items[at] = sound->items[at];
            damaged.count = at;
            assert_false(solution_evaluate(c.map, &c.request, &(Incumbent){.solution = damaged}) &&
                         (!is_bundle || at % INSERTION_SIZE != 0));
            ints_free(&damaged);
        }
        answer_free(&answer);
        case_free(&c);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(schedule_finds_the_least_cost_of_tiny_cases),
        cmocka_unit_test(a_batch_is_the_best_choice_of_its_groups),
        cmocka_unit_test(pick_finds_the_best_trip_or_settles),
        cmocka_unit_test(bundle_follows_its_definition),
        cmocka_unit_test(stale_lists_and_short_cuts_give_the_same_feasible_answer_twice),
        cmocka_unit_test(damaged_solutions_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
