/* Starting another program, without a shell. */
#ifndef SIM_BASE_SUBPROCESS_H
#define SIM_BASE_SUBPROCESS_H

#include <sys/types.h>

#include "sim/base/buffer.h"

/* Its lists of strings end with NULL. */
typedef struct {
    const char *const *words;
    const char *const *added; /* variables, as NAME=VALUE; or NULL */
    const char *const
        *hidden;      /* it lacks those of ours whose NAME=VALUE begins with one of these */
    const int *files; /* they become its descriptors from 0; -1 has nothing to read */
    int file_count;
    pid_t group; /* 0 for a new one. It is never ours, lest Ctrl-C cut its work in half */
} Subprocess;

/* No signal is blocked or ignored in it. Returns 0, or the errno that kept it from starting. */
int subprocess_start(const Subprocess *subprocess, pid_t *pid);
/* Also waits for it, and appends all that it prints. May also return SUBPROCESS_FAILED. */
int subprocess_run(const char *const *words, const char *const *hidden, Buffer *printed);

enum { SUBPROCESS_FAILED = -1 };

#endif
