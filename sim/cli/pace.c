#include "sim/cli/pace.h"

#include <signal.h>

static void on_interrupt(struct ev_loop *loop, ev_signal *watcher, int events) {
    (void)events;
    ev_signal_stop(loop, watcher);
    ev_break(loop, EVBREAK_ONE);
}

static void on_time(struct ev_loop *loop, ev_timer *watcher, int events) {
    (void)watcher;
    (void)events;
    ev_break(loop, EVBREAK_ONE);
}

bool pace_start(Pace *pace, double speed, Duration origin, Error *error) {
    *pace = (Pace){.loop = ev_loop_new(EVFLAG_AUTO), .speed = speed, .origin = origin};
    if (pace->loop == NULL) {
        return SYSTEM_ERROR(error, "cannot start an event loop");
    }
    pace->started = ev_now(pace->loop);
    ev_signal_init(&pace->interrupt, on_interrupt, SIGINT);
    ev_signal_start(pace->loop, &pace->interrupt);
    ev_init(&pace->timer, on_time);
    return true;
}

bool pace_wait(Pace *pace, Duration time, Error *error) {
    ev_now_update(pace->loop);
    double due = pace->started + duration_seconds(time - pace->origin) / pace->speed;
    ev_timer_set(&pace->timer, due - ev_now(pace->loop), 0);
    ev_timer_start(pace->loop, &pace->timer);
    ev_run(pace->loop, 0);
    ev_timer_stop(pace->loop, &pace->timer);
    if (!ev_is_active(&pace->interrupt)) {
        error_set(error, ERROR_INTERRUPTED, "interrupted");
        return false;
    }
    return true;
}

void pace_stop(Pace *pace) {
    ev_signal_stop(pace->loop, &pace->interrupt);
    ev_loop_destroy(pace->loop);
}
