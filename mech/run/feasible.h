/* Refusing, before it starts, a run that is too large to make. */
#ifndef MECH_RUN_FEASIBLE_H
#define MECH_RUN_FEASIBLE_H

#include "mech/agents/mechanism.h"
#include "mech/world/settings.h"

/* Refuses, without allocating, a run that is past a stated limit: too many bundles, or a `paper`
 * model with too many rows. Each setting is within its own range. */
bool settings_check(const Mechanism *mechanism, const Settings *settings, const Instance *instance,
                    Error *error);
/* The rows alone. A day is checked snapshot by snapshot, as it goes. */
bool feasible_rows(const Mechanism *mechanism, const Settings *settings, const Instance *instance,
                   Error *error);

#endif
