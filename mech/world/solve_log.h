/* A run's solver calls, numbered in the order of its `solve` events. A large log is not kept in
 * memory, so calls go in and come out as copies. */
#ifndef MECH_WORLD_SOLVE_LOG_H
#define MECH_WORLD_SOLVE_LOG_H

#include "sim/base/spool.h"
#include "solvers/solver.h"

typedef struct {
    int agent;
    Model model;
    int size; /* cities with the depot for routes and plans; else cities grouped or on offer */
    /* As the run saw it, in virtual time: a call that was cut off ends when the run does. */
    Duration start;
    Duration end;
    AnswerStatus status;
    double objective; /* of the best incumbent by `end`, or NAN */
    /* As the solver gave it, less the incumbents that the run had no use for. A replay needs its
     * status, duration and failure, and each incumbent's time and solution; it computes their
     * objectives and totals again. */
    Answer answer;
} Solve;

/* {0} is empty. */
typedef struct {
    int count;
    Spool places; /* by number */
    Spool bodies; /* in the order in which they were put */
} SolveLog;

/* Gives the next number to a call that begins. Calls may end in any order. */
int solve_log_open(SolveLog *log);
/* Copies the call in, in place of any that had this number. */
void solve_log_put(SolveLog *log, int call, const Solve *solve);
/* A copy of a call that was put. The caller frees its answer. */
Solve solve_log_get(const SolveLog *log, int call);
void solve_log_free(SolveLog *log);

#endif
