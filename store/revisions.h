/* The revisions of users' programs. Runs of one program need not read the same files, so a
 * revision is all that its runs have depended on, and a run joins one that it agrees with. */
#ifndef STORE_REVISIONS_H
#define STORE_REVISIONS_H

#include "mech/agents/mechanism.h"
#include "store/database.h"

/* Gives the program the stored revision whose dependencies all hold now, or else one that no stored
 * run has. */
bool revisions_look_up(Database *database, Mechanism *program, Error *error);

#endif
