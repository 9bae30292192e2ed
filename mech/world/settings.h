/* All that decides a run, apart from its instance. Holds no pointers. */
#ifndef MECH_WORLD_SETTINGS_H
#define MECH_WORLD_SETTINGS_H

#include "solvers/live.h"

typedef enum { MEMORY_RESET, MEMORY_KEEP } MemoryRule;
typedef enum { LOG_FULL, LOG_SUMMARY } LogLevel;

/* Settings.bids is one of these, or K >= 2: every set of up to K offered cities. */
enum { BIDS_OWN = 0, BIDS_LISTED = 1 };

typedef struct {
    char mechanism[32]; /* a stored run may name one that this program lacks */
    Family models;
    SolverClock clock;
    Duration limit;
    Duration latency;
    double ca_speed;
    double agent_speed;
    MemoryRule memory;
    int bids;
    Objective objective;
    double effort;
    double travel_speed; /* in a day: units of distance an hour, above 0 */
    Duration service;    /* in a day: the stay at each order */
    LogLevel log;
    int repeat; /* from 0 */
} Settings;

#endif
