/* What a report may compare runs by. Less is always better. */
#ifndef SIM_VIEW_MEASURE_H
#define SIM_VIEW_MEASURE_H

#include "store/results.h"

typedef enum {
    MEASURE_SCORE, /* a live day's own; else it stands for one of the next three */
    MEASURE_TOTAL,
    MEASURE_LONGEST,
    MEASURE_WAIT,
    MEASURE_TIME,
    MEASURE_MESSAGES,
    MEASURE_MISSED,
    MEASURE_WASTED,
    MEASURE_LATE, /* from here on, a report knows only the one that it is about */
    MEASURE_SOCIAL,
    MEASURE_PAY,
    MEASURE_COST,
    MEASURE_REFUSED,
    MEASURE_GINI,
    MEASURE_RECORDED, /* the mean of what a program recorded under some name */
    MEASURE_COUNT,
} Measure;
/* Those of the built-in measures, up to a NULL. */
extern const char *const measure_names[];
/* `recorded` is the name of MEASURE_RECORDED, here and below. */
const char *measure_name(Measure measure, const char *recorded);
/* Appends what results_load must be asked for, if anything. */
void measure_add_sql(Buffer *sql, Measure measure, const char *recorded);

/* Appends "Total length ÷ that of centr_b", or the measure alone if `baseline` is NULL. */
void measure_describe(Buffer *out, Measure measure, const char *recorded, const char *baseline);

/* Of a group's measure: whether it is in seconds. */
bool measure_is_time(Measure measure);

/* A share is never divided by a baseline's, which may be 0. */
bool measure_is_share(Measure measure);
bool measure_needs_wage(Measure measure);

/* Whether a live day lowers it by giving orders up. */
bool measure_rewards_giving_up(Measure measure);
/* Whether one who misses so much more of the orders than another, as a share, has given some up. */
bool measure_is_giving_up(double further_share);
#define GIVING_UP_WORDS "over 1 % more of the orders"

/* Never MEASURE_SCORE: that becomes what planners with this setup are scored by. */
Measure measure_resolve(Measure measure, const Setup *setup);

/* Whether its progress tells what it would have given under a shorter limit. A search does not
 * depend on its budget, but a mechanism may, and so does each later negotiation of a day. */
bool measure_tells_shorter_limits(const Result *run);

/* NAN if it is not known: under a limit longer than the run's own, or a shorter one unless its
 * progress is loaded. Times are in seconds. */
double measure_of(Measure measure, const Result *run, Duration limit);

#endif
