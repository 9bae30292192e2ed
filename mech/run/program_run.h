/* One run of a user's program, or of its recorded replies. */
#ifndef MECH_RUN_PROGRAM_RUN_H
#define MECH_RUN_PROGRAM_RUN_H

#include "mech/agents/mechanism.h"
#include "mech/program/process.h"

/* `program` is from program_read. No process of it is left afterwards. */
RunRecord run_program(const Mechanism *program, const Settings *settings, const Instance *instance,
                      const Supervision *supervision);
/* `program` is from proxy_mechanism, and `solver` answers its calls. This starts no process, and
 * needs no file. */
RunRecord run_replies(const Mechanism *program, const Settings *settings, const Instance *instance,
                      const Buffer *replies, const Solver *solver);

#endif
