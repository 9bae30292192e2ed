/* The stored run that a command's RUN operand names. */
#ifndef SIM_CLI_STORED_H
#define SIM_CLI_STORED_H

#include "sim/cli/command.h"
#include "store/database.h"

typedef struct {
    RunId id;
    Instance *instance;
    RunRecord record;
    Seals seals;
} StoredRun;

/* Loads it whole from `--db`, and closes that again. After a failure there is nothing to free. */
bool stored_load(const Arguments *arguments, StoredRun *run, Error *error);
/* The same for run->id, from an open database. */
bool stored_read(Database *database, StoredRun *run, Error *error);
void stored_free(StoredRun *run);

/* Each fails with a user's error that says why the run lacks it. A run with a log has a plan. */
bool stored_check_plan(const StoredRun *run, Error *error);
bool stored_check_log(const StoredRun *run, Error *error);

#endif
