#include "sim/study/slurm.h"

#include <errno.h>
#include <ev.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sim/base/alloc.h"
#include "sim/base/buffer.h"
#include "sim/study/meter.h"
#include "sim/study/stop_signals.h"

/* Seconds between questions to the controller, which a whole site shares. */
#define SHORTEST_PAUSE 0.5
#define LONGEST_PAUSE 30.0
#define PAUSE_GROWTH 1.2
/* A controller may be away for a while, and the job runs on without it. */
#define LONGEST_OUTAGE 600.0

/* In a process group of its own, so that Ctrl-C cannot cut a submission in half. */
static int spawn(char *const *words, int output, pid_t *pid) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    int cause = posix_spawnp(pid, words[0], &actions, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

/* Runs a command without a shell, and collects all that it prints. */
static bool call(const char *const *words, Buffer *printed, Error *error) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return SYSTEM_ERROR(error, "cannot run %s: %s", words[0], strerror(errno));
    }
    signal(SIGCHLD, SIG_DFL);
    pid_t pid = 0;
    int cause = spawn((char *const *)words, ends[1], &pid);
    close(ends[1]);
    char piece[4096];
    for (ssize_t length; (length = TEMP_FAILURE_RETRY(read(ends[0], piece, sizeof piece))) > 0;) {
        buffer_append(printed, piece, (size_t)length);
    }
    close(ends[0]);
    if (cause != 0) {
        return SYSTEM_ERROR(error, "cannot run %s: %s; is this a Slurm cluster's login node?",
                            words[0], strerror(cause));
    }
    int status = 0;
    TEMP_FAILURE_RETRY(waitpid(pid, &status, 0));
    if (status == 0) {
        return true;
    }
    error_set(error, ERROR_SYSTEM, "%s failed: %s", words[0], buffer_text(printed));
    for (char *at = error->message; (at = strchr(at, '\n')) != NULL;) {
        *at = at[1] != '\0' ? ' ' : '\0';
    }
    return false;
}

/* Counts the lines that are "NUMBER" or "NUMBER;CLUSTER", among any that a site's plugins add. */
static int find_job_ids(const char *printed, int *last) {
    int count = 0;
    while (*printed != '\0') {
        size_t digits = strspn(printed, "0123456789");
        if (digits > 0 && digits < 10 && strchr(";\n", printed[digits]) != NULL) {
            *last = (int)strtol(printed, NULL, 10);
            count++;
        }
        printed += strcspn(printed, "\n");
        printed += *printed == '\n';
    }
    return count;
}

bool slurm_submit(const char *script_path, const char *folder, int *id, Error *error) {
    const char *const words[] = {"sbatch", "--parsable", "--chdir", folder, script_path, NULL};
    Buffer printed = {0};
    bool submitted = call(words, &printed, error) &&
                     (find_job_ids(buffer_text(&printed), id) > 0 ||
                      SYSTEM_ERROR(error, "sbatch gave no job id: %s", buffer_text(&printed)));
    buffer_free(&printed);
    return submitted;
}

typedef struct {
    const SlurmJob *job;
    char id[16];
    Meter meter;
    ev_timer timer;
    double answered_at;
    double cancelled_at;
    bool interrupted;
    bool ended;
    Error *error;
} Wait;

static bool count_tasks_left(Wait *wait, int *left) {
    char user[16];
    snprintf(user, sizeof user, "%u", getuid());
    const char *const words[] = {"squeue", "--noheader", "--array", "--all",       "--user",
                                 user,     "--jobs",     wait->id,  "--format=%F", NULL};
    Buffer printed = {0};
    bool answered = call(words, &printed, wait->error);
    int id = 0;
    *left = answered ? find_job_ids(buffer_text(&printed), &id) : 0;
    /* Slurm forgets a job some minutes after its end. */
    answered = answered || strstr(buffer_text(&printed), "Invalid job id") != NULL;
    buffer_free(&printed);
    return answered;
}

static void show_progress(Wait *wait, int left) {
    double elapsed = meter_elapsed(&wait->meter);
    int tasks = wait->job->tasks;
    meter_show(&wait->meter, tasks > 0 ? 1 - (double)left / tasks : 0,
               "job %s: %d %s waiting or running after %s", wait->id, left,
               left == 1 ? "task" : "tasks", meter_span(elapsed).text);
}

static void on_timer(struct ev_loop *loop, ev_timer *timer, int events) {
    (void)events;
    Wait *wait = timer->data;
    int left = 0;
    bool answered = count_tasks_left(wait, &left);
    double now = meter_elapsed(&wait->meter);
    /* Without a first answer there is no reason to think that Slurm is there at all. */
    bool hopeless = wait->answered_at < 0 || now - wait->answered_at > LONGEST_OUTAGE;
    wait->ended = answered && left == 0;
    if (wait->ended || (!answered && hopeless)) {
        ev_break(loop, EVBREAK_ALL);
        return;
    }
    if (answered) {
        wait->answered_at = now;
        show_progress(wait, left);
    }
    timer->repeat = fmin(timer->repeat * PAUSE_GROWTH, LONGEST_PAUSE);
    ev_now_update(loop);
    ev_timer_again(loop, timer);
}

static bool cancel(Wait *wait) {
    meter_clear(&wait->meter);
    meter_say("cancelling job %s, and waiting for the runs that it has made", wait->id);
    const char *const words[] = {"scancel", wait->id, NULL};
    Buffer printed = {0};
    bool cancelled = call(words, &printed, wait->error);
    buffer_free(&printed);
    wait->cancelled_at = meter_elapsed(&wait->meter);
    return cancelled;
}

static void on_signal(struct ev_loop *loop, ev_signal *watcher, int events) {
    (void)events;
    Wait *wait = watcher->data;
    bool first = !wait->interrupted;
    wait->interrupted = true;
    if (first && wait->job->tasks > 0 && cancel(wait)) {
        wait->timer.repeat = SHORTEST_PAUSE;
        ev_timer_again(loop, &wait->timer);
    } else if (first || meter_elapsed(&wait->meter) - wait->cancelled_at >
                            duration_seconds(SAME_SIGNAL_WITHIN)) {
        ev_break(loop, EVBREAK_ALL);
    }
}

bool slurm_wait(const SlurmJob *job, Error *error) {
    Wait wait = {.job = job, .meter = meter_new(), .error = error};
    wait.answered_at = job->tasks > 0 ? 0 : -1;
    snprintf(wait.id, sizeof wait.id, "%d", job->id);
    struct ev_loop *loop = ev_loop_new(EVFLAG_NOENV);
    if (loop == NULL) {
        return SYSTEM_ERROR(error, "cannot start the event loop");
    }
    StopSignals signals;
    stop_signals_watch(&signals, loop, on_signal, &wait);
    ev_timer_init(&wait.timer, on_timer, 0, SHORTEST_PAUSE);
    wait.timer.data = &wait;
    ev_timer_start(loop, &wait.timer);
    ev_run(loop, 0);
    stop_signals_release(&signals, loop, wait.interrupted);
    ev_loop_destroy(loop);
    meter_clear(&wait.meter);
    if (wait.interrupted) {
        error_set(error, ERROR_INTERRUPTED, "interrupted; job %s %s", wait.id,
                  wait.ended ? "has ended, and the same command submits what is missing"
                             : "may still be running, and the same command waits for it");
    }
    return wait.ended && !wait.interrupted;
}
