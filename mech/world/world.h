/* What the parts of one run share. Statecharts see it only through agent.h. */
#ifndef MECH_WORLD_WORLD_H
#define MECH_WORLD_WORLD_H

#include "mech/run/run.h"
#include "mech/world/ledger.h"

typedef struct World {
    const Instance *instance;
    const Solver *solver;
    const Watcher *watcher; /* or NULL */
    RunRecord *record;
    Engine *engine;
    Ledger *ledger;
    bool stopping;        /* interrupted or failed: no further call is computed */
    RunStatus cut_status; /* what set the horizon */
    bool missed_deadline; /* a call was stopped early, and its agent went on without a proof */
    Buffer scratch;
} World;

static inline AgentTotals *world_totals(const World *world, int agent) {
    return &world->record->agents[agent - CENTRAL_AUTHORITY];
}

/* Tells the watcher how far the run is. Returns whether the run is stopping. */
static inline bool world_pulse(World *world, Duration time, double total) {
    const Watcher *watcher = world->watcher;
    if (watcher != NULL && watcher->pulse(watcher->context, time, total)) {
        world->stopping = true;
    }
    return world->stopping;
}

#endif
