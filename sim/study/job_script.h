/* The shell script of a Slurm job array that makes a selection's missing runs.
 *
 * It lists those runs by number, so no task opens the main database, which may lie on a network
 * file system. Each task sweeps into a shard on its node's own disk, and publishes the shard by
 * copying and renaming it. */
#ifndef SIM_STUDY_JOB_SCRIPT_H
#define SIM_STUDY_JOB_SCRIPT_H

#include "sim/study/selection.h"

/* Paths are absolute. Any of these strings may hold any character. */
typedef struct {
    const char *program;
    const char *directory; /* where the words' paths start from */
    const char *folder;    /* for the published shards */
    const char *words;     /* that describe the study to `sim sweep`, each quoted after a space */
    const char *sbatch[2]; /* options, a line each, from the file and the command line; or NULL */
    int tasks;             /* the most; 0 for the default */
    int cores;             /* per task; 0 for one */
} JobPlan;

/* At least one run is missing. Returns the number of tasks. */
int job_script_write(const JobPlan *plan, const Grid *grid, const Selection *selection,
                     Buffer *script);
/* The options for sbatch that this script has, a line each. */
void job_script_options(const JobPlan *plan, int tasks, Buffer *lines);

#endif
