/* All that decides a run, apart from its instance. Holds no pointers. */
#ifndef MECH_WORLD_SETTINGS_H
#define MECH_WORLD_SETTINGS_H

#include "solvers/real_solver.h"

typedef enum { MEMORY_RESET, MEMORY_KEEP } MemoryRule;
typedef enum { LOG_FULL, LOG_SUMMARY } LogLevel;
typedef enum { IDLE_MOVE, IDLE_STAY } IdleRule;
typedef enum { POOLING_OFF, POOLING_ON } PoolingRule;
typedef enum { ANNOUNCE_EVERYWHERE, ANNOUNCE_RADIO } AnnounceRule;

/* Settings.bids is one of these, or K >= 2: every set of up to K offered cities. */
enum { BIDS_OWN = 0, BIDS_LISTED = 1 };
enum { PARAMS_SIZE = 512 };

typedef struct {
    char mechanism[64]; /* a stored run may name one that this program lacks */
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

    /* Of a live day. */
    Duration loading;
    int capacity; /* orders a trip; 0 for no limit */
    Duration patience;
    Duration late_cost;
    Duration leg_rounding;
    double driving_weight;
    IdleRule idle;
    PoolingRule pooling;
    /* Its faults. */
    double loss;
    double offline;
    double ca_offline;
    Duration spell;     /* above 0 */
    double range;       /* 0 for no limit */
    Duration mtbf;      /* 0 for no breakdowns */
    Duration heartbeat; /* above 0 */
    Duration burst;     /* likewise */
    AnnounceRule announce;
    double traffic; /* the standard deviation of the logarithm of a leg's time */
    /* Of some live mechanisms. */
    Duration period; /* 0 for none */
    double stagger;
    /* Of its salesmen's costs. */
    double wage;        /* the mean, in money an hour; 0 for none. Else driving_weight is above 0 */
    double wage_spread; /* the standard deviation of a wage's logarithm */
    double dislike;     /* of an order, on average, in money */
    Duration answer;    /* of a selfish one */

    char params[PARAMS_SIZE]; /* of a user's program: a JSON object, or "" for none */

    LogLevel log;
    int repeat; /* from 0 */
    /* Only for replaying a run of format 3, in which all days with one number had the same draws,
     * and faults were noted outside a shift too. */
    bool has_format_3_faults;
} Settings;

/* With a wage: the seconds of a customer's wait that are worth so much money, and the reverse. */
static inline double settings_seconds(const Settings *settings, double money) {
    return money * 3600 * settings->driving_weight / settings->wage;
}

static inline double settings_money(const Settings *settings, double seconds) {
    return seconds / settings_seconds(settings, 1);
}

static inline bool settings_have_faults(const Settings *settings) {
    return settings->loss > 0 || settings->offline > 0 || settings->ca_offline > 0 ||
           settings->range > 0 || settings->mtbf > 0;
}

#endif
