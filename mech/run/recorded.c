#include "mech/run/recorded.h"

#include <math.h>
#include <stdio.h>

#include "sim/base/alloc.h"

static Answer refuse(int call, const char *fault) {
    char reason[128];
    snprintf(reason, sizeof reason, "stored call %d %s", call, fault);
    return (Answer){.status = ANSWER_FAILED, .bound = -INFINITY, .failure = alloc_string(reason)};
}

/* Returns what is wrong with them, or NULL. */
static const char *copy_incumbents(const Instance *instance, const Request *request,
                                   const Answer *stored, Answer *copy) {
    Duration earliest = 0;
    for (int i = 0; i < stored->incumbents.count; i++) {
        Incumbent incumbent = stored->incumbents.items[i];
        if (incumbent.found_at < earliest || incumbent.found_at > stored->duration) {
            return "has an answer at an impossible time";
        }
        if (!solution_evaluate(instance, request, &incumbent.solution, &incumbent.objective)) {
            return "has an answer that is not feasible";
        }
        incumbent.total =
            solution_total(instance, request, &incumbent.solution, incumbent.objective);
        earliest = incumbent.found_at;
        incumbent.solution = ints_copy(&incumbent.solution);
        APPEND(&copy->incumbents, incumbent);
    }
    bool is_answered = stored->status == ANSWER_OPTIMAL || stored->status == ANSWER_SETTLED;
    return is_answered && copy->incumbents.count == 0 ? "has no answer" : NULL;
}

/* The same. */
static const char *copy_answer(const Instance *instance, const Request *request, const Solve *solve,
                               Answer *copy) {
    const Answer *stored = &solve->answer;
    if (solve->agent != request->agent || solve->model != request->model) {
        return "is of another agent or model";
    }
    if (stored->duration < 0) {
        return "has a negative duration";
    }
    *copy = (Answer){.status = stored->status,
                     .duration = stored->duration,
                     .cpu = stored->cpu,
                     .bound = stored->bound,
                     .failure = stored->failure != NULL ? alloc_string(stored->failure) : NULL};
    return copy_incumbents(instance, request, stored, copy);
}

static Answer replay(void *state, const Instance *instance, const Request *request,
                     const Budget *budget) {
    (void)budget;
    Recording *recording = state;
    int call = recording->next++;
    if (call >= recording->record->solves.count) {
        return refuse(call, "is missing");
    }
    Solve solve = solve_log_get(&recording->record->solves, call);
    Answer answer = {0};
    const char *fault = copy_answer(instance, request, &solve, &answer);
    answer_free(&solve.answer);
    if (fault != NULL) {
        answer_free(&answer);
        return refuse(call, fault);
    }
    return answer;
}

Solver recorded_solver(Recording *recording) {
    return (Solver){.solve = replay, .state = recording};
}
