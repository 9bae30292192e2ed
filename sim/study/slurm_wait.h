/* Waiting until a job array's last task has ended. */
#ifndef SIM_STUDY_SLURM_WAIT_H
#define SIM_STUDY_SLURM_WAIT_H

#include "sim/study/slurm.h"

/* SIGINT and SIGTERM make it fail with ERROR_INTERRUPTED. A job that this command submitted is
 * first cancelled, and given time to publish its shards; any other is left to run. `ended` may be
 * set even so. */
bool slurm_wait(const SlurmJob *job, bool *ended, Error *error);

#endif
