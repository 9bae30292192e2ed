/* All that one run produced: what a worker sends back, the database stores and views draw. */
#ifndef MECH_WORLD_RECORD_H
#define MECH_WORLD_RECORD_H

#include "mech/world/settings.h"
#include "sim/kernel/trace.h"
#include "solvers/problem/plan.h"

typedef enum { RUN_FINISHED, RUN_SETTLED, RUN_LIMIT, RUN_INTERRUPTED, RUN_FAILED } RunStatus;
extern const char *const run_status_names[];

/* Whether such a run has a result to compare. */
static inline bool run_status_counts(RunStatus status) {
    return status <= RUN_LIMIT;
}

/* One solver call. The calls of a run are in the order of its `solve` events. */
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
     * objectives again. */
    Answer answer;
} Solve;

typedef struct {
    Duration time;
    double total;
    double longest; /* NAN where format 1 did not keep it */
} ProgressPoint;

enum { NOT_YET = -1 };

/* An order of a day. One that was cut short has NOT_YET for what had not happened. */
typedef struct {
    int city;
    int salesman;
    Duration left;
    Duration reached;
} Visit;

typedef struct {
    Duration start;
    Duration end;
    int orders; /* in its snapshot */
    RunStatus status;
} Negotiation;

typedef struct {
    int solves;
    int messages; /* sent */
    Duration solver_time;
} AgentTotals;

/* The fixed-size part of a record. Holds no pointers. */
typedef struct {
    Settings settings;
    int revision; /* of the mechanism */
    RunStatus status;
    char reason[256];    /* for RUN_FAILED, else empty */
    double total_length; /* NAN for a run that failed without a plan */
    double longest_route;
    double bound; /* the centre's proven bound on her objective, or NAN */
    /* In seconds, over the orders of a day that were reached; else NAN. */
    double mean_wait;
    double decile9_wait;
    int negotiations;
    Duration virtual_time;
    Duration solver_time; /* virtual, summed over agents */
    Duration solver_cpu;  /* measured, summed over calls */
    int rounds;
    int messages;
    int events;
    uint64_t fingerprint;

    char sim_version[32];
    char glpk_version[16];
    char host[128];
    char started_at[32]; /* ISO 8601 in UTC, with microseconds */
} RunSummary;

typedef struct {
    RunSummary summary;
    Plan plan;           /* plan.m is 0 for a run that failed without one */
    AgentTotals *agents; /* plan.m + 1 of them, the central authority first; NULL without a plan */
    struct {
        ProgressPoint *items;
        int count;
        int capacity;
    } progress;
    /* A day has a visit for each order, by city. Its plan is the routes driven, which may be empty,
     * and its progress counts what has been driven and what lies ahead. */
    struct {
        Visit *items;
        int count;
        int capacity;
    } visits;
    struct {
        Negotiation *items;
        int count;
        int capacity;
    } negotiations;
    /* With LOG_SUMMARY these two are empty. */
    Trace trace;
    struct {
        Solve *items;
        int count;
        int capacity;
    } solves;
} RunRecord;

/* An empty record of a run that starts now on this host. */
RunRecord record_new(const Settings *settings);
/* Marks it as failed. On a new record, this describes a run that left nothing behind. */
void record_fail(RunRecord *record, const char *reason);
/* The total, the longest route under that objective, or a day's mean wait. */
double summary_score(const RunSummary *summary, bool is_day);
void record_free(RunRecord *record);

#endif
