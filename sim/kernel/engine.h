/* The engine: runs agents' statecharts in virtual time, carries their messages and writes the
 * trace.
 *
 * Each agent is one processor with one mailbox. Transitions take no time; only a call makes him
 * busy. Messages all take the same latency, so they never overtake each other. Nothing happens
 * after the horizon, and all that is due at the horizon does. Agents are numbered from
 * CENTRAL_AUTHORITY up. They may be dismissed and others added, while the clock goes on. */
#ifndef SIM_KERNEL_ENGINE_H
#define SIM_KERNEL_ENGINE_H

#include "sim/base/ints.h"
#include "sim/kernel/chart.h"
#include "sim/kernel/queue.h"
#include "sim/kernel/trace.h"

typedef struct Engine Engine;

typedef struct {
    const char *run_name; /* for failed assertions */
    int last_agent;
    Duration horizon;
    Duration latency;
    Trace *trace;
    void (*free_message)(Message *message);
} EngineSetup;

/* Decides whether a message gets through. With one, a salesman may also be absent. */
typedef struct {
    /* NULL, or a string constant that says why it is lost. */
    const char *(*obstacle)(void *context, int from, int to);
    void *context;
} Channel;

enum { EVERYBODY = -3 }; /* else, as the receiver of a broadcast */

/* All that agents do at one instant. The engine's owner appoints his tasks before it or after. */
enum { AGENTS_PHASE = 0 };

Engine *engine_new(const EngineSetup *setup);
/* Once its agents have been dismissed. */
void engine_free(Engine *engine);
void engine_set_channel(Engine *engine, Channel channel);

/* The agent enters his first state now, after those added before him. */
void engine_add_agent(Engine *engine, int id, const Chart *chart, Agent *self, int cause);
/* Whether the agents have ended by themselves: nothing is due for them, and nobody is busy. */
bool engine_is_at_rest(const Engine *engine);
/* Cancels their calls, tasks and messages. */
void engine_dismiss_agents(Engine *engine);
/* The same for one, from a task of no agent's. He is not added again before all are dismissed. */
void engine_dismiss_agent(Engine *engine, int id);
/* Takes `message` over, and gives it to an agent as a notice: news from the world. */
void engine_notify(Engine *engine, int to, int signal, Message *message, int cause);
/* The same for several agents, in turn. */
void engine_notify_all(Engine *engine, const Ints *receivers, int signal, Message *message,
                       int cause);

/* A task of no agent's, for a time not before now. */
void engine_appoint(Engine *engine, Duration time, int phase, Task task);
void engine_cancel(Engine *engine, int phase);
/* Logs an event that is no statechart's, and returns its seq. */
int engine_note(Engine *engine, EventKind kind, int agent, int cause, const char *detail);

/* Keeps the next appointment. False if there is none by the horizon, or after a mistake. */
bool engine_step(Engine *engine);
/* Whether all has ended by itself, with no mistake. Unless it has, the clock goes to the horizon.
 */
bool engine_stop(Engine *engine);

Duration engine_now(const Engine *engine);
Duration engine_horizon(const Engine *engine);
/* For now <= horizon <= engine_horizon. */
void engine_lower_horizon(Engine *engine, Duration horizon);

/* The first mistake of a mechanism stops the engine once the action under way has
 * returned. Its text names the running agent, his state and his last message, and goes on with
 * `format`, such as "sent ...". */
void engine_mistake(Engine *engine, const char *format, ...) PRINTF_LIKE(2, 3);
/* That text, or NULL. */
const char *engine_mistake_text(const Engine *engine);
/* Too many transitions at one instant are a mistake. This forgets those so far, for a chart that
 * has its own watch on loops. */
void engine_excuse_loop(Engine *engine);

/* The rest act for the agent whose transition or task is running. Details are JSON objects. */

/* Takes `message` over. `content` is "" or its JSON fields, each after a comma; or NULL for a
 * routine message, whose sending is not logged. False after a mistake. */
bool engine_send(Engine *engine, int to, int signal, Message *message, const char *content);
/* Takes `message` over, and gives it back to him as a notice after `delay`. */
void engine_set_timer(Engine *engine, Duration delay, int signal, Message *message);
/* He has an alarm for each signal. Armed for a time not before now, it gives him that signal then,
 * with no message, and stays armed until he takes that up. Arming it again moves it. */
void engine_arm(Engine *engine, int signal, Duration time);
void engine_disarm(Engine *engine, int signal);
/* For when it is armed, or NEVER. */
Duration engine_alarm(const Engine *engine, int signal);
int engine_state(const Engine *engine);
/* He is busy from now on, and one of the next two follows. False after a mistake. A call with
 * NULL for both details is not logged. */
bool engine_begin_call(Engine *engine, const char *detail);
/* After `duration`, `task` runs and he is free again. */
void engine_end_call(Engine *engine, Duration duration, const char *detail, Task task);
/* He stays busy, and `task` is cancelled when he is dismissed. */
void engine_never_end_call(Engine *engine, Task task);
void engine_schedule(Engine *engine, Duration delay, Task task);
/* Logs what he did, and returns its seq; as NOBODY's if no agent is running. */
int engine_log(Engine *engine, EventKind kind, const char *detail);

/* An assertion that names the run, the virtual time and the agent. */
#define ENGINE_ASSERT(engine, condition) ((condition) ? (void)0 : engine_abort(engine, #condition))
_Noreturn void engine_abort(const Engine *engine, const char *condition);

#endif
