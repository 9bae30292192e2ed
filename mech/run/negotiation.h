/* One negotiation: a mechanism's agents, fresh, on one instance. A run is one of them, and a day is
 * many. */
#ifndef MECH_RUN_NEGOTIATION_H
#define MECH_RUN_NEGOTIATION_H

#include "mech/agents/agent.h"
#include "mech/world/world.h"

/* The agents start now, because of that event. */
Agent *negotiation_open(World *world, const Mechanism *mechanism, const Matter *matter, int cause);
/* Drops the calls and messages under way, frees the agents, and gives the plan in force to the
 * caller. */
Plan negotiation_close(World *world, Agent *agents);

#endif
