/* `sim replay --verify`: a line for each run that holds, and an error for one that does not. */
#ifndef SIM_CLI_VERIFICATION_H
#define SIM_CLI_VERIFICATION_H

#include "sim/cli/stored.h"

/* A run without a log is checked as far as can be, and gets no line. */
bool verification_of_run(const StoredRun *run, Error *error);

/* Goes on past runs that differ or cannot be loaded. Fails if any differed, or if none had a log.
 */
bool verification_of_all(const char *database_path, Error *error);

#endif
