/* One run, from settings and an instance to a record. */
#ifndef MECH_RUN_RUN_H
#define MECH_RUN_RUN_H

#include "mech/agents/mechanism.h"
#include "mech/world/world.h"

/* Runs on GLPK. The settings have passed settings_check. `watcher` may be NULL. */
RunRecord run_afresh(const Settings *settings, const Instance *instance, const Watcher *watcher);

/* The same with any solver, and a mechanism that need not be in the catalogue. */
RunRecord run_mechanism(const Mechanism *mechanism, const Settings *settings,
                        const Instance *instance, const Solver *solver, const Watcher *watcher);

/* What happens between a run's start and its last event. */
typedef RunStatus Course(World *world, const Mechanism *mechanism, const Instance *instance);
/* That of a planner without a day. */
Course run_negotiation;
/* Runs with any course. */
RunRecord run_course(Course *course, const Mechanism *mechanism, const Settings *settings,
                     const Instance *instance, const Solver *solver, const Watcher *watcher);

#endif
