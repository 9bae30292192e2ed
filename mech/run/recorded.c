#include "mech/run/recorded.h"

#include <math.h>
#include <stdio.h>

#include "sim/base/alloc.h"

static Answer refuse(int call, const char *fault) {
    char reason[128];
    snprintf(reason, sizeof reason, "stored call %d %s", call, fault);
    return (Answer){.status = ANSWER_FAILED, .bound = -INFINITY, .failure = alloc_string(reason)};
}

/* Computes the objectives again. Returns what is wrong with the call, or NULL. */
static const char *check_call(const Instance *instance, const Request *request, Solve *solve) {
    Answer *answer = &solve->answer;
    if (solve->agent != request->agent || solve->model != request->model) {
        return "is of another agent or model";
    }
    if (answer->duration < 0) {
        return "has a negative duration";
    }
    Duration earliest = 0;
    for (int i = 0; i < answer->incumbents.count; i++) {
        Incumbent *incumbent = &answer->incumbents.items[i];
        if (incumbent->found_at < earliest || incumbent->found_at > answer->duration) {
            return "has an answer at an impossible time";
        }
        if (!solution_evaluate(instance, request, incumbent)) {
            return "has an answer that is not feasible";
        }
        earliest = incumbent->found_at;
    }
    bool is_answered = answer->status == ANSWER_OPTIMAL || answer->status == ANSWER_SETTLED;
    return is_answered && answer->incumbents.count == 0 ? "has no answer" : NULL;
}

static Answer replay(void *state, const Instance *instance, const Request *request,
                     const Budget *budget) {
    (void)budget;
    Recording *recording = state;
    int call = 0;
    Solve solve = {.model = MODEL_REACTION};
    while (solve.model == MODEL_REACTION) { /* a program's own thinking is in its replies */
        answer_free(&solve.answer);
        call = recording->next++;
        if (call >= recording->record->solves.count) {
            return refuse(call, "is missing");
        }
        solve = solve_log_get(&recording->record->solves, call);
    }
    const char *fault = check_call(instance, request, &solve);
    if (fault != NULL) {
        answer_free(&solve.answer);
        return refuse(call, fault);
    }
    return solve.answer;
}

Solver recorded_solver(Recording *recording) {
    return (Solver){.solve = replay, .state = recording};
}
