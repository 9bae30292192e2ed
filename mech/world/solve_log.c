#include "mech/world/solve_log.h"

#include "sim/base/alloc.h"

static Solve copy_solve(const Solve *solve) {
    Solve copy = *solve;
    Answer *answer = &copy.answer;
    answer->incumbents.items = NULL;
    answer->incumbents.count = answer->incumbents.capacity = 0;
    for (int i = 0; i < solve->answer.incumbents.count; i++) {
        Incumbent incumbent = solve->answer.incumbents.items[i];
        incumbent.solution = ints_copy(&incumbent.solution);
        APPEND(&answer->incumbents, incumbent);
    }
    answer->failure = answer->failure != NULL ? alloc_string(answer->failure) : NULL;
    return copy;
}

int solve_log_open(SolveLog *log) {
    APPEND(log, (Solve){0});
    return log->count - 1;
}

void solve_log_put(SolveLog *log, int call, const Solve *solve) {
    answer_free(&log->items[call].answer);
    log->items[call] = copy_solve(solve);
}

Solve solve_log_get(const SolveLog *log, int call) {
    return copy_solve(&log->items[call]);
}

void solve_log_free(SolveLog *log) {
    for (int i = 0; i < log->count; i++) {
        answer_free(&log->items[i].answer);
    }
    free(log->items);
    *log = (SolveLog){0};
}
