#include "mech/program/proxy.h"

#include <math.h>
#include <string.h>

#include "mech/live/live_day.h"
#include "mech/live/state.h"
#include "mech/program/protocol.h"
#include "mech/program/trips.h"
#include "mech/world/detail.h"

/* A shorter reaction is logged only if it drives or sends. Most are neither. */
#define NOTABLE MILLISECOND

enum { LONGEST_OLD_BODY = 200, TRIPS_EXCERPT = 300 };
enum { MOST_STEPS = 20000, STEPS_A_PEER = 20, MOST_STEPS_A_REPLY = 1000 };

/* An agent's reactions since time last passed by itself. */
typedef struct {
    Duration began;
    Duration brief_thought; /* the proxy's, then */
    int64_t steps;          /* its actions, or 1 for a reaction without any */
    int64_t orders;
} Streak;

typedef struct {
    Streak streak;
    const Agent *self; /* from his first reaction on */
    int told;          /* of how many orders he has been told that he took them */
} Notes;

typedef struct {
    Agent *self;
    Reply reply;
    Duration start;
    int position; /* among the record's solves, or NOT_YET */
} Reaction;

static Proxy *proxy_of(const Agent *self) {
    return (Proxy *)self->mechanism->rules;
}

static void fail_run(const Agent *self, int signal, const char *cause) {
    OWNED Buffer reason = {0};
    if (self->id == CENTRAL_AUTHORITY) {
        buffer_add(&reason, "the central authority (CA)");
    } else {
        buffer_printf(&reason, "salesman %d", self->id);
    }
    buffer_printf(&reason, " at %.10g s, in on_%s: %s", duration_seconds(agent_now(self)),
                  signal == WHEN_FREE                       ? "start"
                  : signal >= HAS_LEFT && signal <= IS_IDLE ? "progress"
                                                            : protocol_signals[signal],
                  cause);
    world_fail(self->world, agent_now(self), buffer_text(&reason));
}

static bool check_action(const Agent *self, const ProgramAction *action, Error *error) {
    int first = self->mechanism->authority != NULL ? CENTRAL_AUTHORITY : 0;
    if (action->kind == ACTION_SEND && (action->to < first || action->to >= self->salesmen)) {
        return USER_ERROR(error, "a message to an unknown receiver, %d: the agents are %d to %d%s",
                          action->to, first, self->salesmen - 1,
                          first == 0 ? ", with no central authority" : "");
    }
    OWNED Stops list = {0};
    const char *fault =
        action->kind == ACTION_DRIVE ? trips_to_stops(self, &action->trips, &list) : NULL;
    if (fault != NULL) {
        OWNED Buffer trips = {0};
        trips_describe(&action->trips, &trips);
        error_set(error, ERROR_USER, "an impossible list of trips, which %s: %.*s", fault,
                  TRIPS_EXCERPT, buffer_text(&trips));
    }
    return fault == NULL;
}

static Duration at_own_speed(const Agent *self, double work) {
    const Settings *settings = self->settings;
    double speed = self->id == CENTRAL_AUTHORITY ? settings->ca_speed : settings->agent_speed;
    return llround(fmin(fmax(work / speed, work > 0 ? 1 : 0), 2 * (double)DURATION_MAX));
}

static Duration measured_time(const Agent *self, const Reply *reply) {
    return self->settings->clock == SOLVER_CLOCK_CPU ? at_own_speed(self, (double)reply->cpu) : 0;
}

static Duration thinking_time(const Agent *self, const Reply *reply) {
    double charged = 0;
    for (int i = 0; i < reply->actions.count; i++) {
        const ProgramAction *action = &reply->actions.items[i];
        charged += action->kind == ACTION_CHARGE ? (double)action->span : 0;
    }
    return measured_time(self, reply) + at_own_speed(self, charged);
}

/* On the CPU clock an endless exchange creeps on, so an instant lasts as long as time passes only
 * by brief reactions' CPU time, or by a microsecond a step. Many orders may come at once, so each
 * allows for more steps. */
static bool check_streak(const Agent *self, int signal, const Reply *reply, Error *error) {
    Proxy *proxy = proxy_of(self);
    Streak *streak = &((Notes *)self->notes)->streak;
    Duration explained =
        proxy->brief_thought - streak->brief_thought + streak->steps * MICROSECOND + NOTABLE;
    if (agent_now(self) - streak->began > explained) {
        *streak = (Streak){agent_now(self), proxy->brief_thought, .steps = 0};
    }
    Duration measured = measured_time(self, reply);
    proxy->brief_thought += measured < NOTABLE ? measured : NOTABLE;
    streak->orders += signal == NEW_ORDER ? 1 : 0;
    streak->steps += (int64_t)fmin(fmax(reply->actions.count, 1), MOST_STEPS_A_REPLY);
    engine_excuse_loop(self->world->engine);
    return streak->steps <
               MOST_STEPS + (streak->orders + 1) * STEPS_A_PEER * (self->salesmen + 1) ||
           USER_ERROR(error,
                      "endless reactions at one instant, since %.10g s; look for a message that "
                      "always draws an answer, a timer of 0 s, or a trip to where he stands",
                      duration_seconds(streak->began));
}

/* Returns false if the run ends here. */
static bool ask(const Agent *self, int signal, const Message *message, Reply *reply) {
    Proxy *proxy = proxy_of(self);
    buffer_clear(&proxy->question);
    protocol_write_stimulus(&proxy->question, self, signal, message);
    Heard heard = proxy->was_interrupted
                      ? HEARD_INTERRUPTION
                      : dialogue_ask(proxy->dialogue, &proxy->question, &proxy->answer);
    if (heard == HEARD_INTERRUPTION) {
        world_interrupt(self->world, agent_now(self));
        return false;
    }
    Error error;
    bool sound = heard == HEARD_LINE ? protocol_read_reply(&proxy->answer, reply, &error)
                                     : USER_ERROR(&error, "%s", buffer_text(&proxy->answer));
    for (int i = 0; sound && i < reply->actions.count; i++) {
        sound = check_action(self, &reply->actions.items[i], &error);
    }
    if (!sound || !check_streak(self, signal, reply, &error)) {
        fail_run(self, signal, error.message);
        return false;
    }
    return true;
}

static Message take_value(ProgramAction *action) {
    Message message = {.body = action->value, .free_body = free};
    action->value = NULL;
    return message;
}

static void send_message(Agent *self, ProgramAction *action) {
    OWNED Buffer fields = {0};
    if (!proxy_of(self)->dialogue->is_old || strlen(action->value) <= LONGEST_OLD_BODY) {
        buffer_printf(&fields, ",\"body\":%s", action->value);
    } else {
        buffer_printf(&fields, ",\"bytes\":%zu", strlen(action->value));
    }
    live_send(self, action->kind == ACTION_SEND ? action->to : EVERYBODY, ITS_MESSAGE,
              take_value(action), buffer_text(&fields));
}

static void drive(Agent *self, const Ints *trips) {
    OWNED Stops list = {0};
    trips_to_stops(self, trips, &list);
    live_drive(self, &list);
}

/* The agents end as soon as the last order is taken, and a notice may also be waiting for one who
 * still thinks. He gets those of "taken" now, though nothing comes of his reply. */
static void take_leave(void *context) {
    const Notes *notes = context;
    const Agent *self = notes->self;
    if (self == NULL || self->id == CENTRAL_AUTHORITY || proxy_of(self)->dialogue->is_old) {
        return;
    }
    const LiveDay *day = self->world->live;
    const Stops *taken = &day->motions[self->id].taken;
    for (int first = notes->told, end; first < taken->count && self->world->cut_status == RUN_LIMIT;
         first = end) {
        Duration time = journal_visit(&day->journal, taken->items[first].order->city)->taken;
        for (end = first + 1;
             end < taken->count &&
             journal_visit(&day->journal, taken->items[end].order->city)->taken == time;) {
            end++;
        }
        Reply reply = {0};
        const Message notice = {.stops = stops_slice(taken, first, end)};
        proxy_of(self)->has_stopped |= !ask(self, HAS_TAKEN, &notice, &reply);
        reply_free(&reply);
    }
}

static void carry_out(Agent *self, const Reply *reply) {
    for (int i = 0; i < reply->actions.count && !proxy_of(self)->has_stopped; i++) {
        ProgramAction *action = &reply->actions.items[i];
        if (action->kind == ACTION_DRIVE) {
            drive(self, &action->trips);
        } else if (action->kind == ACTION_AFTER) {
            live_after(self, action->span, ITS_TIMER, take_value(action));
        } else if (action->kind != ACTION_CHARGE) {
            send_message(self, action);
        }
    }
}

/* Enters it in the record as ending now, and frees it. */
static void close_reaction(Reaction *reaction, AnswerStatus status) {
    const Agent *self = reaction->self;
    RunRecord *record = self->world->record;
    Solve solve = {self->id,        MODEL_REACTION, .start = reaction->start,
                   agent_now(self), status,         NAN};
    solve.answer =
        (Answer){status, solve.end - solve.start, reaction->reply.cpu, .bound = -INFINITY};
    world_totals(self->world, self->id)->solver_time += solve.answer.duration;
    record->summary.solver_time += solve.answer.duration;
    if (reaction->position != NOT_YET) {
        solve_log_put(&record->solves, reaction->position, &solve);
    }
    reply_free(&reaction->reply);
    free(reaction);
}

static void finish_reaction(void *context) {
    Reaction *reaction = context;
    carry_out(reaction->self, &reaction->reply);
    close_reaction(reaction, ANSWER_SETTLED);
}

static void cut_reaction(void *context) {
    close_reaction(context, ANSWER_LIMIT);
}

static bool drives_or_sends(const Reply *reply) {
    for (int i = 0; i < reply->actions.count; i++) {
        if (reply->actions.items[i].kind != ACTION_AFTER &&
            reply->actions.items[i].kind != ACTION_CHARGE) {
            return true;
        }
    }
    return false;
}

static void think(Reaction *reaction, Duration duration) {
    World *world = reaction->self->world;
    bool is_logged = duration >= NOTABLE || drives_or_sends(&reaction->reply);
    if (is_logged && world->record->trace.keeps_events) {
        reaction->position = solve_log_open(&world->record->solves);
    }
    engine_begin_call(world->engine, is_logged ? "{\"model\":\"reaction\",\"size\":0}" : NULL);
    engine_end_call(world->engine, duration, is_logged ? "{\"status\":\"settled\"}" : NULL,
                    (Task){finish_reaction, cut_reaction, reaction});
}

static void react(Agent *self, int signal, const Message *message) {
    Proxy *proxy = proxy_of(self);
    Notes *notes = self->notes;
    notes->self = self;
    if (signal == HAS_TAKEN && message->stops.items->order != NULL) {
        notes->told += message->stops.count;
    }
    Reply reply = {0};
    proxy->has_stopped = proxy->has_stopped || !ask(self, signal, message, &reply);
    if (proxy->has_stopped) {
        reply_free(&reply);
        return;
    }
    RunSummary *summary = &self->world->record->summary;
    summary->solver_cpu += summary->solver_cpu < NEVER ? reply.cpu : 0;
    world_totals(self->world, self->id)->solves++;
    Reaction *reaction = NEW(Reaction);
    *reaction = (Reaction){self, reply, agent_now(self), NOT_YET};
    Duration duration = thinking_time(self, &reply);
    if (duration > 0) {
        think(reaction, duration);
    } else {
        finish_reaction(reaction);
    }
}

/* An action is not told its signal. */
#define HANDLER(name, signal)                                                                      \
    static void name(Agent *self, const Message *message) {                                        \
        react(self, signal, message);                                                              \
    }
HANDLER(on_start, WHEN_FREE)
HANDLER(on_order, NEW_ORDER)
HANDLER(on_message, ITS_MESSAGE)
HANDLER(on_timer, ITS_TIMER)
HANDLER(on_left, HAS_LEFT)
HANDLER(on_taken, HAS_TAKEN)
HANDLER(on_gone, FOUND_GONE)
HANDLER(on_idle, IS_IDLE)

enum { STARTING, RUNNING };
static const char *const states[] = {"starting", "running", NULL};

static const Transition transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, on_start, RUNNING),
    TRANSITION(RUNNING, NEW_ORDER, NULL, on_order, RUNNING),
    TRANSITION(RUNNING, ITS_MESSAGE, NULL, on_message, RUNNING),
    TRANSITION(RUNNING, ITS_TIMER, NULL, on_timer, RUNNING),
    TRANSITION(RUNNING, HAS_LEFT, NULL, on_left, RUNNING),
    TRANSITION(RUNNING, HAS_TAKEN, NULL, on_taken, RUNNING),
    TRANSITION(RUNNING, FOUND_GONE, NULL, on_gone, RUNNING),
    TRANSITION(RUNNING, IS_IDLE, NULL, on_idle, RUNNING),
};

static const Chart salesman = CHART("salesman", states, protocol_signals, transitions);
static const Chart authority = CHART("central authority", states, protocol_signals, transitions);

Mechanism proxy_mechanism(const char *name, int revision) {
    return (Mechanism){.name = name,
                       .revision = revision,
                       .is_live = true,
                       .salesman = &salesman,
                       .authority = &authority,
                       .notes_size = sizeof(Notes),
                       .free_notes = take_leave};
}

bool proxy_open(Proxy *proxy, const Settings *settings, const Instance *instance, Error *error) {
    protocol_write_greeting(&proxy->question, settings, instance);
    Heard heard = dialogue_ask(proxy->dialogue, &proxy->question, &proxy->answer);
    if (heard == HEARD_FAILURE) {
        return USER_ERROR(error, "%s", buffer_text(&proxy->answer));
    }
    bool has_authority = false;
    proxy->was_interrupted = heard == HEARD_INTERRUPTION;
    if (heard == HEARD_LINE && !protocol_read_greeting(&proxy->answer, &has_authority, error)) {
        return false;
    }
    proxy->mechanism.authority = has_authority ? &authority : NULL;
    proxy->mechanism.rules = proxy;
    return true;
}

RunStatus proxy_day(World *world, const Mechanism *mechanism, const Instance *instance) {
    Proxy *proxy = (Proxy *)mechanism->rules;
    RunStatus status = live_day_run(world, mechanism, instance);
    if (!run_status_counts(status) || proxy->dialogue->is_old) {
        return status;
    }
    Heard heard = proxy->was_interrupted ? HEARD_INTERRUPTION
                                         : dialogue_ask(proxy->dialogue, NULL, &proxy->answer);
    if (heard == HEARD_FAILURE) {
        OWNED Buffer reason = {0};
        buffer_printf(&reason, "at %.10g s, after the day's end: %s",
                      duration_seconds(engine_now(world->engine)), buffer_text(&proxy->answer));
        record_fail(world->record, reason.bytes);
    }
    return heard == HEARD_LINE ? status : heard == HEARD_FAILURE ? RUN_FAILED : RUN_INTERRUPTED;
}

void proxy_close(Proxy *proxy) {
    buffer_free(&proxy->question);
    buffer_free(&proxy->answer);
}
