/* Checking a stored run without solving anything. */
#ifndef MECH_RUN_VERIFY_H
#define MECH_RUN_VERIFY_H

#include "mech/world/record.h"

typedef struct {
    bool replayed;  /* whether the statecharts were run again */
    char note[256]; /* if not, why not */
} Verdict;

/* Runs the statecharts again on the recorded answers and compares every event; then checks the
 * plan, its length, the other totals and the fingerprint. The error names the first difference.
 * Of a mechanism that this program lacks, or has in another revision, only the plan and the
 * fingerprint are checked. `stored` has a full log and a plan, and may hold anything else. */
bool verify_run(const RunRecord *stored, const Instance *instance, Verdict *verdict, Error *error);

#endif
