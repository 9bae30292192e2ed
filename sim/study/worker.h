/* One worker process, as its supervisor holds it.
 *
 * A worker is a fork that has its own copy of the grid. It reads run numbers from a socket and
 * answers each with a record, until the socket closes. It never touches the database, and the
 * kernel kills it when its supervisor dies. */
#ifndef SIM_STUDY_WORKER_H
#define SIM_STUDY_WORKER_H

#include <stdatomic.h>
#include <sys/types.h>

#include "sim/study/grid.h"

#define MAYBE_OUT_OF_MEMORY_TEXT "for lack of memory"

/* Memory that both sides see, so that a heartbeat neither waits for the supervisor nor wakes it. */
typedef struct {
    _Atomic unsigned beats;
    _Atomic Duration virtual_time;
    _Atomic double total_length; /* NAN until the run has a plan */
    _Atomic int reached;         /* of a day's orders */
    _Atomic int orders;
    _Atomic size_t log_size;
    _Atomic bool stop; /* end the run as interrupted */
} Pulse;

/* {0} is no process. */
typedef struct {
    pid_t pid;
    int socket;
    int output; /* what it writes to stdout and stderr */
    Pulse *pulse;
} Worker;

typedef struct {
    int status;       /* as waitpid gives it */
    char reason[256]; /* for a run that it left undone */
} WorkerEnd;

/* `watchdog` is how long it waits for a user's program. */
bool worker_start(Worker *worker, Grid *grid, Duration watchdog, Error *error);
/* If the worker has died, that shows at the next read. */
void worker_assign(Worker *worker, int number);
/* Waits for an idle, dead or killed worker to end, and passes on whatever it printed. */
WorkerEnd worker_finish(Worker *worker);

#endif
