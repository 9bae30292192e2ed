/* A user's program as a mechanism. docs/new-mechanism.md describes it from the outside.
 *
 *   program.c         the file: its name, and the files that are given with it
 *   dependencies.c    all else that a run is seen to depend on
 *   launch.c          starting it, and ending all that it started
 *   process.c         the running program, as lines in and out
 *   dialogue.c        those lines, recorded or played from a recording
 *   protocol.c        what the lines say
 *   proxy.c           the statecharts that stand in for the program's agents
 *   thinking.c        a reaction in virtual time
 *   questions.c       what a handler asks meanwhile
 *   actions.c         what it does
 *   mtsp_sim/         the other end, for Python
 *   sitecustomize.py  sees what a Python program depends on */
#ifndef MECH_PROGRAM_PROGRAM_H
#define MECH_PROGRAM_PROGRAM_H

#include "mech/agents/mechanism.h"

/* Whether a word of `--mech` is a path, and no name. */
bool program_is_meant(const char *word);
bool program_is_python(const char *path);
/* Only its greeting tells for sure. False for a Python file that calls `run`, and plainly asks for
 * no planner, so that the lack of a day is refused before any run. */
bool program_may_plan(const char *path);
/* The file's name without its ending. The caller frees it. */
char *program_name(const char *path);

typedef LIST_OF(char *) Paths;

/* Describes the file without running it, so the mechanism has all the charts of `stand_in`, which
 * is from proxy_mechanism. It takes over the paths of `--depends`. Its revision is provisional
 * (store/revisions.h). */
Mechanism *program_read(Mechanism stand_in, const char *path, Paths depends, Error *error);
void program_free(Mechanism *program);
/* Of the file and those of `--depends`, as program_read found them. */
uint64_t program_given_hash(const Mechanism *program);
/* Fails if they no longer have that hash. */
bool program_is_unchanged(const Mechanism *program, Error *error);
/* The folder that it is named in, from the root. The caller frees it. */
char *program_folder(const char *path);

/* A failure leaves `hash` as it is. */
bool program_hash_file(const char *path, uint64_t *hash, Error *error);

#endif
