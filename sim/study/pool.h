/* Worker processes under a libev supervisor.
 *
 * Every run that is handed out comes back once, as a record: the worker's own or, if the worker
 * crashed, was killed or fell silent, a failed one with the reason. The exception is a run whose
 * worker is lost while the pool stops. No worker is left when pool_run returns. */
#ifndef SIM_STUDY_POOL_H
#define SIM_STUDY_POOL_H

#include "mech/world/record.h"
#include "sim/study/grid.h"
#include "sim/study/meter.h"

enum { NO_RUN = -1 };

/* Of the runs under way, the one with the lowest number. */
typedef struct {
    int number;
    Duration virtual_time;
    double total_length; /* NAN if not yet known */
    int reached;         /* of a day's orders */
    int orders;
    double share;   /* from 0 to 1: of those orders, or else of the limit */
    double seconds; /* real, since its start */
} RunningRun;

/* A callback that fails stops the pool at once. */
typedef struct {
    /* The number of the next run to make, or NO_RUN. */
    bool (*next)(void *context, int *number, Error *error);
    /* If it fails with ERROR_INTERRUPTED, it is called again, without the log. */
    bool (*done)(void *context, const GridRun *run, const RunRecord *record, Error *error);
    /* Called ten times a second. */
    void (*tick)(void *context, const RunningRun *running);
    void *context;
    Meter *meter; /* what `tick` draws, so that the pool can clear it before it speaks */
} PoolClient;

typedef struct {
    int jobs;          /* 0: the cores that this process may use */
    Duration watchdog; /* how long a run may go without a heartbeat; 0: five minutes */
    Duration grace;    /* how long the runs get to hand in their plans after a signal */
} PoolOptions;

/* SIGINT and SIGTERM interrupt the runs under way, and make it fail with ERROR_INTERRUPTED. A
 * second signal cuts the grace short. */
bool pool_run(Grid *grid, const PoolOptions *options, const PoolClient *client, Error *error);

#endif
