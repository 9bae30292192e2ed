/* The engine: runs agents' statecharts in virtual time, carries their messages and writes the
 * trace.
 *
 * Each agent is one processor with one mailbox. Transitions take no time; only a call makes him
 * busy. Messages all take the same latency, so they never overtake each other. Nothing happens
 * after the horizon, and all that is due at the horizon does. Agents are numbered from
 * CENTRAL_AUTHORITY up. */
#ifndef SIM_KERNEL_ENGINE_H
#define SIM_KERNEL_ENGINE_H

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

Engine *engine_new(const EngineSetup *setup);
/* After engine_end. */
void engine_free(Engine *engine);

/* The agent enters his first state at time 0, after those added before him. */
void engine_add_agent(Engine *engine, int id, const Chart *chart, Agent *self);

/* Keeps the next appointment. False if there is none by the horizon. */
bool engine_step(Engine *engine);
/* Whether all has ended by itself: nothing is due, ever, and nobody is busy. */
bool engine_is_at_rest(const Engine *engine);
/* Writes the last event, at the horizon unless all is at rest. Then cancels what is left, with the
 * clock at that time. */
void engine_end(Engine *engine, const char *detail);

Duration engine_now(const Engine *engine);
Duration engine_horizon(const Engine *engine);
/* For now <= horizon <= engine_horizon. */
void engine_lower_horizon(Engine *engine, Duration horizon);

/* The rest act for the agent whose transition or task is running. Details are JSON objects. */

/* Takes `message` over. `content` is "" or its JSON fields, each after a comma. */
void engine_send(Engine *engine, int to, int signal, Message *message, const char *content);
/* He is busy from now on. One of the next two follows. */
void engine_begin_call(Engine *engine, const char *detail);
/* After `duration`, `task` runs and he is free again. */
void engine_end_call(Engine *engine, Duration duration, const char *detail, Task task);
/* He stays busy, and `task` is cancelled when the run ends. */
void engine_never_end_call(Engine *engine, Task task);
void engine_schedule(Engine *engine, Duration delay, Task task);
/* Logs a change of the plan; as NOBODY's before the first step. */
void engine_log_plan(Engine *engine, const char *detail);

/* An assertion that names the run, the virtual time and the agent. */
#define ENGINE_ASSERT(engine, condition) ((condition) ? (void)0 : engine_abort(engine, #condition))
_Noreturn void engine_abort(const Engine *engine, const char *condition);

#endif
