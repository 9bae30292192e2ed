/* The tuned solver for the longest route: its proofs against brute force, and its search against
 * its proofs. MTSP_TRIALS=50 in the environment makes fifty times as many cases. */
#include "tests/support/unit.h"

#include <string.h>

#include "solvers/models.h"
#include "tests/support/terrain.h"

enum { MOST_ROUTES = 16, MOST_TRIED = 7 };
/* Efforts at which a case of 14 orders is mostly searched, and always proven. */
#define SEARCHING 1.0
#define PROVING 1e3

typedef struct {
    Instance *instance;
    Request request;
    int sizes[MAX_SALESMEN];
} Case;

typedef struct {
    Terrain terrain;
    bool own_starts, open_ends, sized, delays;
} Shape;

/* Any 16 * TERRAIN_COUNT seeds in a row give every combination. */
static Shape rules_for(int seed) {
    return (Shape){(Terrain)(seed % TERRAIN_COUNT), seed & 1, seed & 2, seed & 4, seed & 8};
}

static void ask_about(Case *c, Instance *instance, Shape rules, Random *random) {
    *c = (Case){.instance = instance, .request = terrain_request(instance, MODEL_MTSP)};
    c->request.objective = OBJECTIVE_LONGEST;
    c->request.effort = 1;
    instance_set_starts(instance, rules.own_starts ? STARTS_OWN : STARTS_DEPOT);
    instance->ends = rules.open_ends ? ENDS_ANYWHERE : ENDS_DEPOT;
    double scale = rules.delays ? instance_distance(instance, 0, 1) : 0;
    instance->stay = scale * random_unit(random) / 2;
    c->request.starts.count = 0;
    for (int city = 1; city < instance->n; city++) {
        c->sizes[city <= instance->m ? city - 1 : random_below(random, instance->m)]++;
        if (instance->cities[city].is_start) {
            instance->cities[city].head_start = 2 * scale * random_unit(random);
            ints_push(&c->request.starts, city);
        }
    }
    if (rules.sized) {
        c->request.model = MODEL_MTSP_S;
        c->request.sizes = c->sizes;
    }
}

static void make_case(Case *c, Shape rules, int orders, int m, Random *random) {
    int n = 1 + orders + (rules.own_starts ? m : 0);
    ask_about(c, terrain_instance(rules.terrain, n, m, random), rules, random);
}

static void free_case(Case *c) {
    ints_free(&c->request.cities);
    ints_free(&c->request.starts);
    ints_free(&c->request.hint);
    instance_free(c->instance);
}

static Answer solve_within(Case *c, double effort, Duration time) {
    c->request.effort = effort;
    Answer answer = search_run(tuned_longest, c->instance, &c->request, &(Budget){.time = time},
                               SOLVER_CLOCK_WORK);
    assert_string_equal(answer.failure != NULL ? answer.failure : "", "");
    return answer;
}

static Lengths lengths_in(const Answer *answer) {
    return (Lengths){answer_best(answer)->total, answer_best(answer)->objective};
}

static Lengths prove(Case *c, double effort) {
    Answer answer = solve_within(c, effort, 60 * SECOND);
    assert_int_equal(answer.status, ANSWER_OPTIMAL);
    Lengths lengths = lengths_in(&answer);
    answer_free(&answer);
    return lengths;
}

static bool is_same(double a, double b) {
    return fabs(a - b) <= 2e-9 * b;
}

/* Every plan, made by putting each order in turn at every place. */
typedef struct {
    const Case *c;
    int routes[MOST_ROUTES][MOST_TRIED + 1];
    int count[MOST_ROUTES];
    double cap; /* only plans within it count towards the least total */
    Lengths least;
} BruteForce;

static void judge(BruteForce *b) {
    Lengths lengths = {0};
    for (int r = 0; r < b->c->instance->m; r++) {
        if (b->count[r] == 0 || (b->c->request.sizes != NULL && b->count[r] != b->c->sizes[r])) {
            return;
        }
        double length = route_length(b->c->instance, b->routes[r], b->count[r]);
        lengths = (Lengths){lengths.total + length, fmax(lengths.longest, length)};
    }
    b->least.longest = fmin(b->least.longest, lengths.longest);
    b->least.total = fmin(b->least.total, lengths.longest <= b->cap ? lengths.total : INFINITY);
}

static void place_from(BruteForce *b, int city) { // NOLINT(misc-no-recursion)
    if (city == b->c->instance->n) {
        judge(b);
        return;
    }
    for (int r = 0; r < b->c->instance->m; r++) {
        int *route = b->routes[r];
        for (int at = b->c->request.starts.count > 0; at <= b->count[r]; at++) {
            size_t moved = sizeof *route * (size_t)(b->count[r]++ - at);
            memmove(route + at + 1, route + at, moved);
            route[at] = city;
            place_from(b, city + 1);
            memmove(route + at, route + at + 1, moved);
            b->count[r]--;
        }
    }
}

static Lengths brute_force(const Case *c, double cap) {
    BruteForce b = {.c = c, .cap = cap, .least = {INFINITY, INFINITY}};
    for (int r = 0; r < c->request.starts.count; r++) {
        b.routes[r][b.count[r]++] = c->request.starts.items[r];
    }
    place_from(&b, 1 + c->request.starts.count);
    return b.least;
}

static void small_cases_agree_with_brute_force(void **state) {
    (void)state;
    for (int seed = 0; seed < unit_cases(3 * 16 * TERRAIN_COUNT); seed++) {
        Random random = {(uint64_t)seed};
        Shape rules = rules_for(seed);
        int m = 1 + random_below(&random, 4);
        int fewest = rules.own_starts ? 0 : m;
        Case c;
        make_case(&c, rules, fewest + random_below(&random, MOST_TRIED - (m > 2) - fewest + 1), m,
                  &random);
        Lengths ours = prove(&c, 1);
        Lengths least = brute_force(&c, ours.longest * (1 + 1e-12));
        if (!is_same(ours.longest, least.longest) || !is_same(ours.total, least.total)) {
            fail_msg("case %d: %.17g and %.17g, not %.17g and %.17g", seed, ours.longest,
                     ours.total, least.longest, least.total);
        }
        free_case(&c);
    }
}

static void twelve_cities_are_proven_at_any_effort(void **state) {
    (void)state;
    for (int m = 1; m <= 12; m++) {
        Random random = {(uint64_t)m};
        Case c;
        make_case(&c, (Shape){.terrain = TERRAIN_MATRIX}, 12, m, &random);
        assert_near(prove(&c, 1e-6).total, prove(&c, 1).total, 1e-9);
        free_case(&c);
    }
}

static void the_worked_example_has_its_optima(void **state) {
    (void)state;
    const double points[][2] = {{0, 0}, {50, 200}, {100, 50}, {50, 150}, {0, 200}, {200, 150}};
    const double optima[] = {503.22, 391.42, 141.42};
    for (int i = 0; i < COUNT_OF(optima); i++) {
        Instance *instance = instance_new("example", COUNT_OF(points), 2);
        for (int city = 0; city < instance->n; city++) {
            instance->cities[city].x = points[city][0];
            instance->cities[city].y = points[city][1];
        }
        Case c;
        ask_about(&c, instance, (Shape){.own_starts = i > 0, .open_ends = i > 1}, &(Random){0});
        assert_near(prove(&c, 1).longest, optima[i], 0.005);
        free_case(&c);
    }
}

/* Only on a map is the search held to a standard: an arbitrary matrix gives it nothing to go by. */
static void the_search_nears_the_optimum_and_its_bound_is_a_bound(void **state) {
    (void)state;
    int searched_maps = 0;
    double excess = 0;
    for (int seed = 0; seed < unit_cases(32 * TERRAIN_COUNT); seed++) {
        Random random = {(uint64_t)seed};
        Case c;
        make_case(&c, rules_for(seed), 14, 3 + random_below(&random, 3), &random);
        double least = prove(&c, PROVING).longest;
        Answer answer = solve_within(&c, SEARCHING, 60 * SECOND);
        double found = lengths_in(&answer).longest;
        if (answer.bound > least * (1 + 2e-9) || found * (1 + 2e-9) < least) {
            fail_msg("case %d: %.17g is not between %.17g and %.17g", seed, least, answer.bound,
                     found);
        }
        if (answer.status == ANSWER_SETTLED && rules_for(seed).terrain < TERRAIN_MATRIX) {
            searched_maps++;
            excess += found / least - 1;
        }
        answer_free(&answer);
        free_case(&c);
    }
    assert_true(searched_maps > 2 * TERRAIN_COUNT);
    assert_true(excess / searched_maps < 0.003);
}

/* An equal share of the least total is the bound here, and far above the farthest city's. */
static void the_bound_comes_from_the_least_total(void **state) {
    (void)state;
    Random random = {1};
    Case c;
    make_case(&c, (Shape){0}, 60, 2, &random);
    Answer longest = solve_within(&c, 1, 60 * SECOND);
    c.request.objective = OBJECTIVE_TOTAL;
    Answer total = search_run(tuned_routes, c.instance, &c.request, &(Budget){.time = SECOND},
                              SOLVER_CLOCK_WORK);
    double share = answer_best(&total)->objective / 2;
    assert_true(longest.bound <= share && longest.bound > 0.97 * share);
    answer_free(&longest);
    answer_free(&total);
    free_case(&c);
}

static void assert_prefix(const Answer *part, const Answer *whole, Duration time) {
    int count = 0;
    while (count < whole->incumbents.count && whole->incumbents.items[count].found_at <= time) {
        count++;
    }
    assert_int_equal(part->incumbents.count, count);
    for (int i = 0; i < count; i++) {
        assert_int_equal(part->incumbents.items[i].found_at, whole->incumbents.items[i].found_at);
        assert_true(
            ints_equal(&part->incumbents.items[i].solution, &whole->incumbents.items[i].solution));
    }
    assert_int_equal(part->status, time < whole->duration ? ANSWER_LIMIT : whole->status);
    assert_true(part->bound <= whole->bound);
}

static void a_budget_only_stops_the_search(void **state) {
    (void)state;
    for (int seed = 0; seed < unit_cases(16); seed++) {
        Random random = {(uint64_t)seed};
        Case c;
        make_case(&c, rules_for(seed), 60, 2 + random_below(&random, 6), &random);
        Answer whole = solve_within(&c, 0.05, 60 * SECOND);
        assert_int_not_equal(whole.status, ANSWER_LIMIT);
        for (Duration time = whole.duration; time > 10 * MICROSECOND; time /= 5) {
            Answer part = solve_within(&c, 0.05, time);
            assert_prefix(&part, &whole, time);
            answer_free(&part);
        }
        answer_free(&whole);
        free_case(&c);
    }
}

static void it_never_ends_worse_than_its_hint(void **state) {
    (void)state;
    for (int seed = 0; seed < unit_cases(16); seed++) {
        Random random = {(uint64_t)seed};
        Case c;
        make_case(&c, rules_for(seed), 50, 4, &random);
        Answer good = solve_within(&c, 0.1, 60 * SECOND);
        c.request.hint = ints_copy(&answer_best(&good)->solution);
        Answer hasty = solve_within(&c, 1e-9, 60 * SECOND);
        assert_false(lengths_better(OBJECTIVE_LONGEST, lengths_in(&good), lengths_in(&hasty)));
        answer_free(&good);
        answer_free(&hasty);
        free_case(&c);
    }
}

/* One far city decides the longest route. The rest lie on a circle through the depot, so that one
 * route round it, but for the depot's neighbour, is the least total. */
static void it_stops_at_the_bound_with_the_other_routes_shortened(void **state) {
    (void)state;
    enum { CORNERS = 60, STRIDE = 7, FAR = 1000 };
    Instance *instance = instance_new("circle", CORNERS + 1, 2);
    for (int city = 0; city < CORNERS; city++) {
        instance->cities[city].x = cos(2 * M_PI * STRIDE * city / CORNERS) - 1;
        instance->cities[city].y = sin(2 * M_PI * STRIDE * city / CORNERS);
    }
    instance->cities[CORNERS].x = FAR;
    Case c;
    ask_about(&c, instance, (Shape){0}, &(Random){0});
    Answer answer = solve_within(&c, 1e6, SECOND);
    assert_int_equal(answer.status, ANSWER_OPTIMAL);
    assert_near(answer.bound, 2 * FAR, 1e-6);
    assert_near(answer_best(&answer)->total, 2 * FAR + 2 * CORNERS * sin(M_PI / CORNERS), 1e-6);
    answer_free(&answer);
    free_case(&c);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_cases_agree_with_brute_force),
        cmocka_unit_test(twelve_cities_are_proven_at_any_effort),
        cmocka_unit_test(the_worked_example_has_its_optima),
        cmocka_unit_test(the_search_nears_the_optimum_and_its_bound_is_a_bound),
        cmocka_unit_test(the_bound_comes_from_the_least_total),
        cmocka_unit_test(a_budget_only_stops_the_search),
        cmocka_unit_test(it_never_ends_worse_than_its_hint),
        cmocka_unit_test(it_stops_at_the_bound_with_the_other_routes_shortened),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
