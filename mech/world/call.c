#include "mech/world/call.h"

#include <math.h>

#include "mech/world/detail.h"
#include "mech/world/world.h"
#include "sim/base/alloc.h"

/* Longer than any limit, and small enough to add to one. */
#define FOR_EVER 4e18

typedef struct {
    World *world;
    Agent *self;
    CallTerms terms;
    double speed;
    int position; /* among the record's solves, which only a full log keeps */
    Solve solve;
} Call;

/* An incumbent on its way to the ledger. */
typedef struct {
    Ledger *ledger;
    int agent;
    Ints solution;
} Improvement;

static const struct {
    bool visits_depot; /* which then counts in a call's size */
    bool plans_routes; /* of several salesmen */
} traits[MODEL_COUNT] = {
    [MODEL_ROUTE] = {.visits_depot = true},
    [MODEL_OFFER] = {.visits_depot = true},
    [MODEL_MTSP] = {.visits_depot = true, .plans_routes = true},
    [MODEL_MTSP_S] = {.visits_depot = true, .plans_routes = true},
};

static bool is_whole_plan(const Solve *solve) {
    return solve->agent == CENTRAL_AUTHORITY && traits[solve->model].plans_routes;
}

static bool ends_by_itself(AnswerStatus status) {
    return status == ANSWER_OPTIMAL || status == ANSWER_SETTLED;
}

/* The virtual time at which the solver has worked for `elapsed`. No speed makes work free. */
static Duration time_after(const Call *call, Duration elapsed) {
    Duration taken = llround(fmin((double)elapsed / call->speed, FOR_EVER));
    return call->solve.start + (taken == 0 && elapsed > 0 ? 1 : taken);
}

static Duration deadline_of(const Call *call) {
    const World *world = call->world;
    return world->opened +
           (call->terms.has_deadline ? call->terms.deadline : world->settings->limit);
}

static Duration last_instant(const Call *call) {
    Duration horizon = engine_horizon(call->world->engine);
    return deadline_of(call) < horizon ? deadline_of(call) : horizon;
}

static bool is_interrupted(void *context, Duration elapsed, double best) {
    const Call *call = context;
    bool is_total =
        is_whole_plan(&call->solve) && call->world->settings->objective == OBJECTIVE_TOTAL;
    return world_pulse(call->world, time_after(call, elapsed), is_total ? best : INFINITY);
}

static Answer compute(Call *call, const Request *request) {
    World *world = call->world;
    if (is_interrupted(call, 0, INFINITY)) {
        return (Answer){.status = ANSWER_INTERRUPTED, .bound = -INFINITY};
    }
    if (call->terms.foreseen != NULL) {
        Answer answer = *call->terms.foreseen;
        *call->terms.foreseen = (Answer){0};
        return answer;
    }
    /* Rounded up: what is in time is decided by time_after alone, whatever the limit. */
    double allowed = (double)(last_instant(call) - call->solve.start + 1) * call->speed;
    Budget budget = {(Duration)fmin(ceil(allowed), FOR_EVER), is_interrupted, call};
    const Instance *own = call->terms.instance;
    return world->solver->solve(world->solver->state, own != NULL ? own : world->matter.instance,
                                request, &budget);
}

static void drop_improvement(void *context) {
    Improvement *improvement = context;
    ints_free(&improvement->solution);
    free(improvement);
}

static void apply_improvement(void *context) {
    const Improvement *improvement = context;
    if (improvement->agent == CENTRAL_AUTHORITY) {
        ledger_improve_plan(improvement->ledger, &improvement->solution);
    } else {
        ledger_improve_route(improvement->ledger, improvement->agent, &improvement->solution);
    }
    drop_improvement(context);
}

static void schedule_improvements(const Call *call) {
    const World *world = call->world;
    const Solve *solve = &call->solve;
    Duration delay = is_whole_plan(solve) ? world->settings->latency : 0;
    for (int i = 0; i < solve->answer.incumbents.count; i++) {
        const Incumbent *incumbent = &solve->answer.incumbents.items[i];
        Duration found = time_after(call, incumbent->found_at);
        if (found <= last_instant(call)) {
            Improvement *improvement = NEW(Improvement);
            *improvement =
                (Improvement){world->ledger, solve->agent, ints_copy(&incumbent->solution)};
            engine_schedule(world->engine, found - solve->start + delay,
                            (Task){apply_improvement, drop_improvement, improvement});
        }
    }
}

/* Keeps the incumbents found by `end` that a replay needs: all if they take effect, or the best. */
static void prune_incumbents(Call *call, Duration end) {
    Answer *answer = &call->solve.answer;
    Incumbent *items = answer->incumbents.items;
    int found = 0;
    while (found < answer->incumbents.count && time_after(call, items[found].found_at) <= end) {
        found++;
    }
    int kept = 0;
    for (int i = 0; i < answer->incumbents.count; i++) {
        if (i < found && (call->terms.takes_effect || i == found - 1)) {
            items[kept++] = items[i];
        } else {
            ints_free(&items[i].solution);
        }
    }
    answer->incumbents.count = kept;
    call->solve.objective = kept > 0 ? items[kept - 1].objective : NAN;
}

/* Enters the call in the record as ending now, and frees it. */
static void close_call(Call *call) {
    RunRecord *record = call->world->record;
    Solve *solve = &call->solve;
    solve->end = engine_now(call->world->engine);
    prune_incumbents(call, solve->end);
    if (!ends_by_itself(solve->status) && ends_by_itself(solve->answer.status)) {
        /* The answer came too late to be kept. */
        solve->answer.status = ANSWER_LIMIT;
    }
    AgentTotals *totals = world_totals(call->world, solve->agent);
    totals->solves++;
    totals->solver_time += solve->end - solve->start;
    record->summary.solver_time += solve->end - solve->start;
    record->summary.solver_cpu += solve->answer.cpu;
    if (is_whole_plan(solve) && isfinite(solve->answer.bound)) {
        record->summary.bound = solve->answer.bound;
    }
    if (record->trace.keeps_events) {
        solve_log_put(&record->solves, call->position, solve);
    }
    answer_free(&solve->answer);
    free(call);
}

static void cut_call(void *context) {
    Call *call = context;
    const Answer *answer = &call->solve.answer;
    if (call->world->cut_status == RUN_LIMIT) {
        call->solve.status = ANSWER_LIMIT;
    } else {
        call->solve.status = answer->status == ANSWER_FAILED ? ANSWER_FAILED : ANSWER_INTERRUPTED;
    }
    close_call(call);
}

static void finish_call(void *context) {
    Call *call = context;
    const Incumbent *best = answer_best(&call->solve.answer);
    if (call->solve.status != ANSWER_OPTIMAL) {
        world_lower_outcome(call->world,
                            call->solve.status == ANSWER_SETTLED ? RUN_SETTLED : RUN_LIMIT);
    }
    if (call->terms.answered != NULL) {
        call->terms.answered(call->self, best != NULL ? &best->solution : NULL);
    }
    close_call(call);
}

static void schedule_end(Call *call, AnswerStatus status, Duration end) {
    Buffer *detail = &call->world->scratch;
    call->solve.status = status;
    prune_incumbents(call, end);
    buffer_clear(detail);
    buffer_add(detail, "{\"status\":\"");
    buffer_add(detail, answer_status_names[status]);
    buffer_add(detail, "\"");
    if (!isnan(call->solve.objective)) {
        buffer_add(detail, ",\"objective\":");
        detail_add_real(detail, call->solve.objective);
    }
    buffer_add(detail, "}");
    engine_end_call(call->world->engine, end - call->solve.start, buffer_text(detail),
                    (Task){finish_call, cut_call, call});
}

static void stop_run(World *world, const Answer *answer, Duration at) {
    if (answer->status == ANSWER_FAILED) {
        world_fail(world, at, answer->failure != NULL ? answer->failure : "no reason given");
    } else {
        world_interrupt(world, at);
    }
}

static void schedule_outcome(Call *call) {
    World *world = call->world;
    const Answer *answer = &call->solve.answer;
    Duration end = time_after(call, answer->duration);
    bool in_time = answer->status != ANSWER_LIMIT && end <= last_instant(call);
    world->stopping |= answer->status == ANSWER_INTERRUPTED;
    if (in_time && ends_by_itself(answer->status)) {
        schedule_end(call, answer->status, end);
    } else if (!in_time && call->terms.has_deadline) {
        schedule_end(call, ANSWER_LIMIT, deadline_of(call));
    } else {
        if (in_time) {
            stop_run(world, answer, end);
        }
        engine_never_end_call(world->engine, (Task){.cancel = cut_call, .context = call});
    }
}

static bool log_start(World *world, const Solve *solve) {
    Buffer *detail = &world->scratch;
    buffer_clear(detail);
    buffer_add(detail, "{\"model\":\"");
    buffer_add(detail, model_names[solve->model]);
    buffer_add(detail, "\",\"size\":");
    buffer_add_int(detail, solve->size);
    buffer_add(detail, "}");
    return engine_begin_call(world->engine, buffer_text(detail));
}

Answer call_foresee(World *world, const Request *request, const CallTerms *terms, Duration *time) {
    Call call = {.world = world, .terms = *terms, .speed = world_speed(world, request->agent)};
    call.solve =
        (Solve){request->agent, request->model, .start = earlier(*time, last_instant(&call))};
    call.solve.answer = compute(&call, request);
    *time = earlier(time_after(&call, call.solve.answer.duration), last_instant(&call));
    prune_incumbents(&call, *time);
    return call.solve.answer;
}

void call_start(World *world, Agent *self, const Request *request, const CallTerms *terms) {
    Solve solve = {.agent = request->agent,
                   .model = request->model,
                   .size = request->cities.count + request->orders.count +
                           (traits[request->model].visits_depot ? 1 : 0),
                   .start = engine_now(world->engine)};
    if (!log_start(world, &solve)) {
        return;
    }
    Call *call = NEW(Call);
    *call = (Call){.world = world, .self = self, .terms = *terms, .solve = solve};
    call->speed = world_speed(world, request->agent);
    if (world->record->trace.keeps_events) {
        call->position = solve_log_open(&world->record->solves);
    }
    call->solve.answer = compute(call, request);
    if (terms->takes_effect) {
        schedule_improvements(call);
    }
    schedule_outcome(call);
}
