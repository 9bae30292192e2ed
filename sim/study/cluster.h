/* Making a selection's missing runs on a Slurm cluster: submit, wait, merge.
 *
 * A folder beside the database holds the job's script, its id, its logs and its shards. So if the
 * waiting command dies, the next one waits for the same job and merges what it left. */
#ifndef SIM_STUDY_CLUSTER_H
#define SIM_STUDY_CLUSTER_H

#include "sim/study/job_script.h"
#include "sim/study/sweep.h"

#define SHARD_FOLDER_SUFFIX ".shards"

/* Fails if runs are still missing once the job has ended. */
bool cluster_run(const Sweep *sweep, const JobPlan *plan, Error *error);

#endif
