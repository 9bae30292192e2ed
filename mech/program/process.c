#include "mech/program/process.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <poll.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "mech/program/launch.h"
#include "mech/program/program.h"
#include "sim/base/text.h"

#define TICK (20 * MILLISECOND)
#define TIME_TO_EXIT (5 * SECOND)
#define TRACEBACK "Traceback (most recent call last)"

enum { READ_SIZE = 1 << 16, LINE_EXCERPT = 200, PRINTS_EXCERPT = 700 };
/* Waking another core costs more than a quick reaction, so a series of them is kept on one. At the
 * start of each stretch the system may choose anew, lest two runs stay on the same core. */
enum { STRETCH = 4096, FREE_QUESTIONS = 64 };

struct Process {
    Child child;
    Supervision supervision;
    bool may_print; /* on its standard output: Python's does until the module takes that over */
    bool is_open[NOTES_PIPE + 1];
    Dependencies *dependencies;
    Buffer notes;       /* each ends with a zero */
    const char *unsent; /* of the question */
    Buffer received;
    size_t searched;        /* so much of that has no line end */
    Buffer last_prints;     /* they tell why it ended */
    unsigned quick_answers; /* in a row */
    Duration waited;
    Duration looked_at;
    bool has_exited;
    siginfo_t exit;
};

void add_excerpt(Buffer *out, const char *bytes, size_t length, size_t most) {
    OWNED Buffer words = {0};
    for (size_t at = 0; at < length; at++) {
        if (length > most && at == most / 2) {
            buffer_add(&words, " ... ");
            at = length - most / 2;
        }
        if (bytes[at] != '\0' && !isspace((unsigned char)bytes[at])) {
            buffer_append(&words, bytes + at, 1);
        } else if (words.length > 0 && words.bytes[words.length - 1] != ' ') {
            buffer_add(&words, " ");
        }
    }
    OWNED char *printable = text_printable(buffer_text(&words));
    buffer_add(out, printable);
}

static Duration real_time(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * SECOND + now.tv_nsec;
}

static void drop_first(Buffer *buffer, size_t length) {
    memmove(buffer->bytes, buffer->bytes + length, buffer->length - length + 1);
    buffer->length -= length;
}

static void pass_on(Process *process, const char *bytes, size_t length) {
    for (ssize_t done = 0, count = 1; count > 0 && (size_t)done < length; done += count) {
        count = write(process->supervision.prints, bytes + done, length - (size_t)done);
    }
    Buffer *kept = &process->last_prints;
    buffer_append(kept, bytes, length);
    if (kept->length > 2 * (size_t)READ_SIZE) {
        drop_first(kept, kept->length - READ_SIZE);
    }
}

/* At once, since a file may be edited while the program still runs. */
static void take_notes(Process *process, const char *bytes, size_t length) {
    Buffer *notes = &process->notes;
    buffer_append(notes, bytes, length);
    while (strlen(notes->bytes) < notes->length) {
        dependencies_note(process->dependencies, notes->bytes);
        drop_first(notes, strlen(notes->bytes) + 1);
    }
}

static void move_bytes(Process *process, int stream) {
    char bytes[READ_SIZE];
    int pipe = process->child.pipes[stream];
    ssize_t count = stream == STDIN_FILENO ? write(pipe, process->unsent, strlen(process->unsent))
                                           : read(pipe, bytes, sizeof bytes);
    if (count <= 0) {
        process->is_open[stream] = count < 0 && (errno == EAGAIN || errno == EINTR);
    } else if (stream == STDIN_FILENO) {
        process->unsent += count;
    } else if (stream == STDOUT_FILENO) {
        buffer_append(&process->received, bytes, (size_t)count);
    } else if (stream == NOTES_PIPE) {
        take_notes(process, bytes, (size_t)count);
    } else {
        pass_on(process, bytes, (size_t)count);
    }
}

/* Waits for up to a tick. Its children may hold the pipes, so their ends do not tell its exit. */
static void exchange(Process *process) {
    struct pollfd pipes[COUNT_OF(process->is_open)];
    for (int stream = 0; stream < COUNT_OF(pipes); stream++) {
        bool is_input = stream == STDIN_FILENO;
        bool matters = process->is_open[stream] && (!is_input || *process->unsent != '\0');
        pipes[stream] = (struct pollfd){matters ? process->child.pipes[stream] : -1,
                                        is_input ? POLLOUT : POLLIN, 0};
    }
    bool are_closed = !process->is_open[STDOUT_FILENO] && !process->is_open[STDERR_FILENO];
    int ready = poll(pipes, COUNT_OF(pipes), are_closed ? 1 : TICK / MILLISECOND);
    for (int stream = 0; stream < COUNT_OF(pipes); stream++) {
        if (pipes[stream].revents != 0) {
            move_bytes(process, stream);
        }
    }
    if (ready == 0) {
        process->quick_answers = 0;
        launch_share_core(&process->child, false);
    }
    process->has_exited =
        ready == 0 &&
        waitid(P_PID, (id_t)process->child.pid, &process->exit, WEXITED | WNOHANG | WNOWAIT) == 0 &&
        process->exit.si_pid != 0;
    /* Time for which sim was suspended does not count. */
    Duration now = real_time();
    process->waited += now - process->looked_at < 2 * TICK ? now - process->looked_at : 2 * TICK;
    process->looked_at = now;
}

static bool take_line(Process *process, Buffer *line) {
    Buffer *received = &process->received;
    const char *text = buffer_text(received);
    const char *end = memchr(text + process->searched, '\n', received->length - process->searched);
    process->searched = end == NULL ? received->length : 0;
    buffer_clear(line);
    if (end != NULL) {
        buffer_append(line, text, (size_t)(end - text));
        drop_first(received, line->length + 1);
    }
    return end != NULL;
}

static bool take_reply(Process *process, Buffer *line) {
    while (take_line(process, line)) {
        const char *text = buffer_text(line);
        process->may_print &= text[0] != '{' || strstr(text, "\"version\"") == NULL;
        if (!process->may_print) {
            return true;
        }
        buffer_add(line, line->length > 0 ? "\n" : "");
        pass_on(process, buffer_text(line), line->length);
    }
    return false;
}

/* From its last traceback on, if there is one. */
static void add_last_words(const Process *process, Buffer *cause) {
    const Buffer *prints = &process->last_prints;
    const char *start = buffer_text(prints);
    const char *end = start + prints->length;
    const char *from = prints->length > PRINTS_EXCERPT ? end - PRINTS_EXCERPT : start;
    for (const char *at = start;
         (at = memmem(at, (size_t)(end - at), TRACEBACK, strlen(TRACEBACK))) != NULL; at++) {
        from = at;
    }
    while (end > from && isspace((unsigned char)end[-1])) {
        end--;
    }
    if (end > from) {
        buffer_add(cause, ", having printed: ");
        add_excerpt(cause, from, (size_t)(end - from), PRINTS_EXCERPT);
    }
}

static Heard fail(const Process *process, const char *what, Buffer *cause) {
    buffer_clear(cause);
    buffer_printf(cause, "the program %s", what);
    if (process->received.length > 0) {
        buffer_add(cause, " (its output: ");
        add_excerpt(cause, process->received.bytes, process->received.length, LINE_EXCERPT);
        buffer_add(cause, ")");
    }
    add_last_words(process, cause);
    return HEARD_FAILURE;
}

/* Whether no reply is to be hoped for, and why. */
static bool is_lost(const Process *process, Error *why) {
    int status = process->exit.si_status;
    if (process->received.length > LONGEST_LINE) {
        error_set(why, ERROR_USER, "wrote a line of over %d MiB", LONGEST_LINE >> 20);
    } else if (process->has_exited && process->exit.si_code != CLD_EXITED) {
        error_set(why, ERROR_USER, "was killed by signal %d (%s)", status, strsignal(status));
    } else if (process->has_exited) {
        error_set(why, ERROR_USER, "exited with status %d%s", status,
                  process->may_print && status == 0 ? " and never called mtsp_sim.run" : "");
    } else if (process->child.pipes[STDIN_FILENO] >= 0 && !process->is_open[STDOUT_FILENO] &&
               process->waited > TIME_TO_EXIT) {
        error_set(why, ERROR_USER, "closed its standard output");
    } else if (process->waited > process->supervision.watchdog) {
        error_set(why, ERROR_USER, "%s %s of real time (see --watchdog)",
                  process->child.pipes[STDIN_FILENO] >= 0 ? "was silent for"
                                                          : "did not exit within",
                  duration_format(process->supervision.watchdog).text);
    } else {
        return false;
    }
    return true;
}

static bool is_interrupted(const Process *process) {
    const Watcher *watcher = &process->supervision.watcher;
    return watcher->pulse != NULL && watcher->pulse(watcher->context, 0, NAN);
}

Heard process_ask(Process *process, const Buffer *question, Buffer *answer) {
    if (process->received.length > 0) {
        return fail(process, "wrote more than one line in its last reply", answer);
    }
    buffer_clear(&process->last_prints);
    launch_share_core(&process->child, process->quick_answers++ % STRETCH >= FREE_QUESTIONS);
    process->waited = 0;
    process->looked_at = real_time();
    process->unsent = buffer_text(question);
    move_bytes(process, STDIN_FILENO);
    while (!is_interrupted(process)) {
        exchange(process);
        Error why;
        if (process->received.length <= LONGEST_LINE && take_reply(process, answer)) {
            return HEARD_LINE;
        }
        if (is_lost(process, &why)) {
            return fail(process, why.message, answer);
        }
    }
    buffer_clear(answer);
    return HEARD_INTERRUPTION;
}

Heard process_finish(Process *process, Buffer *answer) {
    close(process->child.pipes[STDIN_FILENO]);
    process->child.pipes[STDIN_FILENO] = -1;
    process->is_open[STDIN_FILENO] = false;
    launch_share_core(&process->child, false);
    buffer_clear(&process->last_prints);
    buffer_clear(answer);
    process->waited = 0;
    while (!is_interrupted(process)) {
        Duration waited = process->waited;
        exchange(process);
        buffer_clear(&process->received);
        if (process->has_exited && process->exit.si_code == CLD_EXITED &&
            process->exit.si_status == 0) {
            return HEARD_LINE;
        }
        Error why;
        if (is_lost(process, &why)) {
            return fail(process, why.message, answer);
        }
        if (waited <= TIME_TO_EXIT && process->waited > TIME_TO_EXIT) {
            dprintf(process->supervision.prints,
                    "sim: the day is over; waiting up to %s for the program to exit (see "
                    "--watchdog)\n",
                    duration_format(process->supervision.watchdog).text);
        }
    }
    return HEARD_INTERRUPTION;
}

Process *process_start(Dependencies *dependencies, const Instance *instance, int64_t seed,
                       const Supervision *supervision, Error *error) {
    Process *process = NEW(Process);
    *process = (Process){.supervision = *supervision,
                         .may_print = program_is_python(dependencies->program),
                         .is_open = {true, true, true, true},
                         .dependencies = dependencies};
    if (!launch(&process->child, dependencies->program, instance, seed, error)) {
        process_end(process);
        return NULL;
    }
    return process;
}

void process_end(Process *process) {
    launch_end(&process->child);
    buffer_free(&process->notes);
    buffer_free(&process->received);
    buffer_free(&process->last_prints);
    free(process);
}
