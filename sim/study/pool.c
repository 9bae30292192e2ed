#include "sim/study/pool.h"

#include <ev.h>
#include <math.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>

#include "sim/base/alloc.h"
#include "sim/base/text.h"
#include "sim/study/meter.h"
#include "sim/study/stop_signals.h"
#include "sim/study/wire.h"
#include "sim/study/worker.h"

/* Waits are counted in ticks, not read off a clock, so that time for which the supervisor was
 * suspended or busy with the database is not held against a worker. */
#define TICK (100 * MILLISECOND)
#define DEFAULT_WATCHDOG (300 * SECOND)
/* A signal to the whole process group may reach a worker well before the supervisor. */
#define LATEST_GROUP_SIGNAL (2 * SECOND)
/* A log of this size takes about a second to store. */
#define LARGE_LOG (50 * MEBIBYTE)
#define HUGE_LOG (4 * LARGE_LOG)

typedef struct Pool Pool;

typedef struct {
    Pool *pool;
    Worker worker;
    ev_io readable;
    int number;        /* NO_RUN while idle */
    RunRecord if_lost; /* made at the start, for its start time */
    Parcel received;
    RunRecord record; /* once it has arrived */
    bool held;        /* its run was interrupted, and it is not yet known whether the pool is */
    Meter stopwatch;
    unsigned beats;
    Duration silence;
} Slot;

struct Pool {
    struct ev_loop *loop;
    Grid *grid;
    PoolOptions options;
    const PoolClient *client;
    Slot *slots;
    int busy;
    bool interrupted;
    Duration since_signal;
    bool failed;
    bool has_advised;
    bool has_warned;
    Error *error;
};

static void fail(Pool *pool) {
    pool->failed = true;
    ev_break(pool->loop, EVBREAK_ALL);
}

static WorkerEnd retire(Slot *slot) {
    ev_io_stop(slot->pool->loop, &slot->readable);
    wire_free(&slot->received);
    return worker_finish(&slot->worker);
}

static void on_readable(struct ev_loop *loop, ev_io *watcher, int events);

static bool start_run(Slot *slot, int number) {
    Pool *pool = slot->pool;
    GridRun run;
    if (!grid_run(pool->grid, number, &run, pool->error)) {
        return false;
    }
    if (slot->worker.pid == 0) {
        if (!worker_start(&slot->worker, pool->grid, pool->options.watchdog, pool->error)) {
            return false;
        }
        ev_io_init(&slot->readable, on_readable, slot->worker.socket, EV_READ);
        slot->readable.data = slot;
    }
    ev_io_start(pool->loop, &slot->readable);
    slot->number = number;
    slot->if_lost = record_new(&run.settings);
    slot->if_lost.summary.revision = run.mechanism->revision;
    slot->stopwatch = meter_new();
    slot->silence = 0;
    pool->busy++;
    worker_assign(&slot->worker, number);
    return true;
}

/* A worker with nothing left to do ends at once, and gives its memory back. */
static bool dismiss(Slot *slot) {
    if (slot->worker.pid == 0) {
        return true;
    }
    const WorkerEnd end = retire(slot);
    return !WIFEXITED(end.status) || WEXITSTATUS(end.status) == 0 ||
           SYSTEM_ERROR(slot->pool->error, "%s", end.reason);
}

static void employ(Slot *slot) {
    Pool *pool = slot->pool;
    int number = NO_RUN;
    if ((!pool->interrupted && !pool->client->next(pool->client->context, &number, pool->error)) ||
        !(number != NO_RUN ? start_run(slot, number) : dismiss(slot))) {
        fail(pool);
    }
}

static void advise_on_memory(Pool *pool, const RunSummary *summary) {
    if (pool->has_advised || (strstr(summary->reason, OUT_OF_MEMORY_TEXT) == NULL &&
                              strstr(summary->reason, MAYBE_OUT_OF_MEMORY_TEXT) == NULL)) {
        return;
    }
    pool->has_advised = true;
    meter_say("to need less memory, try %s%sa lower --limit, or fewer cities (-n) or salesmen "
              "(-m); or allow more (ulimit -v, or --sbatch=--mem=SIZE on a cluster)",
              summary->settings.models == FAMILY_PAPER ? "--models tuned, " : "",
              pool->options.jobs > 1 ? "fewer --jobs, " : "");
}

static void drop_log(Pool *pool, RunRecord *record, const char *cause) {
    meter_clear(pool->client->meter);
    meter_say("the log of %s is dropped, as under --log summary, since %s",
              record->summary.settings.mechanism, cause);
    record_drop_log(record);
}

/* Neither a signal nor a full temporary folder costs a result: they cost its log. */
static bool hand_in(Pool *pool, const GridRun *run, RunRecord *record) {
    const PoolClient *client = pool->client;
    if (record_log_failure(record) != 0) {
        char cause[200];
        snprintf(cause, sizeof cause,
                 "the temporary folder could not hold it (%s); set TMPDIR to a folder with room",
                 strerror(record_log_failure(record)));
        drop_log(pool, record, cause);
    }
    if (record_log_size(record) > LARGE_LOG) {
        if (!pool->interrupted) {
            const sigset_t before = stop_signals_block();
            bool taken = client->done(client->context, run, record, pool->error);
            sigprocmask(SIG_SETMASK, &before, NULL);
            if (taken || pool->error->kind != ERROR_INTERRUPTED) {
                return taken;
            }
            pool->interrupted = true;
        }
        drop_log(pool, record, "storing so much would delay the stop");
    }
    return client->done(client->context, run, record, pool->error);
}

/* `record` is NULL for a run that is dropped. */
static void end_run(Slot *slot, RunRecord *record) {
    Pool *pool = slot->pool;
    GridRun run;
    bool taken = record == NULL || (grid_run(pool->grid, slot->number, &run, pool->error) &&
                                    hand_in(pool, &run, record));
    if (taken && record != NULL) {
        advise_on_memory(pool, &record->summary);
    }
    /* Before a new worker could inherit the log's files, and keep them on the disk. */
    record_free(&slot->record);
    record_free(&slot->if_lost);
    slot->number = NO_RUN;
    pool->busy--;
    if (taken) {
        employ(slot);
    } else {
        fail(pool);
    }
    if (pool->busy == 0) {
        ev_break(pool->loop, EVBREAK_ALL);
    }
}

/* `reason` is NULL if the worker's end is to tell it. */
static void lose_run(Slot *slot, const char *reason) {
    slot->held = false;
    kill(slot->worker.pid, SIGKILL);
    const WorkerEnd end = retire(slot);
    record_fail(&slot->if_lost, reason != NULL ? reason : end.reason);
    end_run(slot, slot->pool->interrupted ? NULL : &slot->if_lost);
}

static void take_record(Slot *slot, bool worker_lives) {
    RunStatus status = slot->record.summary.status;
    slot->held = status == RUN_INTERRUPTED && !slot->pool->interrupted;
    if (slot->held) {
        ev_io_stop(slot->pool->loop, &slot->readable);
        return;
    }
    /* Whatever stopped this run, or made it fail, must not touch the next one. */
    if (!worker_lives || slot->worker.pulse->stop || status == RUN_FAILED) {
        retire(slot);
    }
    end_run(slot, &slot->record);
}

static void on_readable(struct ev_loop *loop, ev_io *watcher, int events) {
    (void)loop, (void)events;
    Slot *slot = watcher->data;
    if (slot->pool->failed) {
        return;
    }
    bool worker_lives = wire_receive(slot->worker.socket, &slot->received);
    slot->silence = 0;
    if (wire_complete(&slot->received)) {
        slot->record = wire_unpack(&slot->received);
        take_record(slot, worker_lives);
    } else if (!worker_lives) {
        lose_run(slot, NULL);
    }
}

static void warn_of_huge_log(Slot *slot) {
    Pool *pool = slot->pool;
    size_t size = slot->worker.pulse->log_size;
    if (size > HUGE_LOG && !pool->has_warned) {
        pool->has_warned = true;
        meter_clear(pool->client->meter);
        meter_say("%s has logged %zu MB in %s, and may fill the disk; --log summary keeps the "
                  "results without the log",
                  slot->if_lost.summary.settings.mechanism, size / 1000000,
                  meter_span(meter_elapsed(&slot->stopwatch)).text);
    }
}

static void watch_over(Slot *slot) {
    const Pool *pool = slot->pool;
    warn_of_huge_log(slot);
    unsigned beats = slot->worker.pulse->beats;
    slot->silence = beats == slot->beats ? slot->silence + TICK : 0;
    slot->beats = beats;
    if (slot->held) {
        if (pool->interrupted) {
            take_record(slot, true);
        } else if (slot->silence > LATEST_GROUP_SIGNAL) {
            lose_run(slot, "the worker was stopped by SIGTERM or SIGINT");
        }
    } else if (slot->silence > pool->options.watchdog ||
               (pool->interrupted && pool->since_signal > pool->options.grace)) {
        char reason[128];
        snprintf(reason, sizeof reason, "the worker hung: no heartbeat for %s (see --watchdog)",
                 duration_format(pool->options.watchdog).text);
        lose_run(slot, reason);
    }
}

static RunningRun running_run(const Slot *slot) {
    const Pulse *pulse = slot->worker.pulse;
    RunningRun running = {slot->number,        pulse->virtual_time,
                          pulse->total_length, pulse->reached,
                          pulse->orders,       .seconds = meter_elapsed(&slot->stopwatch)};
    double limit = fmax((double)slot->if_lost.summary.settings.limit, 1);
    running.share = running.orders > 0 ? (double)running.reached / running.orders
                                       : fmin((double)running.virtual_time / limit, 1);
    return running;
}

static void on_tick(struct ev_loop *loop, ev_timer *timer, int events) {
    (void)events;
    Pool *pool = timer->data;
    pool->since_signal += pool->interrupted ? TICK : 0;
    RunningRun first = {.number = NO_RUN};
    for (int i = 0; i < pool->options.jobs && !pool->failed; i++) {
        Slot *slot = &pool->slots[i];
        if (slot->number != NO_RUN) {
            watch_over(slot);
        }
        if (slot->number != NO_RUN && (first.number == NO_RUN || slot->number < first.number)) {
            first = running_run(slot);
        }
    }
    if (first.number != NO_RUN && !pool->failed) {
        pool->client->tick(pool->client->context, &first);
    }
    /* From now, so that missed ticks are not made up for. */
    ev_now_update(loop);
    ev_timer_again(loop, timer);
}

static void on_signal(struct ev_loop *loop, ev_signal *watcher, int events) {
    (void)loop, (void)events;
    Pool *pool = watcher->data;
    if (pool->since_signal >= SAME_SIGNAL_WITHIN) {
        pool->options.grace = 0;
    }
    pool->interrupted = true;
    for (int i = 0; i < pool->options.jobs; i++) {
        if (pool->slots[i].worker.pid != 0) {
            pool->slots[i].worker.pulse->stop = true;
        }
    }
}

static void supervise(Pool *pool) {
    StopSignals signals;
    stop_signals_watch(&signals, pool->loop, on_signal, pool);
    for (int i = 0; i < pool->options.jobs && !pool->failed; i++) {
        employ(&pool->slots[i]);
    }
    /* After the sockets, so that a record which has arrived is read before a silence is judged. */
    ev_timer ticks;
    ev_timer_init(&ticks, on_tick, 0, duration_seconds(TICK));
    ev_set_priority(&ticks, EV_MINPRI);
    ticks.data = pool;
    ev_now_update(pool->loop);
    ev_timer_again(pool->loop, &ticks);
    if (pool->busy > 0 && !pool->failed) {
        ev_run(pool->loop, 0);
    }
    ev_timer_stop(pool->loop, &ticks);
    stop_signals_release(&signals, pool->loop, pool->interrupted);
}

static void kill_workers(Pool *pool) {
    for (int i = 0; i < pool->options.jobs; i++) {
        Slot *slot = &pool->slots[i];
        if (slot->worker.pid != 0) {
            kill(slot->worker.pid, SIGKILL);
            retire(slot);
        }
        record_free(&slot->record);
        record_free(&slot->if_lost);
    }
}

static int usable_cores(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

bool pool_run(Grid *grid, const PoolOptions *options, const PoolClient *client, Error *error) {
    Pool pool = {.grid = grid, .options = *options, .client = client, .error = error};
    pool.options.jobs = options->jobs > 0 ? options->jobs : usable_cores();
    pool.options.watchdog = options->watchdog > 0 ? options->watchdog : DEFAULT_WATCHDOG;
    /* Not epoll: its set would be shared with the forked workers. */
    pool.loop = ev_loop_new(EVBACKEND_POLL | EVFLAG_NOENV);
    if (pool.loop == NULL) {
        return SYSTEM_ERROR(error, "cannot start the event loop");
    }
    /* An inherited SIG_IGN would hide how a worker ended. */
    signal(SIGCHLD, SIG_DFL);
    pool.slots = NEW_ARRAY(Slot, pool.options.jobs);
    for (int i = 0; i < pool.options.jobs; i++) {
        pool.slots[i] = (Slot){.pool = &pool, .number = NO_RUN};
    }
    supervise(&pool);
    kill_workers(&pool);
    free(pool.slots);
    ev_loop_destroy(pool.loop);
    if (pool.interrupted && !pool.failed) {
        error_set(error, ERROR_INTERRUPTED, "interrupted");
    }
    return !pool.interrupted && !pool.failed;
}
