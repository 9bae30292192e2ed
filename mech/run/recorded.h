/* The solver that solves nothing: it gives a stored run's answers again, in their order.
 *
 * No answer is taken on trust. One that does not fit its request comes back as ANSWER_FAILED. */
#ifndef MECH_RUN_RECORDED_H
#define MECH_RUN_RECORDED_H

#include "mech/world/record.h"

/* Starts with `next` 0. */
typedef struct {
    const RunRecord *record;
    int next;
} Recording;

Solver recorded_solver(Recording *recording);

#endif
