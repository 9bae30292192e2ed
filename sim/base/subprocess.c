#include "sim/base/subprocess.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static bool begins_with_any(const char *text, const char *const *beginnings) {
    while (*beginnings != NULL && strncmp(text, *beginnings, strlen(*beginnings)) != 0) {
        beginnings++;
    }
    return *beginnings != NULL;
}

/* The caller frees the list, which borrows its strings. */
static char **environment_of(const Subprocess *subprocess) {
    LIST_OF(char *) variables = {0};
    for (const char *const *added = subprocess->added; added != NULL && *added != NULL; added++) {
        APPEND(&variables, (char *)*added);
    }
    for (char **variable = environ; *variable != NULL; variable++) {
        if (!begins_with_any(*variable, subprocess->hidden)) {
            APPEND(&variables, *variable);
        }
    }
    APPEND(&variables, NULL);
    return variables.items;
}

int subprocess_start(const Subprocess *subprocess, pid_t *pid) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < subprocess->file_count; i++) {
        if (subprocess->files[i] < 0) {
            posix_spawn_file_actions_addopen(&actions, i, "/dev/null", O_RDONLY, 0);
        } else {
            posix_spawn_file_actions_adddup2(&actions, subprocess->files[i], i);
        }
    }
    sigset_t signals;
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK |
                                              POSIX_SPAWN_SETSIGDEF);
    posix_spawnattr_setpgroup(&attributes, subprocess->group);
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigfillset(&signals);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    OWNED char **environment = environment_of(subprocess);
    int cause = posix_spawnp(pid, subprocess->words[0], &actions, &attributes,
                             (char *const *)subprocess->words, environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

int subprocess_run(const char *const *words, const char *const *hidden, Buffer *printed) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return errno;
    }
    signal(SIGCHLD, SIG_DFL);
    pid_t pid = 0;
    const int files[] = {-1, ends[1], ends[1]};
    int cause =
        subprocess_start(&(Subprocess){words, NULL, hidden, files, COUNT_OF(files), 0}, &pid);
    close(ends[1]);
    char piece[4096];
    for (ssize_t length; (length = TEMP_FAILURE_RETRY(read(ends[0], piece, sizeof piece))) > 0;) {
        buffer_append(printed, piece, (size_t)length);
    }
    close(ends[0]);
    if (cause != 0) {
        return cause;
    }
    int status = 0;
    TEMP_FAILURE_RETRY(waitpid(pid, &status, 0));
    return status == 0 ? 0 : SUBPROCESS_FAILED;
}
