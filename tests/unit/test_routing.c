/* The tuned route, offer and mtsp models against Held-Karp, and against themselves where that is
 * too slow. MTSP_ROUNDS=50 in the environment makes fifty times as many cases. */
#include "tests/support/unit.h"

#include "solvers/models.h"
#include "tests/support/terrain.h"

static int cases(int usual) {
    const char *rounds = getenv("MTSP_ROUNDS");
    return usual * (rounds != NULL ? (int)strtol(rounds, NULL, 10) : 1);
}

static Answer solve_within(const Instance *instance, const Request *request, Duration time) {
    Solver solver = live_solver_new(FAMILY_TUNED, SOLVER_CLOCK_WORK);
    Answer answer = solver.solve(solver.state, instance, request, &(Budget){.time = time});
    live_solver_free(&solver);
    return answer;
}

static double solve(const Instance *instance, const Request *request) {
    Answer answer = solve_within(instance, request, 60 * SECOND);
    assert_string_equal(answer.failure != NULL ? answer.failure : "", "");
    assert_int_equal(answer.status, ANSWER_OPTIMAL);
    double objective = answer_best(&answer)->objective;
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
    ints_free(&request->barred);
    ints_free(&request->hint);
    instance_free(instance);
}

static void agree_with_held_karp(Model model) {
    for (int seed = 0; seed < cases(1500); seed++) {
        Random random = {(uint64_t)seed};
        int n = 2 + random_below(&random, 13);
        int m = seed % 7 == 0 ? n - 1 : 1 + random_below(&random, seed % 2 ? n - 1 : n / 3 + 1);
        Instance *instance = terrain_instance((Terrain)(seed % TERRAIN_COUNT), n, m, &random);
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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(route_agrees_with_held_karp),
        cmocka_unit_test(offer_agrees_with_held_karp),
        cmocka_unit_test(mtsp_agrees_with_held_karp),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
