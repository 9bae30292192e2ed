/* A user's program as a live mechanism. docs/new-mechanism.md describes it from the outside.
 *
 *   program.c    the file: its name and revision
 *   launch.c     starting it, and ending all that it started
 *   process.c    the running program, as lines in and out
 *   dialogue.c   those lines, recorded or played from a recording
 *   protocol.c   what the lines say
 *   proxy.c      the statecharts that stand in for the program's agents
 *   mtsp_sim.py  the other end, for Python */
#ifndef MECH_PROGRAM_PROGRAM_H
#define MECH_PROGRAM_PROGRAM_H

#include "mech/agents/mechanism.h"

/* Whether a word of `--mech` is a path, and no name. */
bool program_is_meant(const char *word);
bool program_is_python(const char *path);
/* The file's name without its ending. The caller frees it. */
char *program_name(const char *path);

/* Describes the file without running it, so the mechanism has an authority's chart in any case. */
Mechanism *program_read(const char *path, Error *error);
void program_free(Mechanism *program);
/* Fails if the file no longer has the mechanism's revision. */
bool program_is_unchanged(const Mechanism *program, Error *error);

#endif
