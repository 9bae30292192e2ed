#include "sim/study/worker.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "mech/run/program_run.h"
#include "mech/run/run.h"
#include "sim/base/alloc.h"
#include "sim/study/stop_signals.h"
#include "sim/study/wire.h"
#include "solvers/warm.h"
#include "store/rows.h"
#include "store/settings.h"

enum { READ_SIZE = 1 << 16 };

typedef struct {
    Pulse *pulse;
    long looked_at; /* the coarse clock's nanoseconds, when it last looked for signals */
} Heart;

/* SIGINT and SIGTERM stay blocked in a worker. Sent to the whole process group, they leave it to
 * hand in its plan; sent to the worker alone, they still end its run. Looking is a system call,
 * which would be charged to solvers, so it is done once a tick of the coarse clock. */
static bool was_signalled(Heart *heart) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
    if (now.tv_nsec == heart->looked_at) {
        return false;
    }
    heart->looked_at = now.tv_nsec;
    sigset_t pending;
    sigpending(&pending);
    return sigismember(&pending, SIGINT) || sigismember(&pending, SIGTERM);
}

static bool beat(void *context, Duration virtual_time, double total_length) {
    Heart *heart = context;
    Pulse *pulse = heart->pulse;
    /* Agents who work at once are computed in turn, so the time that they report goes back. */
    if (virtual_time > pulse->virtual_time) {
        pulse->virtual_time = virtual_time;
    }
    pulse->total_length = total_length;
    pulse->beats++;
    if (was_signalled(heart)) {
        pulse->stop = true;
    }
    return pulse->stop;
}

static void count_served(void *context, int reached, int orders) {
    const Heart *heart = context;
    heart->pulse->reached = reached;
    heart->pulse->orders = orders;
}

static Duration cpu_time(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec * SECOND + now.tv_nsec;
}

/* Only solver calls take virtual time, so an action that computes by itself thinks for free. The
 * simulator's own work on an event is allowed for many times over. Returns whether it warned. */
static bool warn_of_free_thought(const RunSummary *summary, Duration cpu) {
    Duration uncharged = cpu - summary->solver_cpu;
    Duration allowed = SECOND / 2 + summary->events * (50 * MICROSECOND) + summary->solver_cpu / 2;
    if (uncharged > allowed) {
        fprintf(stderr,
                "sim: warning: a run of %s used %.1f s of CPU time outside solver calls and %.1f s "
                "in them. Only calls take virtual time, so its times are too short\n",
                summary->settings.mechanism, duration_seconds(uncharged),
                duration_seconds(summary->solver_cpu));
    }
    return uncharged > allowed;
}

static void measure_log(void *context, const RunRecord *record) {
    const Heart *heart = context;
    heart->pulse->log_size = record_log_size(record);
}

/* Appends the members of a JSON object, named as the columns of `runs`. */
static void add_settings(Buffer *json, const GridRun *run) {
    const Setup setup = setup_of(run->instance, &run->settings);
    FOR_EACH_SETTING(setting) {
        if (setting->column != NULL) {
            SettingText room;
            const Field field = setting_field(setting, &setup, &room);
            buffer_add(json, json->length > 0 ? "," : "");
            row_add_json_members(json, &(Row){1, &setting->column, &field});
        }
    }
}

static RunRecord run_own(const GridRun *run, Supervision supervision) {
    OWNED Buffer settings = {0};
    add_settings(&settings, run);
    supervision.settings = settings.bytes;
    return run_program(run->mechanism, &run->settings, run->instance, &supervision);
}

static bool serve(const Worker *self, Grid *grid, Supervision supervision, Parcel *room) {
    int number = 0;
    bool sent = true;
    bool warned = false;
    while (sent && recv(self->socket, &number, sizeof number, MSG_WAITALL) == sizeof number) {
        GridRun run;
        Error error;
        if (!grid_run(grid, number, &run, &error)) {
            fprintf(stderr, "%s\n", error.message);
            return false;
        }
        Heart heart = {.pulse = self->pulse, .looked_at = -1};
        supervision.watcher = (Watcher){
            .pulse = beat, .served = count_served, .peek = measure_log, .context = &heart};
        Duration began = cpu_time();
        bool is_program = run.mechanism->program != NULL;
        RunRecord record = is_program
                               ? run_own(&run, supervision)
                               : run_afresh(&run.settings, run.instance, &supervision.watcher);
        warned =
            warned || (!is_program && warn_of_free_thought(&record.summary, cpu_time() - began));
        sent = wire_send(self->socket, &record, room);
        record_free(&record);
    }
    return sent;
}

/* When memory runs out, the kernel should take a worker and not the supervisor. */
static void volunteer_for_oom_killer(void) {
    FILE *score = fopen("/proc/self/oom_score_adj", "w");
    if (score != NULL) {
        fputs("1000", score);
        fclose(score);
    }
}

static int work(const Worker *self, Grid *grid, Duration watchdog, pid_t supervisor) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != supervisor) {
        return EXIT_FAILURE;
    }
    OWNED Buffer warnings = {0};
    const Supervision supervision = {.watchdog = watchdog,
                                     .warnings = &warnings,
                                     .prints =
                                         fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO)};
    dup2(self->output, STDOUT_FILENO);
    dup2(self->output, STDERR_FILENO);
    volunteer_for_oom_killer();
    solvers_warm_up();
    Parcel room = {0};
    bool served = serve(self, grid, supervision, &room);
    wire_free(&room);
    return served ? EXIT_SUCCESS : EXIT_FAILURE;
}

static pid_t fork_with_signals_blocked(void) {
    fflush(NULL);
    const sigset_t before = stop_signals_block();
    pid_t pid = fork();
    if (pid != 0) {
        sigprocmask(SIG_SETMASK, &before, NULL);
    }
    return pid;
}

bool worker_start(Worker *worker, Grid *grid, Duration watchdog, Error *error) {
    int sockets[2] = {-1, -1};
    int output[2] = {-1, -1};
    Pulse *pulse =
        mmap(NULL, sizeof *pulse, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    bool ready = pulse != MAP_FAILED &&
                 socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) == 0 &&
                 pipe2(output, O_NONBLOCK | O_CLOEXEC) == 0;
    pid_t supervisor = getpid();
    pid_t pid = ready ? fork_with_signals_blocked() : -1;
    if (pid == 0) {
        /* Not _exit, so that sanitizers and coverage tools report on workers too. */
        exit(work(&(Worker){0, sockets[1], output[1], pulse}, grid, watchdog, supervisor));
    }
    int cause = errno;
    close(sockets[1]);
    close(output[1]);
    if (pid < 0) {
        close(sockets[0]);
        close(output[0]);
        if (pulse != MAP_FAILED) {
            munmap(pulse, sizeof *pulse);
        }
        return SYSTEM_ERROR(error, "cannot start a worker: %s", strerror(cause));
    }
    *worker = (Worker){pid, sockets[0], output[0], pulse};
    return true;
}

void worker_assign(Worker *worker, int number) {
    worker->pulse->virtual_time = 0;
    worker->pulse->total_length = NAN;
    worker->pulse->reached = worker->pulse->orders = 0;
    worker->pulse->log_size = 0;
    TEMP_FAILURE_RETRY(send(worker->socket, &number, sizeof number, MSG_NOSIGNAL));
}

static void explain(WorkerEnd *end, const char *printed) {
    int signal = WIFSIGNALED(end->status) ? WTERMSIG(end->status) : 0;
    OWNED Buffer reason = {0};
    if (strstr(printed, OUT_OF_MEMORY_TEXT) != NULL) {
        buffer_add(&reason, "the worker ran " OUT_OF_MEMORY_TEXT);
        printed = "";
    } else if (signal == SIGKILL) {
        buffer_add(&reason,
                   "the worker was killed by signal 9 (by hand, or " MAYBE_OUT_OF_MEMORY_TEXT ")");
    } else if (signal != 0) {
        buffer_printf(&reason, "the worker crashed with signal %d (%s)", signal, strsignal(signal));
    } else {
        buffer_printf(&reason, "the worker exited with status %d", WEXITSTATUS(end->status));
    }
    if (printed[0] != '\0') {
        buffer_printf(&reason, ": %.*s", (int)strcspn(printed, "\n"), printed);
    }
    snprintf(end->reason, sizeof end->reason, "%s", buffer_text(&reason));
}

WorkerEnd worker_finish(Worker *worker) {
    /* Later workers inherited this end of the socket, so closing it would not be enough. */
    shutdown(worker->socket, SHUT_RDWR);
    WorkerEnd end = {0};
    while (waitpid(worker->pid, &end.status, 0) < 0 && errno == EINTR) {
    }
    char printed[READ_SIZE];
    ssize_t length = read(worker->output, printed, sizeof printed - 1);
    printed[length > 0 ? length : 0] = '\0';
    fputs(printed, stderr);
    explain(&end, printed);
    close(worker->socket);
    close(worker->output);
    munmap(worker->pulse, sizeof *worker->pulse);
    *worker = (Worker){0};
    return end;
}
