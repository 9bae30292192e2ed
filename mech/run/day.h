/* A working day: orders are placed while the salesmen drive, and each negotiation is an ordinary
 * run of the mechanism on a snapshot. No mechanism knows of it. */
#ifndef MECH_RUN_DAY_H
#define MECH_RUN_DAY_H

#include "mech/agents/mechanism.h"
#include "mech/world/world.h"

/* Runs it until the last service or an interruption, and fills the record's plan, progress, visits,
 * negotiations and waits. */
RunStatus day_run(World *world, const Mechanism *mechanism, const Instance *instance);

#endif
