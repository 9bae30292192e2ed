#include "sim/study/stop_signals.h"

#include "sim/base/alloc.h"

void stop_signals_watch(StopSignals *signals, struct ev_loop *loop, StopHandler *handler,
                        void *context) {
    for (int i = 0; i < COUNT_OF(signals->watchers); i++) {
        ev_signal *watcher = &signals->watchers[i];
        ev_signal_init(watcher, handler, i == 0 ? SIGINT : SIGTERM);
        ev_set_priority(watcher, EV_MAXPRI);
        watcher->data = context;
        ev_signal_start(loop, watcher);
    }
}

void stop_signals_release(StopSignals *signals, struct ev_loop *loop, bool seen) {
    for (int i = 0; i < COUNT_OF(signals->watchers); i++) {
        ev_signal_stop(loop, &signals->watchers[i]);
        if (seen) {
            signal(signals->watchers[i].signum, SIG_IGN);
        }
    }
}

sigset_t stop_signals_block(void) {
    sigset_t blocked;
    sigset_t before;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGINT);
    sigaddset(&blocked, SIGTERM);
    sigprocmask(SIG_BLOCK, &blocked, &before);
    return before;
}
