/* All that decides a run, apart from its instance. Holds no pointers. */
#ifndef MECH_WORLD_SETTINGS_H
#define MECH_WORLD_SETTINGS_H

#include "solvers/live.h"

typedef enum { MEMORY_RESET, MEMORY_KEEP } MemoryRule;
extern const char *const memory_rule_names[];

typedef enum { LOG_FULL, LOG_SUMMARY } LogLevel;
extern const char *const log_level_names[];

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

typedef struct {
    char text[16];
} BidsText;

/* The documented defaults, with no mechanism. */
Settings settings_default(void);

/* Sets one value from text. `key` is a long option's name: "mech" (one mechanism), "models",
 * "clock", "limit", "latency", "ca-speed", "agent-speed", "memory", "bids" or "log". The error
 * names the value, and leaves it to the caller to say where it stood. */
bool settings_set(Settings *settings, const char *key, const char *value, Error *error);

/* "own", "listed" or the number. */
BidsText settings_bids_text(int bids);

/* Refuses, without allocating, a run that is past a stated limit: too many bundles, or a `paper`
 * model with too many rows. */
bool settings_check(const Settings *settings, const Instance *instance, Error *error);

#endif
