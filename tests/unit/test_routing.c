/* The tuned route, offer and mtsp models against Held-Karp, and against themselves where that is
 * too slow. MTSP_TRIALS=50 in the environment makes fifty times as many cases. */
#include "tests/support/unit.h"

#include "solvers/models.h"
#include "solvers/real_solver.h"
#include "tests/support/terrain.h"

static Answer solve_within(const Instance *instance, const Request *request, Duration time) {
    Solver solver = real_solver_new(FAMILY_TUNED, SOLVER_CLOCK_WORK);
    Answer answer = solver.solve(solver.state, instance, request, &(Budget){.time = time});
    real_solver_free(&solver);
    return answer;
}

static double solve(const Instance *instance, const Request *request) {
    Answer answer = solve_within(instance, request, 60 * SECOND);
    assert_string_equal(answer.failure != NULL ? answer.failure : "", "");
    assert_int_equal(answer.status, ANSWER_OPTIMAL);
    double objective = answer_best(&answer)->objective;
    assert_true(answer.bound >= objective * (1 - 1e-9));
    answer_free(&answer);
    return objective;
}

static void assert_same_optimum(double actual, double expected, int seed) {
    if (!(fabs(actual - expected) <= 1e-10 * expected)) {
        fail_msg("case %d: %.17g, not %.17g", seed, actual, expected);
    }
}

/* Leaves some cities out of a route or an offer, bars others, and gives a poor hint or none. */
static Request random_request(const Instance *instance, Model model, Random *random) {
    Request request = terrain_request(instance, model);
    if (model == MODEL_MTSP) {
        return request;
    }
    for (int c = 1; c < instance->n; c++) {
        if (random_below(random, 2) == 0 && instance->n % 2 == 0) {
            ints_push(&request.hint, instance->n - c);
        }
        if (instance->cities[c].is_start) {
            continue;
        }
        if (random_below(random, 8) == 0 && request.cities.count > request.barred.count + 1) {
            ints_remove(&request.cities, c);
        } else if (model == MODEL_OFFER && random_below(random, 3) == 0 &&
                   request.cities.count > request.barred.count + 1) {
            ints_push(&request.barred, c);
        }
    }
    return request;
}

static void free_case(Instance *instance, Request *request) {
    ints_free(&request->cities);
    ints_free(&request->starts);
    ints_free(&request->barred);
    ints_free(&request->hint);
    instance_free(instance);
}

/* The seeds go through every terrain with every rule for starts and ends. */
static Instance *random_instance(int seed, int n, int m, Random *random) {
    Instance *instance = terrain_instance((Terrain)(seed % TERRAIN_COUNT), n, m, random);
    int rules = seed / TERRAIN_COUNT;
    terrain_set_rules(instance, (StartRule)(rules % 2), (EndRule)(rules / 2 % 2), random);
    return instance;
}

static void agree_with_held_karp(Model model) {
    for (int seed = 0; seed < unit_cases(1500); seed++) {
        Random random = {(uint64_t)seed};
        int n = 2 + random_below(&random, 13);
        int m = seed % 7 == 0 ? n - 1 : 1 + random_below(&random, seed % 2 ? n - 1 : n / 3 + 1);
        Instance *instance = random_instance(seed, n + (model == MODEL_OFFER && n == 2),
                                             model == MODEL_MTSP ? m : 1, &random);
        Request request = random_request(instance, model, &random);
        assert_same_optimum(solve(instance, &request), terrain_optimum(instance, &request), seed);
        free_case(instance, &request);
    }
}

static void route_agrees_with_held_karp(void **state) {
    (void)state;
    agree_with_held_karp(MODEL_ROUTE);
}

static void offer_agrees_with_held_karp(void **state) {
    (void)state;
    agree_with_held_karp(MODEL_OFFER);
}

static void mtsp_agrees_with_held_karp(void **state) {
    (void)state;
    agree_with_held_karp(MODEL_MTSP);
}

static Instance *random_middling_instance(int seed, int m, Random *random) {
    return random_instance(seed, 25 + random_below(random, 25), m, random);
}

/* The same problem as a matrix, with its cities shuffled and, if routes are closed, every road
 * reversed. It claims to be asymmetric, so that a symmetric instance meets the other model too. */
static Instance *disguise(const Instance *instance, Random *random) {
    int n = instance->n;
    int *city = NEW_ARRAY(int, n);
    for (int c = 1; c < n; c++) {
        int other = 1 + random_below(random, c);
        city[c] = city[other];
        city[other] = c;
    }
    Instance *copy = instance_new("disguise", n, instance->m);
    copy->metric = METRIC_EXPLICIT;
    copy->symmetric = false;
    copy->starts = instance->starts;
    copy->ends = instance->ends;
    copy->stay = instance->stay;
    copy->matrix = NEW_ARRAY(double, (size_t)n *(size_t)n);
    bool reverse = instance->starts == STARTS_DEPOT && instance->ends == ENDS_DEPOT;
    for (int a = 0; a < n; a++) {
        copy->cities[a].first_owner = instance->cities[city[a]].first_owner;
        copy->cities[a].is_start = instance->cities[city[a]].is_start;
        copy->cities[a].head_start = instance->cities[city[a]].head_start;
        for (int b = 0; b < n; b++) {
            copy->matrix[reverse ? b * n + a : a * n + b] =
                instance_distance(instance, city[a], city[b]);
        }
    }
    free(city);
    return copy;
}

static void optimum_survives_a_disguise(void **state) {
    (void)state;
    for (int seed = 0; seed < unit_cases(180); seed++) {
        Random random = {(uint64_t)seed};
        Model model = seed % 7 > 1 ? MODEL_MTSP : MODEL_OFFER;
        int m = model == MODEL_MTSP ? 1 + random_below(&random, 5) : 1;
        Instance *instance = random_middling_instance(seed, m, &random);
        Instance *copy = disguise(instance, &random);
        Request request = terrain_request(instance, model);
        Request disguised = terrain_request(copy, model);
        assert_same_optimum(solve(copy, &disguised), solve(instance, &request), seed);
        free_case(copy, &disguised);
        free_case(instance, &request);
    }
}

static void offer_is_the_best_of_its_routes(void **state) {
    (void)state;
    for (int seed = 0; seed < unit_cases(60); seed++) {
        Random random = {(uint64_t)seed};
        Instance *instance = random_middling_instance(seed, 1, &random);
        Request offer = random_request(instance, MODEL_OFFER, &random);
        Request route = {.model = MODEL_ROUTE, .starts = offer.starts};
        double best = INFINITY;
        for (int i = 0; i < offer.cities.count; i++) {
            if (ints_find(&offer.barred, offer.cities.items[i]) < 0) {
                ints_assign(&route.cities, &offer.cities);
                ints_remove(&route.cities, offer.cities.items[i]);
                best = fmin(best, solve(instance, &route));
            }
        }
        assert_same_optimum(solve(instance, &offer), best, seed);
        ints_free(&route.cities);
        free_case(instance, &offer);
    }
}

static void assert_is_the_start_of(const Answer *cut, const Answer *whole, Duration limit) {
    int count = 0;
    for (; count < whole->incumbents.count && whole->incumbents.items[count].found_at <= limit;
         count++) {
        assert_true(count < cut->incumbents.count);
        const Incumbent *found = &cut->incumbents.items[count];
        assert_int_equal(found->found_at, whole->incumbents.items[count].found_at);
        assert_true(ints_equal(&found->solution, &whole->incumbents.items[count].solution));
    }
    assert_int_equal(cut->incumbents.count, count);
}

static void a_limit_only_stops_the_search_and_leaves_a_valid_bound(void **state) {
    (void)state;
    int bounds_below_a_worse_plan = 0;
    for (int seed = 0; seed < unit_cases(60); seed++) {
        Random random = {(uint64_t)seed};
        Instance *instance = random_instance(seed, 70, seed % 4 ? 3 : 1, &random);
        Request request = terrain_request(instance, seed % 4 ? MODEL_MTSP : MODEL_OFFER);
        Answer whole = solve_within(instance, &request, 60 * SECOND);
        assert_int_equal(whole.status, ANSWER_OPTIMAL);
        const Incumbent *best = answer_best(&whole);
        const Duration limits[] = {0, whole.duration / 3, best->found_at - 1, whole.duration - 1};
        for (int i = 0; i < COUNT_OF(limits); i++) {
            Answer cut = solve_within(instance, &request, limits[i]);
            assert_int_equal(cut.status, ANSWER_LIMIT);
            assert_is_the_start_of(&cut, &whole, limits[i]);
            assert_true(cut.bound <= best->objective);
            bounds_below_a_worse_plan += limits[i] < best->found_at && cut.bound > 0;
            answer_free(&cut);
        }
        answer_free(&whole);
        free_case(instance, &request);
    }
    assert_true(bounds_below_a_worse_plan > 0);
}

static void proves_large_lines_and_grids(void **state) {
    (void)state;
    Random random = {1};
    Instance *line = terrain_instance(TERRAIN_LINE, 150, 1, &random);
    Request request = terrain_request(line, MODEL_ROUTE);
    double span = 0;
    for (int pair = 0; pair < 150 * 150; pair++) {
        span = fmax(span, instance_distance(line, pair / 150, pair % 150));
    }
    assert_same_optimum(solve(line, &request), 2 * span, 0);
    free_case(line, &request);

    /* A tour through an odd number of a grid's points needs one diagonal. */
    for (int side = 10; side <= 11; side++) {
        Instance *grid = terrain_instance(TERRAIN_GRID, side * side, 1, &random);
        request = terrain_request(grid, MODEL_ROUTE);
        assert_same_optimum(solve(grid, &request), grid->n + side % 2 * (sqrt(2) - 1), side);
        request.model = MODEL_OFFER;
        assert_same_optimum(solve(grid, &request), grid->n - 1 + (1 - side % 2) * (sqrt(2) - 1),
                            side);
        free_case(grid, &request);
    }
}

static void the_largest_instance_stops_soon_after_its_limit(void **state) {
    (void)state;
    Random random = {1};
    Instance *instance =
        terrain_instance(TERRAIN_UNIFORM, MAX_CITIES, MAX_PLANNED_SALESMEN, &random);
    Request request = terrain_request(instance, MODEL_MTSP);
    Answer answer = solve_within(instance, &request, 20 * MILLISECOND);
    assert_int_equal(answer.status, ANSWER_LIMIT);
    assert_non_null(answer_best(&answer));
    assert_true(answer.duration < 21 * MILLISECOND);
    answer_free(&answer);
    free_case(instance, &request);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(route_agrees_with_held_karp),
        cmocka_unit_test(offer_agrees_with_held_karp),
        cmocka_unit_test(mtsp_agrees_with_held_karp),
        cmocka_unit_test(optimum_survives_a_disguise),
        cmocka_unit_test(offer_is_the_best_of_its_routes),
        cmocka_unit_test(a_limit_only_stops_the_search_and_leaves_a_valid_bound),
        cmocka_unit_test(proves_large_lines_and_grids),
        cmocka_unit_test(the_largest_instance_stops_soon_after_its_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
