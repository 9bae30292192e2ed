/* A user's program while it runs: it answers each line on its standard input with one on its
 * standard output. No wait for it is endless, and none keeps the watcher from its pulse. */
#ifndef MECH_PROGRAM_PROCESS_H
#define MECH_PROGRAM_PROCESS_H

#include "mech/program/dependencies.h"
#include "mech/world/world.h"

enum { LONGEST_LINE = 16 << 20 };

/* Recordings store these characters. */
typedef enum { HEARD_LINE = '>', HEARD_FAILURE = '!', HEARD_INTERRUPTION = '.' } Heard;

typedef struct {
    Watcher watcher;
    Duration watchdog;    /* the longest silence, in real time */
    int prints;           /* the descriptor to which its standard error is passed on */
    Buffer *warnings;     /* those given there so far, each only once; NULL to give none */
    const char *settings; /* for the greeting: the members of a JSON object */
} Supervision;

typedef struct Process Process;

/* Runs the program of `dependencies`, and adds to them until it ends. */
Process *process_start(Dependencies *dependencies, const Instance *instance, int64_t seed,
                       const Supervision *supervision, Error *error);
/* `question` is a whole line. `answer` gets the reply without its line end, or a failure's cause.
 * Only after HEARD_LINE may another question follow. */
Heard process_ask(Process *process, const Buffer *question, Buffer *answer);
/* Ends its input, and waits for it to exit. HEARD_LINE, with an empty answer, says that all went
 * well. */
Heard process_finish(Process *process, Buffer *answer);
void process_end(Process *process);

/* Appends any bytes as one printable line, without its middle if it is longer than `most`. */
void add_excerpt(Buffer *out, const char *bytes, size_t length, size_t most);

#endif
