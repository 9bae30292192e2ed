/* The mechanisms that this program has. */
#ifndef MECH_RUN_CATALOGUE_H
#define MECH_RUN_CATALOGUE_H

#include "mech/agents/mechanism.h"
#include "sim/base/error.h"
#include "sim/base/ints.h"

/* The centres, with which planners and live mechanisms are compared. */
#define REFERENCE_MECHANISM "centr_b"
#define LIVE_CENTRE "dispatch"

int mechanism_count(void);
/* The planners come first. */
const Mechanism *mechanism_at(int index);
/* By name in any letter case, or NULL. */
const Mechanism *mechanism_find(const char *name);
/* The same, but NULL too unless it has that revision, and so would repeat a stored run. */
const Mechanism *mechanism_find_revision(const char *name, int revision);
/* For a user's word: the error suggests a name, or lists them. */
const Mechanism *mechanism_choose(const char *word, Error *error);

/* Whether a mechanism or a group has this name. */
bool mechanism_name_is_taken(const char *name);

/* Adds to `chosen` the indexes that one word stands for, unless they are there already: a name,
 * "benevolent", "selfish", "all", which is every planner, or "live". With a wage, "selfish"
 * stands for live ones. A misspelt word gets a suggestion. */
bool mechanism_select(const char *word, bool has_wage, Ints *chosen, Error *error);

#endif
