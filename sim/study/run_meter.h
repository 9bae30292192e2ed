/* What `sim run` says while a run is under way: how far it has come, and how long it may go on. */
#ifndef SIM_STUDY_RUN_METER_H
#define SIM_STUDY_RUN_METER_H

#include "sim/study/meter.h"
#include "sim/study/pool.h"

/* How much of a run was done, so many seconds after its start. */
typedef struct {
    double seconds;
    double share;
} Milestone;

/* Starts as {.meter = meter_new()}. */
typedef struct {
    Meter meter;
    int number; /* of the run that the rest is about */
    bool forewarned;
    Milestone earlier;
    Milestone later;
} RunMeter;

/* For PoolClient.tick, where runs are made one at a time. */
void run_meter_show(RunMeter *meter, Grid *grid, const RunningRun *running);

#endif
