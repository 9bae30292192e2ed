/* The seam: a search stops at its budget without depending on it, and a fault fails one call. */
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "solvers/milp.h"
#include "solvers/models.h"
#include "solvers/paper/size.h"
#include "tests/support/questions.h"
#include "tests/support/unit.h"

typedef struct {
    SearchFunction *solve;
    Model model;
    bool sized;
    Terrain terrain;
    int n;
    int m;
} Case;

/* Each takes over a millisecond. */
static const Case cases[] = {
    {paper_routes, MODEL_ROUTE, false, TERRAIN_UNIFORM, 12, 1},
    {paper_routes, MODEL_OFFER, false, TERRAIN_UNIFORM, 12, 1},
    {paper_routes, MODEL_MTSP, false, TERRAIN_UNIFORM, 14, 2},
    {paper_routes, MODEL_MTSP_S, true, TERRAIN_UNIFORM, 8, 2},
    {paper_cluster, MODEL_CLUSTER, false, TERRAIN_UNIFORM, 14, 4},
    {tuned_routes, MODEL_MTSP, false, TERRAIN_UNIFORM, 150, 9},
    {tuned_mtsp_s, MODEL_MTSP_S, true, TERRAIN_UNIFORM, 46, 9},
    {tuned_cluster, MODEL_CLUSTER, false, TERRAIN_MATRIX, 55, 9},
    {tuned_cluster, MODEL_CLUSTER, true, TERRAIN_UNIFORM, 121, 9},
};

static Question question_for(const Case *c) {
    return question_new(c->model, c->sized, c->terrain, c->n, c->m, &(Random){7});
}

static Answer ask(SearchFunction *solve, const Question *question, Budget budget) {
    return search_run(solve, question->instance, &question->request, &budget, SOLVER_CLOCK_WORK);
}

static void assert_prefix(const Answer *part, const Answer *whole, Duration until) {
    int count = 0;
    for (; count < whole->incumbents.count && whole->incumbents.items[count].found_at <= until;
         count++) {
        assert_true(count < part->incumbents.count);
        const Incumbent *expected = &whole->incumbents.items[count];
        assert_int_equal(part->incumbents.items[count].found_at, expected->found_at);
        assert_true(ints_equal(&part->incumbents.items[count].solution, &expected->solution));
    }
    assert_int_equal(part->incumbents.count, count);
    assert_true(part->bound <= whole->bound);
}

/* The budgets lie at each of some incumbents' times, and a nanosecond before. */
static void a_short_budget_gives_a_prefix(void **state) {
    (void)state;
    int incumbents = 0;
    for (const Case *c = cases; c < cases + COUNT_OF(cases); c++) {
        Question question = question_for(c);
        Answer whole = ask(c->solve, &question, (Budget){.time = 40 * MILLISECOND});
        int count = whole.incumbents.count;
        assert_true(count >= 1);
        incumbents += count;
        const Duration last = answer_best(&whole)->found_at;
        const Duration budgets[] = {0, whole.incumbents.items[count / 2].found_at, last - 1, last};
        for (int i = 0; i < COUNT_OF(budgets); i++) {
            Answer part = ask(c->solve, &question, (Budget){.time = budgets[i]});
            assert_int_equal(part.status, part.duration > budgets[i] ? ANSWER_LIMIT : whole.status);
            assert_prefix(&part, &whole, budgets[i]);
            answer_free(&part);
        }
        answer_free(&whole);
        question_free(&question);
    }
    assert_true(incumbents >= 4 * COUNT_OF(cases));
}

static bool has_an_incumbent(void *context, Duration elapsed, double best) {
    *(Duration *)context = elapsed;
    return isfinite(best);
}

static void an_interruption_keeps_the_incumbents(void **state) {
    (void)state;
    for (const Case *c = cases; c < cases + COUNT_OF(cases); c++) {
        Question question = question_for(c);
        Duration stopped_at = 0;
        Answer part = ask(c->solve, &question, (Budget){SECOND, has_an_incumbent, &stopped_at});
        assert_int_equal(part.status, ANSWER_INTERRUPTED);
        assert_int_equal(part.duration, stopped_at);
        assert_non_null(answer_best(&part));
        Answer whole = ask(c->solve, &question, (Budget){.time = 2 * stopped_at});
        assert_prefix(&part, &whole, stopped_at - 1);
        answer_free(&part);
        answer_free(&whole);
        question_free(&question);
    }
}

static void the_cpu_clock_stops_a_search(void **state) {
    (void)state;
    Question question = question_for(&(Case){NULL, MODEL_MTSP_S, true, TERRAIN_UNIFORM, 300, 9});
    const Budget budget = {.time = 30 * MILLISECOND};
    Answer answer =
        search_run(tuned_mtsp_s, question.instance, &question.request, &budget, SOLVER_CLOCK_CPU);
    assert_int_equal(answer.status, ANSWER_LIMIT);
    assert_true(answer.duration > budget.time);
    assert_true(answer_best(&answer)->found_at <= budget.time);
    answer_free(&answer);
    question_free(&question);
}

/* A call overruns its budget by its longest step. Counted work stands in for real time here. */
static void large_models_stop_soon_after_their_budget(void **state) {
    (void)state;
    static const Case large[] = {
        {paper_routes, MODEL_MTSP, false, TERRAIN_UNIFORM, 121, 9},
        {paper_routes, MODEL_MTSP_S, true, TERRAIN_UNIFORM, 121, 9},
        {paper_cluster, MODEL_CLUSTER, true, TERRAIN_UNIFORM, 121, 9},
        {tuned_mtsp_s, MODEL_MTSP_S, true, TERRAIN_UNIFORM, 5000, 500},
        {tuned_cluster, MODEL_CLUSTER, true, TERRAIN_UNIFORM, 5000, 500},
    };
    for (const Case *c = large; c < large + COUNT_OF(large); c++) {
        Question question = question_for(c);
        Answer answer = ask(c->solve, &question, (Budget){.time = 150 * MILLISECOND});
        assert_int_equal(answer.status, ANSWER_LIMIT);
        assert_in_range(answer.duration, 150 * MILLISECOND, 600 * MILLISECOND);
        assert_true(c->n < 5000 || answer_best(&answer) != NULL);
        answer_free(&answer);
        question_free(&question);
    }
}

static void misuse_glpk(Search *search, const Instance *instance, const Request *request) {
    (void)instance;
    search_report(search, request->cities.items, request->cities.count);
    glp_set_col_kind(milp_new(search, 1)->lp, 5, GLP_BV);
}

static void exhaust_glpk(Search *search, const Instance *instance, const Request *request) {
    glp_mem_limit(1);
    paper_routes(search, instance, request);
}

static void exhaust_memory(Search *search, const Instance *instance, const Request *request) {
    (void)instance;
    (void)request;
    search_resize(search, search_alloc(search, 100, 1), SIZE_MAX / 4, 8);
}

static void report_too_few(Search *search, const Instance *instance, const Request *request) {
    (void)instance;
    search_report(search, request->cities.items, request->cities.count - 1);
}

static void report_nothing(Search *search, const Instance *instance, const Request *request) {
    (void)instance;
    (void)request;
    search_spend(search, 1);
}

static void give_no_number(Search *search, const Instance *instance, const Request *request) {
    (void)instance;
    (void)request;
    milp_add_integer(milp_new(search, 1), 1, NAN);
}

static void warn_for_ever(Search *search, const Instance *instance, const Request *request) {
    (void)search;
    (void)instance;
    (void)request;
    for (int i = 0; i < 1000000; i++) {
        glp_printf("Warning: numerical instability (dual simplex, phase II)\n");
    }
}

static void a_fault_fails_one_call(void **state) {
    (void)state;
    static const struct {
        SearchFunction *solve;
        const char *reason;
    } faults[] = {
        {misuse_glpk, "GLPK error: glp_set_col_kind"},
        {exhaust_glpk, "out of memory in GLPK"},
        {exhaust_memory, "out of memory"},
        {warn_for_ever, "GLPK is stuck"},
        {report_too_few, "infeasible solution"},
        {report_nothing, "no solution"},
        {give_no_number, "not a finite number"},
    };
    Question large = question_for(&(Case){NULL, MODEL_ROUTE, false, TERRAIN_UNIFORM, 100, 1});
    Question small = question_for(&(Case){NULL, MODEL_ROUTE, false, TERRAIN_UNIFORM, 6, 1});
    for (int i = 0; i < COUNT_OF(faults); i++) {
        Answer failed = ask(faults[i].solve, &large, (Budget){.time = SECOND});
        assert_int_equal(failed.status, ANSWER_FAILED);
        assert_non_null(strstr(failed.failure, faults[i].reason));
        Answer next = ask(paper_routes, &small, (Budget){.time = SECOND});
        assert_int_equal(next.status, ANSWER_OPTIMAL);
        assert_near(answer_best(&next)->objective, question_optimum(&small), 1e-6);
        answer_free(&failed);
        answer_free(&next);
    }
    question_free(&large);
    question_free(&small);
}

static void keep_cost(void *context, const double *values) {
    *(double *)context = 3 * values[1] + 5 * values[2];
}

/* Idle rows make a tiny problem so large that its nodes' LPs are solved on copies. The LP's
 * optimum is 7.5, at (2.5, 0); the best whole solution is (1, 1). */
static void solve_padded(Search *search, const Instance *instance, const Request *request) {
    (void)instance;
    Milp *milp = milp_new(search, 5);
    milp_add_integer(milp, 9, 3);
    milp_add_integer(milp, 9, 5);
    milp_term(milp, 1, 2);
    milp_term(milp, 2, 3);
    milp_add_row(milp, 5, INFINITY);
    for (int row = 0; row < 30000; row++) {
        milp_term(milp, 1 + row % 2, 1);
        milp_add_row(milp, -INFINITY, 10);
    }
    double cost = 0;
    assert_int_equal(milp_solve(milp, &(MilpHooks){.context = &cost, .accept = keep_cost}),
                     MILP_SOLVED);
    assert_near(cost, 8, 0);
    milp_delete(milp);
    search_report(search, request->cities.items, request->cities.count);
}

static void a_large_milp_is_solved_to_its_optimum(void **state) {
    (void)state;
    Question question = question_for(&cases[0]);
    Answer answer = ask(solve_padded, &question, (Budget){.time = 60 * SECOND});
    assert_int_equal(answer.status, ANSWER_OPTIMAL);
    answer_free(&answer);
    question_free(&question);
}

static void assert_feasible(const Question *question, const int *items, int count, bool feasible) {
    Incumbent offered = {.solution = {.items = (int *)items, .count = count}};
    assert_int_equal(solution_evaluate(question->instance, &question->request, &offered), feasible);
}

#define ASSERT_FEASIBLE(question, feasible, ...)                                                   \
    assert_feasible(question, (const int[]){__VA_ARGS__}, COUNT_OF(((int[]){__VA_ARGS__})),        \
                    feasible)

static void wrong_solutions_are_refused(void **state) {
    (void)state;
    Instance *instance = instance_new("four", 4, 2);
    const Ints cities = {(int[]){1, 2, 3}, 3, 0};
    Question offer = {instance, {MODEL_OFFER, .cities = cities, .barred = {(int[]){2}, 1, 0}}};
    ASSERT_FEASIBLE(&offer, true, 2, 1);
    ASSERT_FEASIBLE(&offer, false, 3, 1);
    ASSERT_FEASIBLE(&offer, false, 1, 2, 3);
    ASSERT_FEASIBLE(&offer, false, 2, 99);
    Question sized = {instance,
                      {MODEL_MTSP_S, .cities = cities, .groups = 2, .sizes = (int[]){2, 1}}};
    ASSERT_FEASIBLE(&sized, true, 3, 1, DEPOT, 2, DEPOT);
    ASSERT_FEASIBLE(&sized, false, 3, DEPOT, 1, 2, DEPOT);
    ASSERT_FEASIBLE(&sized, false, 3, 3, DEPOT, 2, DEPOT);
    ASSERT_FEASIBLE(&sized, false, 3, 1, DEPOT, 2);
    const Ints one = {(int[]){1}, 1, 0};
    const Ints two = {(int[]){2}, 1, 0};
    const Bid bids[] = {{0, one, 5}, {0, two, 6}, {1, one, 1}, {1, two, 9}};
    Question auction = {instance,
                        {MODEL_ALLOCATE, .cities = {cities.items, 2, 0}, .bids = bids,
                         .bid_count = 4, .participants = 2}};
    ASSERT_FEASIBLE(&auction, true, 1, 2);
    ASSERT_FEASIBLE(&auction, false, 0, 1);
    ASSERT_FEASIBLE(&auction, false, 0, 4);
    auction.request.model = MODEL_ASSIGN;
    ASSERT_FEASIBLE(&auction, true, 0, 3);
    ASSERT_FEASIBLE(&auction, false, 1, 2);
    instance_free(instance);
}

static void the_size_limit_admits_the_published_experiments(void **state) {
    (void)state;
    for (Model model = MODEL_ROUTE; model <= MODEL_CLUSTER; model++) {
        assert_true(paper_rows(model, 121, 20) <= PAPER_MAX_ROWS);
        assert_true(paper_rows(model, 1000, 2) > PAPER_MAX_ROWS);
    }
}

static int free_glpk(void **state) {
    (void)state;
    glp_free_env();
    return 0;
}

static void leave_a_problem(Search *search, const Instance *instance, const Request *request) {
    milp_new(search, 1);
    tuned_routes(search, instance, request);
}

static void assert_aborts(SearchFunction *model, const Question *question, const char *words) {
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0});
        dup2(ends[1], STDERR_FILENO);
        ask(model, question, (Budget){.time = SECOND});
        _exit(0);
    }
    close(ends[1]);
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT);
    char message[512] = "";
    assert_true(read(ends[0], message, sizeof message - 1) > 0);
    assert_non_null(strstr(message, words));
    close(ends[0]);
}

static void a_broken_invariant_aborts_and_names_the_call(void **state) {
    (void)state;
    Question question = question_new(MODEL_MTSP, false, TERRAIN_UNIFORM, 9, 2, &(Random){7});
    assert_aborts(leave_a_problem, &question, "glpk_holds_nothing");
    question.request.cities.items[1] = question.request.cities.items[0];
    assert_aborts(tuned_routes, &question, "mtsp call on ");
    question_free(&question);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_short_budget_gives_a_prefix),
        cmocka_unit_test(an_interruption_keeps_the_incumbents),
        cmocka_unit_test(a_broken_invariant_aborts_and_names_the_call),
        cmocka_unit_test(the_cpu_clock_stops_a_search),
        cmocka_unit_test(large_models_stop_soon_after_their_budget),
        cmocka_unit_test(a_fault_fails_one_call),
        cmocka_unit_test(a_large_milp_is_solved_to_its_optimum),
        cmocka_unit_test(wrong_solutions_are_refused),
        cmocka_unit_test(the_size_limit_admits_the_published_experiments),
    };
    return cmocka_run_group_tests(tests, NULL, free_glpk);
}
