/* Slurm's own commands: submitting a job array, and waiting until its last task has ended. */
#ifndef SIM_STUDY_SLURM_H
#define SIM_STUDY_SLURM_H

#include "sim/base/error.h"

typedef struct {
    int id;
    int tasks; /* 0 if an earlier command submitted it */
} SlurmJob;

/* The job's logs go to `folder`. */
bool slurm_submit(const char *script_path, const char *folder, int *id, Error *error);

/* SIGINT and SIGTERM make it fail with ERROR_INTERRUPTED. A job that this command submitted is
 * first cancelled, and given time to publish its shards; any other is left to run. */
bool slurm_wait(const SlurmJob *job, Error *error);

#endif
