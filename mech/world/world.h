/* What the parts of one run share. Statecharts see it only through mech/agents/agent.h. */
#ifndef MECH_WORLD_WORLD_H
#define MECH_WORLD_WORLD_H

#include "mech/world/ledger.h"

/* Lets a run's caller follow and interrupt it. Each function may be NULL. */
typedef struct {
    /* Called often, as a rule at least every few milliseconds, so it must be cheap. Once it returns
     * true the run ends as interrupted. */
    bool (*pulse)(void *context, Duration virtual_time, double total_length);
    void *context;
    /* In a day: at its start, and whenever an order is reached. */
    void (*served)(void *context, int reached, int orders);
    /* Before each pulse: the run so far. */
    void (*peek)(void *context, const RunRecord *record);
} Watcher;

typedef struct World {
    const Settings *settings;
    const Solver *solver;
    Watcher watcher;
    RunRecord *record;
    Engine *engine;
    bool stopping;        /* interrupted or failed: no further call is computed */
    RunStatus cut_status; /* what set the horizon */
    uint64_t steps;
    Buffer scratch;

    /* Of the negotiation under way: the whole run, unless that is a day. */
    Matter matter;
    Ledger *ledger;
    Duration opened;
    RunStatus outcome; /* its status, should it end by itself */

    struct LiveDay *live; /* NULL for a planner */
} World;

static inline AgentTotals *world_totals(const World *world, int agent) {
    return &world->record->agents[agent - CENTRAL_AUTHORITY];
}

/* How many times faster than this machine he computes. */
static inline double world_speed(const World *world, int agent) {
    return agent == CENTRAL_AUTHORITY ? world->settings->ca_speed : world->settings->agent_speed;
}

/* A negotiation is as good as its worst call: finished, settled, or stopped at a limit. */
void world_lower_outcome(World *world, RunStatus status);

/* Tells the watcher how far the run is, and of a total that a call has found, or INFINITY. Returns
 * whether the run is stopping. */
bool world_pulse(World *world, Duration time, double found_total);
/* As engine_step, with a pulse now and then. */
bool world_step(World *world);
/* Fails the run at a time from now to the horizon. */
void world_fail(World *world, Duration time, const char *reason);
/* Ends it as interrupted at such a time, unless it has failed. */
void world_interrupt(World *world, Duration time);
/* After the last step: whether all has ended by itself. If not, `cut_status` says why. */
bool world_stop(World *world);

#endif
