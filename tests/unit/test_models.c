/* Every model against exhaustive search, on every kind of awkward instance.
 *
 * A tuned model's local search usually finds the optimum by itself, which would hide a wrong proof.
 * So each of its MILPs is also run alone. MTSP_TRIALS multiplies the number of instances, and
 * an argument such as "paper_*" chooses among the tests. */
#include <stdio.h>

#include "solvers/models.h"
#include "solvers/problem/generate.h"
#include "solvers/tuned/annealing/anneal.h"
#include "solvers/tuned/annealing/bounds.h"
#include "solvers/tuned/bids/methods.h"
#include "solvers/tuned/cluster/colouring.h"
#include "solvers/tuned/sized/problem.h"
#include "tests/support/questions.h"
#include "tests/support/unit.h"

typedef struct {
    SearchFunction *solve;
    Kind kind;
    int most_cities;
    int rounds; /* through all the terrains */
} Trial;

static Answer answer_within(const Question *question, SearchFunction *solve, Duration time) {
    const Budget budget = {.time = time};
    return search_run(solve, question->instance, &question->request, &budget, SOLVER_CLOCK_WORK);
}

static void check_at_most(const char *what, double value, double most, int seed) {
    if (!(value <= most)) {
        fail_msg("seed %d: the %s is %.17g, above %.17g", seed, what, value, most);
    }
}

static void check_answer(const Question *question, SearchFunction *solve, Optimum optimum,
                         int seed) {
    Answer answer = answer_within(question, solve, 60 * SECOND);
    if (answer.status != ANSWER_OPTIMAL) {
        fail_msg("seed %d: %s %s", seed, answer_status_names[answer.status],
                 answer.failure != NULL ? answer.failure : "");
    }
    /* Prices of both signs may cancel, so their errors are relative to the largest gain. */
    double scale = fabs(optimum.objective);
    for (int b = 0; b < question->request.bid_count; b++) {
        scale = fmax(scale, -question->request.bids[b].price);
    }
    const Incumbent *best = answer_best(&answer);
    double rounding = 1e-14 * scale;
    check_at_most("error", fabs(best->objective - optimum.objective), 1e-9 * scale + rounding,
                  seed);
    check_at_most("total", best->total, optimum.total + 1e-9 * fmax(scale, optimum.total), seed);
    check_at_most("bound", answer.bound, optimum.objective + rounding, seed);
    check_at_most("gap", best->objective - answer.bound, 1e-6 * scale, seed);
    if (seed % 4 == 0) {
        Answer cut_short = answer_within(question, solve, answer.duration * (4 + seed % 7) / 11);
        check_at_most("early bound", cut_short.bound, optimum.objective + rounding, seed);
        answer_free(&cut_short);
    }
    answer_free(&answer);
}

static int seed_count(int rounds) {
    return unit_cases(TERRAIN_COUNT * rounds);
}

/* The first rounds have m = 1 and m = n - 1. Most of the questions are fleets'. */
static void run_trial(Trial trial) {
    for (int seed = 0; seed < seed_count(trial.rounds); seed++) {
        Random random = {(uint64_t)seed};
        int round = seed / TERRAIN_COUNT;
        int cities =
            trial.most_cities - random_below(&random, round % 3 == 1 ? trial.most_cities : 3);
        int most_groups = round % 2 == 0 && cities > 4 ? 4 : cities;
        int m = round == 0 ? 1 : round == 1 ? cities : 1 + random_below(&random, most_groups);
        trial.kind.fleet = random_below(&random, 5) < 3;
        Question question =
            question_of_kind(trial.kind, (Terrain)(seed % TERRAIN_COUNT), cities + 1, m, &random);
        check_answer(&question, trial.solve, question_solve(&question), seed);
        question_free(&question);
    }
}

static const Kind route = {.model = MODEL_ROUTE};
static const Kind offer = {.model = MODEL_OFFER};
static const Kind mtsp = {.model = MODEL_MTSP};
static const Kind mtsp_s = {MODEL_MTSP_S, .sized = true};
static const Kind longest = {MODEL_MTSP, .objective = OBJECTIVE_LONGEST};
static const Kind longest_s = {MODEL_MTSP_S, .sized = true, .objective = OBJECTIVE_LONGEST};
static const Kind cluster = {.model = MODEL_CLUSTER};
static const Kind cluster_s = {MODEL_CLUSTER, .sized = true};
static const Kind allocate = {.model = MODEL_ALLOCATE};
static const Kind assign = {.model = MODEL_ASSIGN};

static void paper_route_is_exact(void **state) {
    (void)state;
    run_trial((Trial){paper_routes, route, 7, 8});
}

static void paper_offer_is_exact(void **state) {
    (void)state;
    run_trial((Trial){paper_routes, offer, 7, 8});
}

static void paper_mtsp_is_exact(void **state) {
    (void)state;
    run_trial((Trial){paper_routes, mtsp, 7, 10});
}

static void paper_mtsp_s_is_exact(void **state) {
    (void)state;
    run_trial((Trial){paper_routes, mtsp_s, 6, 6});
}

static void paper_longest_is_exact(void **state) {
    (void)state;
    run_trial((Trial){paper_routes, longest, 5, 10});
    run_trial((Trial){paper_routes, longest_s, 5, 10});
}

static void paper_cluster_is_exact(void **state) {
    (void)state;
    run_trial((Trial){paper_cluster, cluster, 6, 8});
    run_trial((Trial){paper_cluster, cluster_s, 6, 8});
}

static void insertion_is_cheapest(void **state) {
    (void)state;
    run_trial((Trial){cheapest_insertion, {.model = MODEL_INSERT}, 9, 30});
}

/* Here the diameters differ by less than GLPK's tolerance on a binary. */
static void paper_cluster_tells_near_ties_apart(void **state) {
    (void)state;
    for (int seed = 0; seed < 80; seed++) {
        Random random = {(uint64_t)seed};
        Question question = question_of_kind(seed % 2 ? cluster_s : cluster, TERRAIN_NEARLY_EQUAL,
                                             7, 2 + seed % 3, &random);
        check_answer(&question, paper_cluster, question_solve(&question), seed);
        question_free(&question);
    }
}

static void allocate_and_assign_are_exact(void **state) {
    (void)state;
    run_trial((Trial){paper_allocate, allocate, 6, 60});
    run_trial((Trial){paper_allocate, assign, 6, 30});
}

static void columns_alone(Search *search, const Instance *instance, const Request *request) {
    Options options = options_new(search, instance, request);
    options_solve_by_columns(&options);
}

static void tuned_allocate_and_assign_are_exact(void **state) {
    (void)state;
    run_trial((Trial){tuned_allocate, allocate, 6, 60});
    run_trial((Trial){tuned_allocate, assign, 6, 30});
    run_trial((Trial){columns_alone, allocate, 6, 60});
    run_trial((Trial){columns_alone, assign, 6, 30});
}

static void tuned_cluster_is_exact(void **state) {
    (void)state;
    run_trial((Trial){tuned_cluster, cluster, 11, 14});
    run_trial((Trial){tuned_cluster, cluster_s, 11, 14});
}

/* Too large for a proof. Own starts lie among the orders, so they can only save driving. */
static void tuned_mtsp_s_anneals_with_own_starts(void **state) {
    (void)state;
    Instance *instance = generate_instance(GENERATOR_UNIFORM, 301, 10, 0);
    const int sizes[] = {30, 30, 30, 30, 30, 30, 30, 30, 30, 30};
    double totals[2];
    for (int own = 0; own <= 1; own++) {
        instance_set_starts(instance, own ? STARTS_OWN : STARTS_DEPOT);
        Question question = {instance, terrain_request(instance, MODEL_MTSP)};
        question.request.model = MODEL_MTSP_S;
        question.request.sizes = sizes;
        Answer answer = answer_within(&question, tuned_mtsp_s, 50 * MILLISECOND);
        totals[own] = answer_best(&answer)->objective;
        answer_free(&answer);
        request_free_routes(&question.request);
        ints_free(&question.request.barred);
    }
    check_at_most("total with own starts", totals[1], totals[0], 0);
    instance_free(instance);
}

static void tuned_mtsp_s_is_exact(void **state) {
    (void)state;
    run_trial((Trial){tuned_mtsp_s, mtsp_s, 11, 14});
}

/* Runs one MILP from the nearest-neighbour plan, again while the plan is far below its ceiling. */
static void prove_alone(Sites sites, void (*prove)(Sized *)) {
    sites_report_first_plan(&sites);
    if (sites.orders < 2) {
        return;
    }
    anneal_first_routes(&sites);
    sites_tabulate(&sites, INFINITY);
    Sized sized = sized_new(&sites);
    while (!sized_is_proven(&sized)) {
        sized.ceiling = 1.25 * search_best(sized.search);
        prove(&sized);
        sized_drop_provers(&sized);
        assert_true(sized_is_proven(&sized));
        sized.bound = sized.ceiling > 4 * search_best(sized.search) ? 0 : sized.bound;
    }
    sized_concede(&sized);
}

static void prove_by_edges(Sized *sized) {
    sized_edges_advance(sized, 1e5);
    sized_edges_advance(sized, 1e11);
}

/* The small efforts make it aim below the best plan, as it does when the routes are too many. */
static void prove_by_partition(Sized *sized) {
    for (int round = 0; round < 12 && !sized_is_proven(sized); round++) {
        sized_partition_advance(sized, 1e4 * pow(4, round));
    }
}

static void edges_alone(Search *search, const Instance *instance, const Request *request) {
    prove_alone(sites_new(search, instance, request), prove_by_edges);
}

static void partition_alone(Search *search, const Instance *instance, const Request *request) {
    prove_alone(sites_new(search, instance, request), prove_by_partition);
}

static void bounds_alone(Search *search, const Instance *instance, const Request *request) {
    Sites sites = sites_new(search, instance, request);
    double optimum = question_optimum(&(Question){(Instance *)instance, *request});
    if (sites.orders >= 2) {
        sites_find_near(&sites);
        assert_true(nearest_total_bound(&sites) <= optimum * (1 + 1e-12));
        assert_true(farthest_total_bound(&sites) <= optimum * (1 + 1e-12));
    }
    prove_alone(sites, prove_by_partition);
}

static void first_bounds_are_valid(void **state) {
    (void)state;
    run_trial((Trial){bounds_alone, mtsp_s, 7, 20});
}

static void edge_model_is_exact(void **state) {
    (void)state;
    run_trial((Trial){edges_alone, mtsp_s, 8, 14});
}

static void set_partitioning_is_exact(void **state) {
    (void)state;
    run_trial((Trial){partition_alone, mtsp_s, 13, 12});
}

/* Asks for a colouring just below the best diameter until there is none. */
static void colour_alone(Search *search, const Instance *instance, const Request *request,
                         bool by_cover) {
    Points points = points_new(search, instance, request);
    SizeClasses sizes = request->sizes != NULL
                            ? size_classes_new(search, request->sizes, request->groups)
                            : (SizeClasses){0};
    int *all = SEARCH_ARRAY(search, int, points.count);
    int *group_of = SEARCH_ARRAY(search, int, points.count);
    for (int p = 0; p < points.count; p++) {
        all[p] = p;
    }
    for (MilpOutcome outcome = MILP_SOLVED; outcome == MILP_SOLVED && search_best(search) > 0;) {
        Conflicts graph =
            conflicts_new(&points, all, points.count, nextafter(search_best(search), 0));
        Colouring colouring = {&graph, request->groups, sizes.count > 0 ? &sizes : NULL,
                               1e11,   group_of,        request->sizes};
        if (by_cover) {
            assert_true(colour_by_cover(&colouring, &outcome));
        } else {
            outcome = colour_by_assignment(&colouring);
        }
        assert_true(outcome == MILP_EXHAUSTED || points_report(&points, group_of));
    }
}

static void cover_alone(Search *search, const Instance *instance, const Request *request) {
    colour_alone(search, instance, request, true);
}

static void assignment_alone(Search *search, const Instance *instance, const Request *request) {
    colour_alone(search, instance, request, false);
}

static void both_colourings_are_exact(void **state) {
    (void)state;
    for (int sized = 0; sized <= 1; sized++) {
        run_trial((Trial){cover_alone, sized ? cluster_s : cluster, 11, 8});
        run_trial((Trial){assignment_alone, sized ? cluster_s : cluster, 9, 8});
    }
}

/* Beyond exhaustive search, where graphs are reduced and pools are cut, the methods check each
 * other. */
static void compare(SearchFunction *solve, SearchFunction *peer, Kind kind, int n) {
    static const Terrain terrains[] = {TERRAIN_UNIFORM, TERRAIN_GRID, TERRAIN_MATRIX};
    for (int seed = 0; seed < seed_count(1) / 2; seed++) {
        Random random = {(uint64_t)seed};
        kind.fleet = seed % 2 == 1;
        Question question = question_of_kind(kind, terrains[seed % COUNT_OF(terrains)], n,
                                             4 + random_below(&random, 4), &random);
        Answer expected = answer_within(&question, peer, 60 * SECOND);
        assert_int_equal(expected.status, ANSWER_OPTIMAL);
        const Incumbent *best = answer_best(&expected);
        check_answer(&question, solve, (Optimum){best->objective, best->total}, seed);
        answer_free(&expected);
        question_free(&question);
    }
}

static void methods_agree_on_larger_instances(void **state) {
    (void)state;
    compare(tuned_cluster, cover_alone, cluster, 25);
    compare(tuned_cluster, cover_alone, cluster_s, 21);
    compare(tuned_mtsp_s, partition_alone, mtsp_s, 21);
}

static int free_glpk(void **state) {
    (void)state;
    glp_free_env();
    return 0;
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(paper_route_is_exact),
        cmocka_unit_test(paper_offer_is_exact),
        cmocka_unit_test(paper_mtsp_is_exact),
        cmocka_unit_test(paper_mtsp_s_is_exact),
        cmocka_unit_test(paper_longest_is_exact),
        cmocka_unit_test(paper_cluster_is_exact),
        cmocka_unit_test(insertion_is_cheapest),
        cmocka_unit_test(paper_cluster_tells_near_ties_apart),
        cmocka_unit_test(allocate_and_assign_are_exact),
        cmocka_unit_test(tuned_allocate_and_assign_are_exact),
        cmocka_unit_test(tuned_cluster_is_exact),
        cmocka_unit_test(tuned_mtsp_s_is_exact),
        cmocka_unit_test(tuned_mtsp_s_anneals_with_own_starts),
        cmocka_unit_test(first_bounds_are_valid),
        cmocka_unit_test(edge_model_is_exact),
        cmocka_unit_test(set_partitioning_is_exact),
        cmocka_unit_test(both_colourings_are_exact),
        cmocka_unit_test(methods_agree_on_larger_instances),
    };
    cmocka_set_test_filter(argc > 1 ? argv[1] : "*");
    return cmocka_run_group_tests(tests, NULL, free_glpk);
}
