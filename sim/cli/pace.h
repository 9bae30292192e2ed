/* Letting virtual time go by in real time. Every wait counts from the start, so none drifts. */
#ifndef SIM_CLI_PACE_H
#define SIM_CLI_PACE_H

#include <ev.h>

#include "sim/base/duration.h"

/* Stays where it is between pace_start and pace_stop. */
typedef struct {
    struct ev_loop *loop;
    ev_signal interrupt;
    ev_timer timer;
    double speed; /* virtual seconds in a real one */
    Duration origin;
    ev_tstamp started;
} Pace;

/* The virtual time `origin` is now. */
bool pace_start(Pace *pace, double speed, Duration origin, Error *error);
/* Returns when `time` is due, or fails as interrupted on Ctrl-C. */
bool pace_wait(Pace *pace, Duration time, Error *error);
void pace_stop(Pace *pace);

#endif
