/* The stored run that a command's RUN operand names. */
#ifndef SIM_CLI_STORED_H
#define SIM_CLI_STORED_H

#include "sim/cli/command.h"
#include "store/database.h"

/* Loads it from `--db`, and closes that again. The caller frees it whatever the result. */
bool stored_load(const Arguments *arguments, LogLevel log, StoredRun *run, Error *error);

/* Each fails with a user's error that says why the run lacks it. A run with a log has a plan. */
bool stored_check_plan(const StoredRun *run, Error *error);
bool stored_check_log(const StoredRun *run, Error *error);

#endif
