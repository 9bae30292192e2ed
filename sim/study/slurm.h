/* Slurm's own commands: submitting a job array, asking after it, and cancelling it.
 *
 * Each ignores the environment variables that would have it mean other jobs than this one. */
#ifndef SIM_STUDY_SLURM_H
#define SIM_STUDY_SLURM_H

#include "sim/base/error.h"

/* A number means something only on its own cluster. */
typedef struct {
    char id[16];       /* "" for no job */
    char cluster[128]; /* "" for the local one */
    int tasks;         /* 0 if an earlier command submitted it */
} SlurmJob;

typedef struct {
    char text[160];
} JobText;

/* The tasks that have not ended. */
typedef struct {
    int running;
    int waiting;
    char reason[64];      /* why some wait, in Slurm's word; or "" */
    const char *obstacle; /* its meaning if they cannot start as things stand, else NULL */
} SlurmQueue;

/* Takes the last line that is "ID" or "ID;CLUSTER", among any that a site's plugins add. */
bool slurm_job_parse(const char *lines, SlurmJob *job);
/* Such a line. */
JobText slurm_job_line(const SlurmJob *job);
/* For people: "job 7", or "job 7 on cluster b". */
JobText slurm_job_name(const SlurmJob *job);

/* `options` are the script's #SBATCH lines without that word. The job's logs go to `folder`. */
bool slurm_submit(const char *script_path, const char *options, const char *folder, SlurmJob *job,
                  Error *error);
bool slurm_ask(const SlurmJob *job, SlurmQueue *queue, Error *error);
bool slurm_cancel(const SlurmJob *job, Error *error);

#endif
