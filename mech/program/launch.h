/* Starting a user's program, so that nothing of it outlives this process. */
#ifndef MECH_PROGRAM_LAUNCH_H
#define MECH_PROGRAM_LAUNCH_H

#include <sched.h>
#include <sys/types.h>

#include "solvers/problem/instance.h"

/* Where the program finds the distances: n rows of n doubles; and each city's x and y. */
#define DISTANCES_PATH "/dev/fd/3"
#define COORDINATES_PATH "/dev/fd/4"
/* With more, the table of distances would pass 800 MB, so a program asks for each. */
enum { MOST_CITIES_IN_TABLE = 10000 };

/* After the standard streams comes the pipe for the notes of dependencies.h. Any process of the
 * program's may open it by its name, so we hold both ends. */
enum { NOTES_PIPE = 3, NOTES_INLET, PIPE_COUNT };

typedef struct {
    pid_t pid;
    pid_t group;           /* its own, with all that it starts; 0 if there is none */
    int pipes[PIPE_COUNT]; /* our ends, which do not block; or -1 */
    cpu_set_t cores;       /* those that both may use */
    bool shares_core;
} Child;

/* launch_end follows, whatever the result. The seed is for Python's global generator. */
bool launch(Child *child, const char *path, const Instance *instance, int64_t seed, Error *error);
/* Keeps this process and the program's main thread on our present core, or frees them. */
void launch_share_core(Child *child, bool shares);
/* Kills the group, and waits until it is gone. */
void launch_end(Child *child);

#endif
