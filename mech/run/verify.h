/* Checking a stored run without solving anything. A stored record may hold anything, and each
 * error names the first thing that is wrong with it.
 *
 * Nothing here can tell whether an answer was optimal, whether a bound is true, or whether a call
 * really took its stored time. */
#ifndef MECH_RUN_VERIFY_H
#define MECH_RUN_VERIFY_H

#include "mech/world/world.h"

/* Checks a record against itself and its instance: the plan and its lengths, the progress, the
 * agents' totals, a day's motion and waits, and the fingerprint of a full log. */
bool verify_record(const RunRecord *stored, const Instance *instance, Error *error);

/* The part of that for a live day, whose plan is valid and whose visits are to cities. */
bool verify_laws(const RunRecord *stored, const Instance *instance, Error *error);

typedef struct {
    bool replayed;  /* whether the statecharts were run again */
    char note[256]; /* if not, why not */
} Verdict;

/* Besides, runs the statecharts again on the recorded answers or replies and compares every event
 * and total, unless this program lacks the mechanism or has it in another revision. `stored` has a
 * full log and a plan. */
bool verify_run(const RunRecord *stored, const Instance *instance, Verdict *verdict, Error *error);

/* Whether two lengths are equal but for the last bits, in which maths libraries differ. */
bool verify_same_length(double a, double b);

#endif
