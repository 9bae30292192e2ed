/* What a run of a user's program depends on: a JSON object from notes to hashes of their states.
 *
 * A note is a word, a blank and a name:
 *
 *   file PATH        its content, or that there is none
 *   path PATH        only whether it exists
 *   pattern PATH     the names that match it
 *   variable START   those of the environment whose NAME=VALUE starts so
 *   made PATH        the program creates it, so that how it was before does not count
 *   rewrote PATH     the program changes it, so that it is its own result
 *
 * A path starts from the program's folder, with "./" from the working directory, or with "/" if it
 * is far from both. So a project may be moved, and a copy of it is judged by its own files. */
#ifndef MECH_PROGRAM_DEPENDENCIES_H
#define MECH_PROGRAM_DEPENDENCIES_H

#include <jansson.h>

#include "mech/agents/mechanism.h"

/* In place of the hash of a program's own result, which agrees with any other. */
#define OWN_RESULT ""

typedef struct {
    const char *program; /* its path */
    json_t *seen;
    json_t *written; /* whether each path was rewritten, or only made */
} Dependencies;

/* Starts with those that program_read has hashed. */
Dependencies dependencies_of(const Mechanism *program);
void dependencies_note(Dependencies *dependencies, const char *note);
/* Adds "program" and "dependencies" to a run's declaration, if it has one. */
void dependencies_declare(Dependencies *dependencies, Buffer *declaration);
void dependencies_free(Dependencies *dependencies);

/* Whether the note has that hash here and now, for the program with this path. */
bool dependency_holds(const char *program, const char *note, const char *hash);

#endif
