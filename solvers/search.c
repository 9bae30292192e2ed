#include "solvers/search.h"

#include <glpk.h>
#include <math.h>
#include <setjmp.h>
#include <stdalign.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "sim/base/order.h"

/* Reading the CPU clock is a system call, so it is read only after this much counted work. */
#define WORK_BETWEEN_CHECKS 200e3
#define WORK_PER_CALL 1100.0
#define WORK_PER_SORTED_VALUE 80.0
#define WORK_PER_REPORTED_CITY 25.0
enum { MOST_WARNINGS = 1000 };

/* The head of every allocation, which links it to the others of its region. */
typedef struct Block {
    alignas(max_align_t) struct Block *next;
    struct Block *previous;
    bool is_region;
} Block;

typedef struct {
    const Instance *instance;
    const Request *request;
    const Budget *budget;
    SolverClock clock;
    Duration cpu_at_start;
    double work;
    double work_at_next_check;
    Answer answer;
    double conceded;
    char glpk_text[256];
    int warnings; /* GLPK's, since work was last counted */
    double work_at_warning;
    jmp_buf unwind;
} Call;

struct Search {
    Call *call;
    Block blocks;
};

static Duration thread_cpu_time(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec * SECOND + now.tv_nsec;
}

static Duration elapsed(const Search *search) {
    return search->call->clock == SOLVER_CLOCK_WORK
               ? (Duration)search->call->work
               : thread_cpu_time() - search->call->cpu_at_start;
}

static _Noreturn void stop(Search *search, AnswerStatus status) {
    search->call->answer.status = status;
    longjmp(search->call->unwind, 1);
}

/* The time so far, if it is within the budget. */
static Duration check_budget(Search *search) {
    Duration now = elapsed(search);
    if (now > search->call->budget->time) {
        stop(search, ANSWER_LIMIT);
    }
    return now;
}

void search_spend(Search *search, double work) {
    search->call->work += work;
    if (search->call->work < search->call->work_at_next_check) {
        return;
    }
    SEARCH_ASSERT(search, isfinite(search->call->work));
    search->call->work_at_next_check = search->call->work + WORK_BETWEEN_CHECKS;
    Duration now = check_budget(search);
    const Budget *budget = search->call->budget;
    if (budget->interrupted != NULL &&
        budget->interrupted(budget->context, now, search_best(search))) {
        stop(search, ANSWER_INTERRUPTED);
    }
}

double search_work(const Search *search) {
    return search->call->work;
}

double search_distance_work(const Instance *instance) {
    return instance->metric == METRIC_GEO || instance->metric == METRIC_GREAT_CIRCLE ? 70
           : instance->metric == METRIC_ROADS                                        ? 30
                                                                                     : 5;
}

double search_best(const Search *search) {
    const Incumbent *best = answer_best(&search->call->answer);
    return best != NULL ? best->objective : INFINITY;
}

const int *search_best_solution(const Search *search) {
    SEARCH_ASSERT(search, search->call->answer.incumbents.count > 0);
    return answer_best(&search->call->answer)->solution.items;
}

static double evaluation_work(const Search *search, const int *solution, int count) {
    double distances = count;
    for (int i = 0, size = 0; search->call->request->model == MODEL_CLUSTER && i < count; i++) {
        distances += search->call->instance->symmetric ? size : 2 * size;
        size = solution[i] == DEPOT ? 0 : size + 1;
    }
    return WORK_PER_REPORTED_CITY * count +
           search_distance_work(search->call->instance) * distances +
           search->call->request->bid_count;
}

bool search_report(Search *search, const int *solution, int count) {
    const Request *request = search->call->request;
    Incumbent offered = {.solution = {.items = (int *)solution, .count = count}};
    search_spend(search, evaluation_work(search, solution, count));
    if (!solution_evaluate(search->call->instance, request, &offered)) {
        search_fail(search, "the %s model gave an infeasible solution",
                    model_names[request->model]);
    }
    const Incumbent *best = answer_best(&search->call->answer);
    if (best != NULL &&
        !lengths_better(request_is_longest(request) ? OBJECTIVE_LONGEST : OBJECTIVE_TOTAL,
                        (Lengths){offered.total, offered.objective},
                        (Lengths){best->total, best->objective})) {
        return false;
    }
    offered.found_at = check_budget(search);
    offered.solution = ints_copy(&offered.solution);
    APPEND(&search->call->answer.incumbents, offered);
    return true;
}

void search_bound(Search *search, double bound) {
    if (bound > search->call->answer.bound) {
        check_budget(search);
        search->call->answer.bound = bound;
    }
}

void search_concede(Search *search, double lowest) {
    search->call->conceded = fmin(search->call->conceded, lowest);
}

void search_settle(Search *search) {
    search->call->answer.status = ANSWER_SETTLED;
}

void search_sort(Search *search, double *values, int count) {
    qsort(values, (size_t)count, sizeof *values, order_doubles);
    search_spend(search, WORK_PER_SORTED_VALUE * count);
}

_Noreturn void search_fail(Search *search, const char *format, ...) {
    char reason[ERROR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    search->call->answer.failure = alloc_string(reason);
    stop(search, ANSWER_FAILED);
}

_Noreturn void search_abort(const Search *search, const char *file, int line,
                            const char *condition) {
    const Request *request = search->call->request;
    fprintf(
        stderr,
        "sim: internal error in agent %d's %s call on %d cities, at %s:%d: `%s` does not hold\n",
        request->agent, model_names[request->model], request->cities.count, file, line, condition);
    abort();
}

static size_t block_size(Search *search, size_t count, size_t size) {
    if (size > 0 && count > (SIZE_MAX / 2) / size) {
        search_fail(search, OUT_OF_MEMORY_TEXT);
    }
    return sizeof(Block) + count * size;
}

void *search_alloc(Search *search, size_t count, size_t size) {
    Block *block = calloc(1, block_size(search, count, size));
    if (block == NULL) {
        search_fail(search, OUT_OF_MEMORY_TEXT);
    }
    *block = (Block){.next = search->blocks.next, .previous = &search->blocks};
    block->next->previous = block->previous->next = block;
    return block + 1;
}

int *search_range(Search *search, int count) {
    int *numbers = SEARCH_ARRAY(search, int, count);
    for (int i = 0; i < count; i++) {
        numbers[i] = i;
    }
    return numbers;
}

void *search_resize(Search *search, void *block, size_t count, size_t size) {
    if (block == NULL) {
        return search_alloc(search, count, size);
    }
    Block *moved = realloc((Block *)block - 1, block_size(search, count, size));
    if (moved == NULL) {
        search_fail(search, OUT_OF_MEMORY_TEXT);
    }
    moved->next->previous = moved->previous->next = moved;
    return moved + 1;
}

static void release_all(Search *search) { // NOLINT(misc-no-recursion): regions nest a few deep
    for (Block *block = search->blocks.next, *next; block != &search->blocks; block = next) {
        next = block->next;
        search_release(block + 1);
    }
}

void search_release(void *block) { // NOLINT(misc-no-recursion)
    if (block != NULL) {
        Block *head = (Block *)block - 1;
        if (head->is_region) {
            release_all(block);
        }
        head->next->previous = head->previous;
        head->previous->next = head->next;
        free(head);
    }
}

void search_release_variable(const void *variable) {
    search_release(*(void *const *)variable);
}

Search *search_region(Search *search) {
    Search *region = SEARCH_ARRAY(search, Search, 1);
    *region = (Search){search->call, {.next = &region->blocks, .previous = &region->blocks}};
    ((Block *)region - 1)->is_region = true;
    return region;
}

/* GLPK's simplex method can go round for ever between two unstable bases, with no callback. All
 * that it does meanwhile is to warn. */
static void count_warning(Search *search) {
    search->call->warnings =
        search->call->work == search->call->work_at_warning ? search->call->warnings + 1 : 1;
    search->call->work_at_warning = search->call->work;
    if (search->call->warnings > MOST_WARNINGS) {
        search_fail(search, "GLPK is stuck: %s", search->call->glpk_text);
    }
}

/* GLPK prints an error's cause, then its place in GLPK's source. Only the cause is kept. */
static int keep_glpk_text(void *context, const char *text) {
    Search *search = context;
    if (strncmp(text, "Error detected in file", strlen("Error detected in file")) != 0) {
        snprintf(search->call->glpk_text, sizeof search->call->glpk_text, "%.*s",
                 (int)strcspn(text, "\n"), text);
    }
    if (strncmp(text, "Warning", strlen("Warning")) == 0) {
        count_warning(search);
    }
    return 1;
}

static void fail_on_glpk_error(void *context) {
    Search *search = context;
    bool memory = strstr(search->call->glpk_text, "memory") != NULL;
    search_fail(search, "%s: %s", memory ? OUT_OF_MEMORY_TEXT " in GLPK" : "GLPK error",
                search->call->glpk_text);
}

static void listen_to_glpk(Search *search) {
    glp_term_out(GLP_ON);
    glp_term_hook(keep_glpk_text, search);
    glp_error_hook(fail_on_glpk_error, search);
}

static bool glpk_holds_nothing(void) {
    int blocks = 0;
    glp_mem_usage(&blocks, NULL, NULL, NULL);
    return blocks == 0;
}

/* What solver.h promises of a request for routes or groups. The models index by these unchecked. */
static void assert_request(const Search *search) {
    const Request *request = search->call->request;
    if (request->model > MODEL_CLUSTER) {
        return;
    }
    for (int i = 0, last = DEPOT; i < request->cities.count; last = request->cities.items[i++]) {
        SEARCH_ASSERT(search, last < request->cities.items[i]);
        SEARCH_ASSERT(search, request->cities.items[i] < search->call->instance->n);
    }
    for (int k = 0; k < request->starts.count; k++) {
        SEARCH_ASSERT(search, request_find_city(request, request->starts.items[k]) >= 0);
    }
    if (request->model >= MODEL_MTSP) {
        SEARCH_ASSERT(search, request->groups > 0 && request->groups <= request->cities.count);
        SEARCH_ASSERT(search,
                      request->starts.count == 0 || request->starts.count == request->groups);
    }
    int held = 0;
    for (int k = 0; request->sizes != NULL && k < request->groups; k++) {
        held += request->sizes[k];
    }
    SEARCH_ASSERT(search, request->sizes == NULL || held == request->cities.count);
}

static void run_until_stopped(Search *search, SearchFunction *model) {
    if (setjmp(search->call->unwind) != 0) {
        search->call->answer.duration = elapsed(search);
        glp_free_env();
        return;
    }
    listen_to_glpk(search);
    search_spend(search, WORK_PER_CALL);
    assert_request(search);
    model(search, search->call->instance, search->call->request);
    SEARCH_ASSERT(search, glpk_holds_nothing());
    if (search->call->answer.incumbents.count == 0) {
        search_fail(search, "the %s model gave no solution",
                    model_names[search->call->request->model]);
    }
    release_all(search);
    search->call->answer.duration = check_budget(search);
    if (search->call->answer.status == ANSWER_OPTIMAL) {
        search->call->answer.bound = fmax(search->call->answer.bound, search->call->conceded);
    }
    glp_term_out(GLP_OFF);
    glp_term_hook(NULL, NULL);
    glp_error_hook(NULL, NULL);
}

Answer search_run(SearchFunction *model, const Instance *instance, const Request *request,
                  const Budget *budget, SolverClock clock) {
    Call call = {.instance = instance, .request = request, .budget = budget, .clock = clock};
    call.answer = (Answer){.status = ANSWER_OPTIMAL, .bound = -INFINITY};
    call.conceded = INFINITY;
    call.work_at_next_check = WORK_BETWEEN_CHECKS;
    call.cpu_at_start = thread_cpu_time();
    Search search = {&call, {.next = &search.blocks, .previous = &search.blocks}};
    run_until_stopped(&search, model);
    release_all(&search);
    Answer answer = call.answer;
    /* Of two longest routes that count as equal, the later may be a little longer. */
    for (int i = 0; i < answer.incumbents.count; i++) {
        answer.bound = fmin(answer.bound, answer.incumbents.items[i].objective);
    }
    answer.cpu =
        clock == SOLVER_CLOCK_CPU ? answer.duration : thread_cpu_time() - call.cpu_at_start;
    return answer;
}

static bool outer_must_stop(void *context, Duration work, double best) {
    (void)best;
    const Search *outer = context;
    const Budget *budget = outer->call->budget;
    Duration now = elapsed(outer) + (outer->call->clock == SOLVER_CLOCK_WORK ? work : 0);
    return now > budget->time || (budget->interrupted != NULL &&
                                  budget->interrupted(budget->context, now, search_best(outer)));
}

Aside search_aside(Search *search, SearchFunction *model, const Request *request,
                   double most_work) {
    SEARCH_ASSERT(search, glpk_holds_nothing());
    int *solution = SEARCH_ARRAY(search, int, request->cities.count + request->groups);
    const Budget budget = {(Duration)fmin(most_work, DURATION_MAX), outer_must_stop, search};
    Answer answer = search_run(model, search->call->instance, request, &budget, SOLVER_CLOCK_WORK);
    const Incumbent *best = answer_best(&answer);
    Aside aside = {answer.bound, best != NULL ? solution : NULL};
    if (best != NULL) {
        memcpy(solution, best->solution.items, (size_t)best->solution.count * sizeof *solution);
    }
    bool interrupted = answer.status == ANSWER_INTERRUPTED;
    search->call->work += (double)answer.duration;
    answer_free(&answer);
    listen_to_glpk(search);
    check_budget(search);
    if (interrupted) {
        stop(search, ANSWER_INTERRUPTED);
    }
    return aside;
}
