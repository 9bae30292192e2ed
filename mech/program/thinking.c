/* A reaction in virtual time: each stretch of the handler's own thinking, each solver call between
 * them, and at last its actions. */
#include <math.h>

#include "mech/program/parts.h"

/* A shorter stretch is logged only if it ends in driving or sending. Most do neither. */
#define NOTABLE MILLISECOND

enum { MOST_STEPS = 20000, STEPS_A_PEER = 20, MOST_STEPS_A_REPLY = 1000 };

static Duration at_own_speed(const Agent *self, double work) {
    double speed = world_speed(self->world, self->id);
    return llround(fmin(fmax(work / speed, work > 0 ? 1 : 0), 2 * (double)DURATION_MAX));
}

static Duration measured_time(const Agent *self, const Stretch *stretch) {
    return self->settings->clock == SOLVER_CLOCK_CPU ? at_own_speed(self, (double)stretch->cpu) : 0;
}

Duration thinking_time(const Agent *self, const Stretch *stretch) {
    return measured_time(self, stretch) + at_own_speed(self, stretch->charged);
}

/* On the CPU clock an endless exchange creeps on, so an instant lasts as long as time passes only
 * by brief reactions' CPU time, or by a microsecond a step. Many orders may come at once, so each
 * allows for more steps. */
bool thinking_check_streak(const Agent *self, int signal, const Reaction *reaction, Error *error) {
    Proxy *proxy = proxy_of(self);
    Streak *streak = &((Notes *)self->notes)->streak;
    Duration explained =
        proxy->brief_thought - streak->brief_thought + streak->steps * MICROSECOND + NOTABLE;
    if (agent_now(self) - streak->began > explained) {
        *streak = (Streak){agent_now(self), proxy->brief_thought, .steps = 0};
    }
    Duration measured = measured_time(self, reaction->stretches.items);
    proxy->brief_thought += measured < NOTABLE ? measured : NOTABLE;
    streak->orders += signal == NEW_ORDER ? 1 : 0;
    streak->steps += (int64_t)fmin(fmax(reaction->actions.count, 1), MOST_STEPS_A_REPLY);
    engine_excuse_loop(self->world->engine);
    return streak->steps <
               MOST_STEPS + (streak->orders + 1) * STEPS_A_PEER * (self->salesmen + 1) ||
           USER_ERROR(error,
                      "endless reactions at one instant, since %.10g s; look for a message that "
                      "always draws an answer, a timer of 0 s, or a trip to where he stands",
                      duration_seconds(streak->began));
}

static Reaction *reaction_of(const Agent *self) {
    return &((Notes *)self->notes)->reaction;
}

void reaction_free(Reaction *reaction) {
    FOR_EACH(stretch, reaction->stretches) {
        inquiry_free(stretch->call);
    }
    FOR_EACH(action, reaction->actions) {
        action_free(action);
    }
    free(reaction->stretches.items);
    free(reaction->actions.items);
    *reaction = (Reaction){0};
}

/* Enters the stretch under way in the record, as ending now. */
static const Stretch *close_stretch(const Agent *self, AnswerStatus status) {
    Reaction *reaction = reaction_of(self);
    const Stretch *stretch = &reaction->stretches.items[reaction->passed++];
    RunRecord *record = self->world->record;
    Solve solve = {self->id,        MODEL_REACTION, .start = reaction->start,
                   agent_now(self), status,         NAN};
    solve.answer = (Answer){status, solve.end - solve.start, stretch->cpu, .bound = -INFINITY};
    world_totals(self->world, self->id)->solver_time += solve.answer.duration;
    record->summary.solver_time += solve.answer.duration;
    if (reaction->position != NOT_YET) {
        solve_log_put(&record->solves, reaction->position, &solve);
    }
    return stretch;
}

static void go_on(Agent *self, const Ints *solution) {
    (void)solution;
    thinking_begin(self);
}

static void finish_stretch(void *context) {
    Agent *self = context;
    Inquiry *call = close_stretch(self, ANSWER_SETTLED)->call;
    if (call != NULL) {
        inquiry_start(self, call, go_on);
        return;
    }
    for (int i = 0; i < reaction_of(self)->actions.count && !proxy_of(self)->has_stopped; i++) {
        action_carry_out(self, &reaction_of(self)->actions.items[i]);
    }
    reaction_free(reaction_of(self));
}

static void cut_stretch(void *context) {
    close_stretch(context, ANSWER_LIMIT);
}

static bool drives_or_sends(const Reaction *reaction) {
    FOR_EACH(action, reaction->actions) {
        if (action->kind != ACTION_AFTER && action->kind != ACTION_CHARGE) {
            return true;
        }
    }
    return false;
}

void thinking_begin(Agent *self) {
    World *world = self->world;
    Reaction *reaction = reaction_of(self);
    const Stretch *stretch = &reaction->stretches.items[reaction->passed];
    Duration duration = thinking_time(self, stretch);
    reaction->start = agent_now(self);
    reaction->position = NOT_YET;
    if (duration == 0) {
        finish_stretch(self);
        return;
    }
    bool is_logged = duration >= NOTABLE || (stretch->call == NULL && drives_or_sends(reaction));
    if (is_logged && world->record->trace.keeps_events) {
        reaction->position = solve_log_open(&world->record->solves);
    }
    engine_begin_call(world->engine, is_logged ? "{\"model\":\"reaction\",\"size\":0}" : NULL);
    engine_end_call(world->engine, duration, is_logged ? "{\"status\":\"settled\"}" : NULL,
                    (Task){finish_stretch, cut_stretch, self});
}
