#include "tests/support/scripted.h"

#include "mech/run/catalogue.h"
#include "sim/base/alloc.h"
#include "store/settings.h"
#include "tests/support/unit.h"

typedef struct {
    const Script *script;
    Solver real;
    int calls;
} Scripted;

static void stop_at(Answer *answer, AnswerStatus status, Duration duration) {
    answer->status = status;
    answer->duration = duration;
    while (answer->incumbents.count > 0 && answer_best(answer)->found_at > duration) {
        ints_free(&answer->incumbents.items[--answer->incumbents.count].solution);
    }
}

static Answer solve(void *state, const Instance *instance, const Request *request,
                    const Budget *budget) {
    Scripted *scripted = state;
    const Script *script = scripted->script;
    int call = scripted->calls++;
    Answer answer = scripted->real.solve(scripted->real.state, instance, request,
                                         &(Budget){.time = DURATION_MAX});
    assert_true(answer.status == ANSWER_OPTIMAL || answer.status == ANSWER_SETTLED);
    answer.duration = script->duration(script->context, call, request);
    int count = answer.incumbents.count;
    for (int i = 0; i < count; i++) {
        answer.incumbents.items[i].found_at =
            script->spreads_incumbents ? answer.duration * (i + 1) / (count + 1) : answer.duration;
    }
    if (script->fault != ANSWER_OPTIMAL && call == script->faulty_call) {
        stop_at(&answer, script->fault, answer.duration / 2);
        answer.failure = script->fault == ANSWER_FAILED ? alloc_string(SCRIPTED_FAILURE) : NULL;
    } else if (answer.duration > budget->time) {
        stop_at(&answer, ANSWER_LIMIT, budget->time);
        answer.duration++;
    }
    return answer;
}

RunRecord scripted_run(const Settings *settings, const Instance *instance, const Script *script) {
    Scripted scripted = {script, real_solver_new(settings->models, SOLVER_CLOCK_WORK), 0};
    RunRecord record = run_mechanism(mechanism_find(settings->mechanism), settings, instance,
                                     &(Solver){.solve = solve, .state = &scripted}, NULL);
    real_solver_free(&scripted.real);
    return record;
}

Settings scripted_settings(const char *mechanism) {
    Setup setup = setup_default();
    Error error;
    assert_true(setting_parse(setting_find("mech"), mechanism, &setup, &error));
    return setup.run;
}
