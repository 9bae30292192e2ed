#include "sim/study/subprocess.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sim/base/alloc.h"

static bool begins_with_any(const char *text, const char *const *beginnings) {
    while (*beginnings != NULL && strncmp(text, *beginnings, strlen(*beginnings)) != 0) {
        beginnings++;
    }
    return *beginnings != NULL;
}

/* The caller frees the list, which borrows its strings. */
static char **environment_without(const char *const *hidden) {
    LIST_OF(char *) kept = {0};
    for (char **variable = environ; *variable != NULL; variable++) {
        if (!begins_with_any(*variable, hidden)) {
            APPEND(&kept, *variable);
        }
    }
    APPEND(&kept, NULL);
    return kept.items;
}

/* In a process group of its own, so that Ctrl-C cannot cut its work in half. */
static int spawn(char *const *words, char *const *environment, int output, pid_t *pid) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    int cause = posix_spawnp(pid, words[0], &actions, &attributes, words, environment);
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
    OWNED char **environment = environment_without(hidden);
    int cause = spawn((char *const *)words, environment, ends[1], &pid);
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
