/* A live day's random numbers. Each stream depends only on the day's first order, the instance's
 * number, the repeat and the agent. So all mechanisms live through the same day, no two days are
 * alike, and no draw tells of a later order. */
#ifndef MECH_LIVE_DRAWS_H
#define MECH_LIVE_DRAWS_H

#include "mech/world/settings.h"
#include "sim/base/random.h"
#include "solvers/problem/instance.h"

/* Stored runs are replayed on these numbers: add new ones at the end. */
typedef enum {
    DRAW_LINKS,
    DRAW_SPELLS,
    DRAW_BREAKDOWN,
    DRAW_TRAFFIC,
    DRAW_WAGE,
    DRAW_TASTES
} Purpose;

uint64_t draws_seed(const Settings *settings, const Instance *instance);
Random draws_stream(uint64_t seed, Purpose purpose, int agent);
/* Exponential, with that mean in nanoseconds. */
Duration draws_span(Random *random, double mean);
/* Log-normal, with the mean 1 and that standard deviation of its logarithm. */
double draws_factor(Random *random, double spread);
/* The time of a salesman's leg of that length, which is his `leg`th, with traffic and rounding. */
Duration draws_leg_time(const Settings *settings, uint64_t seed, int salesman, int leg,
                        double speed, double distance);

#endif
