/* SIGINT and SIGTERM as events of a libev loop, ahead of all others. */
#ifndef SIM_STUDY_STOP_SIGNALS_H
#define SIM_STUDY_STOP_SIGNALS_H

#include <ev.h>
#include <signal.h>

#include "sim/base/duration.h"

/* `timeout` and batch systems send one signal twice: to the process and to its group. */
#define SAME_SIGNAL_WITHIN (300 * MILLISECOND)

typedef struct {
    ev_signal watchers[2];
} StopSignals;

typedef void StopHandler(struct ev_loop *loop, ev_signal *watcher, int events);

/* The handler finds `context` in its watcher's `data`. */
void stop_signals_watch(StopSignals *signals, struct ev_loop *loop, StopHandler *handler,
                        void *context);
/* For after the loop has ended. If a signal was seen, later ones are ignored, so that its twin
 * cannot end the program while it stores and prints what it has. */
void stop_signals_release(StopSignals *signals, struct ev_loop *loop, bool seen);

/* Makes both wait, so that sigpending shows them. Returns the mask to put back. */
sigset_t stop_signals_block(void);

#endif
