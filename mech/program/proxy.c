#include "mech/program/proxy.h"

#include <stdio.h>
#include <string.h>

#include "mech/live/state.h"
#include "mech/program/parts.h"

#define EMPTY_HANDLER (20 * MICROSECOND)
#define MUCH_THOUGHT (100 * MILLISECOND)

enum { MOST_QUESTIONS = 1000000 };

static void fail_run(const Agent *self, int signal, const char *cause) {
    OWNED Buffer reason = {0};
    if (self->id == CENTRAL_AUTHORITY) {
        buffer_add(&reason, "the central authority (CA)");
    } else {
        buffer_printf(&reason, "salesman %d", self->id);
    }
    buffer_printf(&reason, " at %.10g s, in on_%s: %s", duration_seconds(agent_now(self)),
                  signal >= HAS_LEFT && signal <= IS_IDLE ? "progress" : protocol_what(signal),
                  cause);
    world_fail(self->world, agent_now(self), buffer_text(&reason));
}

/* Moves the reply's thinking and actions into the reaction. Those at the very end do not count, so
 * they cannot be wrong. */
static bool take_reply(const Agent *self, int signal, Reply *reply, Reaction *reaction,
                       Error *error) {
    Stretch *stretch = &reaction->stretches.items[reaction->stretches.count - 1];
    stretch->cpu = earlier(stretch->cpu + reply->cpu, 2 * DURATION_MAX);
    FOR_EACH(action, reply->actions) {
        bool is_note = action->kind == ACTION_RECORD || action->kind == ACTION_WARN ||
                       action->kind == ACTION_EARN;
        if ((is_note || signal != ITS_END) && !action_check(self, action, error)) {
            return false;
        }
        if (is_note) {
            action_note(self, action);
        } else {
            stretch->charged += action->kind == ACTION_CHARGE ? (double)action->span : 0;
            APPEND(&reaction->actions, *action);
            *action = (ProgramAction){0};
        }
    }
    return true;
}

/* Writes the next line for the program. `*time` is when the last stretch began. */
static bool answer(const Agent *self, const json_t *question, Reaction *reaction, Duration *time,
                   Error *error) {
    Proxy *proxy = proxy_of(self);
    Stretch *stretch = &reaction->stretches.items[reaction->stretches.count - 1];
    Duration end = earlier(*time + thinking_time(self, stretch), 2 * DURATION_MAX);
    buffer_clear(&proxy->question);
    buffer_add(&proxy->question, "{\"what\":\"answer\",\"answer\":");
    bool sound = question_answer(self, question, proxy->dialogue->process == NULL, &end,
                                 &stretch->call, &proxy->question, error);
    buffer_add(&proxy->question, "}\n");
    if (stretch->call != NULL) {
        *time = end;
        APPEND(&reaction->stretches, (Stretch){0});
    }
    return sound;
}

/* Has a handler run to its end. Returns false if the run ends here. */
static bool ask(const Agent *self, int signal, const Message *message, Reaction *reaction) {
    Proxy *proxy = proxy_of(self);
    buffer_clear(&proxy->question);
    protocol_write_stimulus(&proxy->question, self, signal, message);
    APPEND(&reaction->stretches, (Stretch){0});
    Duration time = agent_now(self);
    Error error;
    bool sound = true;
    bool has_ended = false;
    for (int questions = 0; sound && !has_ended; questions++) {
        Heard heard = proxy->was_interrupted
                          ? HEARD_INTERRUPTION
                          : dialogue_ask(proxy->dialogue, &proxy->question, &proxy->answer);
        if (heard == HEARD_INTERRUPTION) {
            world_interrupt(self->world, agent_now(self));
            return false;
        }
        Reply reply = {0};
        sound =
            (heard == HEARD_LINE || USER_ERROR(&error, "%s", buffer_text(&proxy->answer))) &&
            (questions < MOST_QUESTIONS ||
             USER_ERROR(&error, "%d solver calls or other questions without an end", questions)) &&
            protocol_read_reply(&proxy->answer, &reply, &error) &&
            take_reply(self, signal, &reply, reaction, &error) &&
            (reply.question == NULL || answer(self, reply.question, reaction, &time, &error));
        has_ended = reply.question == NULL;
        reply_free(&reply);
    }
    if (!sound || (signal != ITS_END && !thinking_check_streak(self, signal, reaction, &error))) {
        fail_run(self, signal, error.message);
        return false;
    }
    return true;
}

/* For one whose agent has ended: the reaction takes no time, and only its records count. */
static void tell(const Agent *self, int signal, const Message *message) {
    Reaction reaction = {0};
    if (self->world->cut_status == RUN_LIMIT) {
        proxy_of(self)->has_stopped |= !ask(self, signal, message, &reaction);
    }
    reaction_free(&reaction);
}

static void tell_end(const Agent *self) {
    Ints *unended = &proxy_of(self)->unended;
    if (ints_find(unended, self->id) >= 0) {
        ints_remove(unended, self->id);
        tell(self, ITS_END, NULL);
    }
}

/* The agents end as soon as the last order is taken, and a notice may also be waiting for one who
 * still thinks. He gets those of "taken" now. */
static void tell_taken(const Agent *self, int told) {
    const LiveDay *day = self->world->live;
    const Stops *taken = &day->motions[self->id].taken;
    for (int first = told, end; first < taken->count; first = end) {
        Duration time = journal_visit(&day->journal, taken->items[first].order->city)->taken;
        for (end = first + 1;
             end < taken->count && !day->rules.pools &&
             journal_visit(&day->journal, taken->items[end].order->city)->taken == time;) {
            end++;
        }
        const Message notice = {.stops = stops_slice(taken, first, end)};
        tell(self, HAS_TAKEN, &notice);
    }
}

static void take_leave(void *context) {
    Notes *notes = context;
    const Agent *self = notes->self;
    reaction_free(&notes->reaction);
    if (self == NULL || proxy_of(self)->dialogue->is_old) {
        return;
    }
    if (self->id != CENTRAL_AUTHORITY && self->mechanism->is_live) {
        tell_taken(self, notes->told);
    }
    tell_end(self);
}

static void react(Agent *self, int signal, const Message *message) {
    Proxy *proxy = proxy_of(self);
    Notes *notes = self->notes;
    notes->self = self;
    if (signal == HAS_TAKEN && message->stops.items->order != NULL) {
        notes->told += message->stops.count;
    }
    proxy->has_stopped = proxy->has_stopped || !ask(self, signal, message, &notes->reaction);
    if (proxy->has_stopped) {
        return;
    }
    RunSummary *summary = &self->world->record->summary;
    FOR_EACH(stretch, notes->reaction.stretches) {
        summary->solver_cpu += summary->solver_cpu < NEVER ? stretch->cpu : 0;
        proxy->thought += (double)(stretch->cpu - EMPTY_HANDLER);
        proxy->has_charged |= stretch->charged > 0;
    }
    world_totals(self->world, self->id)->solves++;
    thinking_begin(self);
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

static bool check_kind(bool is_planner, const Instance *instance, Error *error) {
    return is_planner == (instance->day.kind == DAY_NONE) ||
           USER_ERROR(error, is_planner
                                 ? "the program is a planner, which has no day; leave out --day"
                                 : "the program is a live mechanism, and needs --day; for the "
                                   "paper's problem, make it a planner (planner=True)");
}

bool proxy_open(Proxy *proxy, const Settings *settings, const Instance *instance, Error *error) {
    protocol_write_greeting(&proxy->question, settings, proxy->supervision->settings, instance);
    Heard heard = dialogue_ask(proxy->dialogue, &proxy->question, &proxy->answer);
    if (heard == HEARD_FAILURE) {
        return USER_ERROR(error, "%s", buffer_text(&proxy->answer));
    }
    Nature nature = {0};
    proxy->was_interrupted = heard == HEARD_INTERRUPTION;
    if (heard == HEARD_LINE && !(protocol_read_greeting(&proxy->answer, &nature, error) &&
                                 check_kind(nature.is_planner, instance, error))) {
        return false;
    }
    proxy->mechanism.authority = nature.has_authority ? &authority : NULL;
    proxy->mechanism.is_live = instance->day.kind != DAY_NONE;
    proxy->mechanism.rules = proxy;
    proxy->proposals = nature.is_planner ? plan_endowment(instance) : (Plan){0};
    for (int id = nature.has_authority ? CENTRAL_AUTHORITY : 0;
         nature.hears_end && id < instance->m; id++) {
        ints_push(&proxy->unended, id);
    }
    return true;
}

void proxy_warn(const Proxy *proxy, const char *text) {
    OWNED Buffer line = {0};
    buffer_printf(&line, "sim: warning: %s: %s\n", proxy->mechanism.name, text);
    Buffer *given = proxy->supervision->warnings;
    if (given != NULL && strstr(buffer_text(given), line.bytes) == NULL) {
        buffer_add(given, line.bytes);
        dprintf(proxy->supervision->prints, "%s", line.bytes);
    }
}

/* The limit may well fall in the middle of an exchange. */
static void warn_of_doubts(Proxy *proxy, const Settings *settings, RunStatus status) {
    if (proxy->flaw.kind != ERROR_NONE && (status != RUN_LIMIT || !proxy->has_agreed)) {
        error_prefix(&proxy->flaw,
                     proxy->has_agreed
                         ? "the last proposals do not form a plan, so an earlier one stands: "
                         : "the proposals never form a plan, so the endowment stands: ");
        proxy_warn(proxy, proxy->flaw.message);
    }
    if (settings->clock == SOLVER_CLOCK_WORK && !proxy->has_charged &&
        proxy->thought > MUCH_THOUGHT) {
        proxy_warn(proxy, "its handlers used much CPU time but charged nothing, so under --clock "
                          "work they think for free; call charge(), or use --clock cpu");
    }
}

RunStatus proxy_finish(Proxy *proxy, World *world, RunStatus status) {
    while (proxy->unended.count > 0) { /* those whose shifts never began */
        tell_end(&(Agent){proxy->unended.items[0], world->matter.instance->m, world->settings,
                          &proxy->mechanism, .world = world});
    }
    status = world->cut_status != RUN_LIMIT ? world->cut_status : status;
    if (!run_status_counts(status) || proxy->dialogue->is_old) {
        return status;
    }
    warn_of_doubts(proxy, world->settings, status);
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
    ints_free(&proxy->unended);
    plan_free(&proxy->proposals);
}
