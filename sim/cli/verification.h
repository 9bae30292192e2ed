/* `sim replay --verify`: a line for each run that holds, and an error for one that does not. */
#ifndef SIM_CLI_VERIFICATION_H
#define SIM_CLI_VERIFICATION_H

#include "sim/cli/stored.h"

/* The run has a log. */
bool verification_of_run(const StoredRun *run, Error *error);

/* Goes on past runs that differ or cannot be loaded, and passes over those stored without a log.
 * Fails if any differed, or if none could be checked. */
bool verification_of_all(const char *database_path, Error *error);

#endif
