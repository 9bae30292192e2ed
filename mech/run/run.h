/* One run, from settings and an instance to a record. */
#ifndef MECH_RUN_RUN_H
#define MECH_RUN_RUN_H

#include "mech/world/record.h"

/* Lets the caller show progress and interrupt. `pulse` is called often, as a rule at least every
 * few milliseconds, so it must be cheap. Once it returns true the run ends as interrupted. */
typedef struct {
    bool (*pulse)(void *context, Duration virtual_time, double total_length);
    void *context;
} Watcher;

/* Runs on GLPK. The settings have passed settings_check. `watcher` may be NULL. */
RunRecord run_live(const Settings *settings, const Instance *instance, const Watcher *watcher);

/* The same with any solver. */
RunRecord run_with_solver(const Settings *settings, const Instance *instance, const Solver *solver,
                          const Watcher *watcher);

#endif
