/* All that one run produced: what a worker sends back, the database stores and views draw. */
#ifndef MECH_WORLD_RECORD_H
#define MECH_WORLD_RECORD_H

#include "mech/world/declaration.h"
#include "mech/world/settings.h"
#include "mech/world/solve_log.h"
#include "sim/base/alloc.h"
#include "sim/kernel/trace.h"
#include "solvers/problem/plan.h"

/* From the best end to the worst, so that the greater of two is the worse. */
typedef enum { RUN_FINISHED, RUN_SETTLED, RUN_LIMIT, RUN_INTERRUPTED, RUN_FAILED } RunStatus;
extern const char *const run_status_names[];

/* Whether such a run has a result to compare. */
static inline bool run_status_counts(RunStatus status) {
    return status <= RUN_LIMIT;
}

typedef struct {
    Duration time;
    double total;
    double longest; /* NAN where format 1 did not keep it */
} ProgressPoint;

typedef LIST_OF(ProgressPoint) Progress;

/* An order of a day. One that was cut short has NOT_YET for what had not happened. */
typedef struct {
    int city;
    int salesman;
    Duration left;
    Duration reached;
    /* In a live day, where `salesman` is its taker and `left` his setting out for its city. */
    Duration taken;
    bool missed;
    /* With a wage: what its taker was paid for it, if he is selfish, and how often it was offered.
     */
    bool has_price;
    int offers;
    double price;
} Visit;

/* A drive between two cities in a live day. */
typedef struct {
    int salesman;
    int from;
    int to;
    int carried; /* orders */
    Duration left;
    Duration reached; /* NOT_YET if a breakdown or the run's failure came first */
    double distance;  /* as far as he got */
} Leg;

typedef struct {
    int agent;
    bool is_breakdown; /* else he was offline */
    Duration start;
    Duration end; /* at most the run's; NOT_YET for a breakdown */
} Outage;

typedef struct {
    Duration start;
    Duration end;
    int orders; /* in its snapshot */
    RunStatus status;
} Negotiation;

/* A number that a user's program recorded. */
typedef struct {
    int agent;
    Duration time;
    double value;
    char name[64];
} Reading;

typedef struct {
    int solves;
    int messages; /* sent */
    Duration solver_time;
    Duration busy; /* in a live day: on the road, waiting for a trip to be due, or serving */
    /* Of a salesman with a wage; else 0. */
    double wage;
    double pay;
    double cost;
    int offers; /* that he has answered */
    int refusals;
} AgentTotals;

/* The fixed-size part of a record. Holds no pointers. */
typedef struct {
    Settings settings;
    int revision; /* of the mechanism */
    RunStatus status;
    char reason[1024];   /* for RUN_FAILED, else empty */
    double total_length; /* NAN for a run that failed without a plan */
    double longest_route;
    double bound; /* the centre's proven bound on her objective, or NAN */
    /* In seconds, over the orders of a day that were reached; else NAN. */
    double mean_wait;
    double decile9_wait;
    int negotiations;
    /* Of a live day, whose waits above are those of the orders not missed. */
    int missed;
    int wasted_trips;
    double wait_score; /* the mean wait of all orders, a missed one as twice the patience */
    /* With a wage; else NAN. */
    double pay; /* the fleet's, for each order */
    double cost;
    double refused; /* the share of the offers; NAN without any */
    double gini;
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
    Progress progress;
    /* A day has a visit for each order, by city. Its plan is the routes driven, which may be empty,
     * and its progress counts what has been driven and what lies ahead. */
    LIST_OF(Visit) visits;
    LIST_OF(Negotiation) negotiations;
    /* Of a live day. Its plan has each salesman's start and the orders that he reached, while its
     * lengths are those of the legs. */
    LIST_OF(Leg) legs;         /* by the time of leaving, and then the ways home */
    LIST_OF(Outage) outages;   /* by their start */
    LIST_OF(Reading) readings; /* by their time */
    Buffer declaration;        /* see declaration.h; empty where formats 1 and 2 did not keep it */
    /* With LOG_SUMMARY the rest are empty. */
    Trace trace;
    SolveLog solves;
    /* The bids that are in no message, since their makers decide. Each is a line of JSON, with a
     * message's fields, "agent", and "after": the seq of the latest event. Formats 1 and 2 did not
     * keep them. */
    Buffer asides;
    Buffer replies; /* of a user's program: see mech/program/dialogue.h */
} RunRecord;

/* An empty record of a run that starts now on this host. Its revision is 0 until a
 * mechanism runs. */
RunRecord record_new(const Settings *settings);
/* Marks it as failed. On a new record, this describes a run that left nothing behind. */
void record_fail(RunRecord *record, const char *reason);
/* A run that failed before it began is not. */
bool summary_is_live(const RunSummary *summary);
/* The total, the longest route under that objective, a day's mean wait, or a live day's wait_score,
 * to which a wage adds the pay as time. */
double summary_score(const RunSummary *summary, bool is_day);
/* The same with the costs in place of the pay; NAN without a wage. */
double summary_social_cost(const RunSummary *summary);

/* In a live day, all that he drove. */
double record_route_length(const RunRecord *record, const Instance *instance, int salesman);
Lengths record_lengths(const RunRecord *record, const Instance *instance);

/* In seconds, over the visits that were reached; NAN if there is none. */
typedef struct {
    double mean;
    double decile9;
} Waits;
Waits record_waits(const RunRecord *record, const Instance *instance);

/* The bytes that LOG_SUMMARY would spare. */
size_t record_log_size(const RunRecord *record);
/* The errno by which a part of its log was lost (spool.h), or 0. */
int record_log_failure(const RunRecord *record);
/* Makes it what LOG_SUMMARY would have given. */
void record_drop_log(RunRecord *record);

void record_free(RunRecord *record);

#endif
