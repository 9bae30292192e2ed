/* Running another program and waiting for it. */
#ifndef SIM_STUDY_SUBPROCESS_H
#define SIM_STUDY_SUBPROCESS_H

#include "sim/base/buffer.h"

/* Runs `words` without a shell, and appends all that it prints. It does not see the variables whose
 * NAME=VALUE begins with one of `hidden`. Both lists end with NULL. Returns 0, the errno that kept
 * it from starting, or SUBPROCESS_FAILED. */
int subprocess_run(const char *const *words, const char *const *hidden, Buffer *printed);

enum { SUBPROCESS_FAILED = -1 };

#endif
