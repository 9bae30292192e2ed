#include "sim/study/cluster.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sim/base/alloc.h"
#include "sim/study/meter.h"
#include "sim/study/slurm_wait.h"

#define SCRIPT_NAME "job.sh"
#define JOB_ID_NAME "job.id"
#define TAKEN_PREFIX "taken-"

/* The caller frees it. */
static char *path_in(const char *folder, const char *prefix, const char *name) {
    Buffer path = {0};
    buffer_printf(&path, "%s/%s%s", folder, prefix, name);
    return path.bytes;
}

static bool write_file(const char *path, const char *text, Error *error) {
    FILE *file = fopen(path, "w");
    bool written = file != NULL && fputs(text, file) >= 0;
    written = file != NULL && fclose(file) == 0 && written;
    return written || SYSTEM_ERROR(error, "cannot write %s: %s", path, strerror(errno));
}

static int is_shard(const struct dirent *entry) {
    const char *dot = strrchr(entry->d_name, '.');
    return dot != NULL && strcmp(dot, ".db") == 0;
}

/* Renamed first, so that what is deleted is never a newer copy from a task that still runs. */
static bool merge_shard(Database *database, const char *folder, const char *name, Error *error) {
    bool taken_before = strncmp(name, TAKEN_PREFIX, strlen(TAKEN_PREFIX)) == 0;
    OWNED char *published = path_in(folder, "", name);
    OWNED char *taken = path_in(folder, taken_before ? "" : TAKEN_PREFIX, name);
    int added = 0;
    int known = 0;
    bool merged = rename(published, taken) == 0
                      ? database_merge(database, taken, &added, &known, error)
                      : errno == ENOENT ||
                            SYSTEM_ERROR(error, "cannot rename %s: %s", published, strerror(errno));
    if (merged) {
        unlink(taken);
    }
    return merged;
}

/* One bad shard does not keep the others out. */
static bool collect(const Sweep *sweep, const char *folder, Error *error) {
    struct dirent **shards = NULL;
    int count = scandir(folder, &shards, is_shard, versionsort);
    if (count < 0) {
        return SYSTEM_ERROR(error, "cannot read %s: %s", folder, strerror(errno));
    }
    bool merged = true;
    for (int i = 0; i < count; i++) {
        merged = merge_shard(sweep->database, folder, shards[i]->d_name, error) && merged;
        free(shards[i]);
    }
    free(shards);
    return merged && selection_look_up(sweep->selection, sweep->grid, sweep->database, error);
}

/* Merges whatever there is, also after a signal. */
static bool see_through(const Sweep *sweep, const char *folder, const SlurmJob *job, Error *error) {
    bool ended = false;
    bool waited = job->id[0] == '\0' || slurm_wait(job, &ended, error);
    if (ended) {
        OWNED char *id_path = path_in(folder, "", JOB_ID_NAME);
        unlink(id_path);
    }
    return collect(sweep, folder, error) && waited;
}

/* Its id is empty if there is none. */
static SlurmJob earlier_job(const char *folder) {
    OWNED char *path = path_in(folder, "", JOB_ID_NAME);
    FILE *file = fopen(path, "r");
    SlurmJob job = {0};
    if (file == NULL) {
        return job;
    }
    JobText line;
    if (fgets(line.text, sizeof line.text, file) != NULL && slurm_job_parse(line.text, &job)) {
        meter_say("first collecting %s, which an earlier command submitted",
                  slurm_job_name(&job).text);
    }
    fclose(file);
    return job;
}

static int count_missing(const Sweep *sweep) {
    return sweep->selection->chosen - sweep->selection->stored;
}

static bool submit(const Sweep *sweep, const JobPlan *plan, SlurmJob *job, Error *error) {
    OWNED char *script_path = path_in(plan->folder, "", SCRIPT_NAME);
    OWNED char *id_path = path_in(plan->folder, "", JOB_ID_NAME);
    OWNED Buffer text = {0};
    job->tasks = job_script_write(plan, sweep->grid, sweep->selection, &text);
    OWNED Buffer options = {0};
    job_script_options(plan, job->tasks, &options);
    bool submitted = write_file(script_path, buffer_text(&text), error) &&
                     slurm_submit(script_path, buffer_text(&options), plan->folder, job, error);
    if (submitted) {
        submitted = write_file(id_path, slurm_job_line(job).text, error);
        meter_say("submitted %s (runs: %d, tasks: %d); its logs go to %s", slurm_job_name(job).text,
                  count_missing(sweep), job->tasks, plan->folder);
    }
    return submitted;
}

bool cluster_run(const Sweep *sweep, const JobPlan *plan, Error *error) {
    if (mkdir(plan->folder, ACCESSPERMS) != 0 && errno != EEXIST) {
        return SYSTEM_ERROR(error, "cannot create %s: %s", plan->folder, strerror(errno));
    }
    const Selection *selection = sweep->selection;
    int stored_before = selection->stored;
    SlurmJob job = earlier_job(plan->folder);
    bool ended = see_through(sweep, plan->folder, &job, error) &&
                 (count_missing(sweep) == 0 || (submit(sweep, plan, &job, error) &&
                                                see_through(sweep, plan->folder, &job, error)));
    printf("%d %s: %d already stored, %d merged from the cluster, %d missing\n", selection->chosen,
           selection->chosen == 1 ? "run" : "runs", stored_before,
           selection->stored - stored_before, count_missing(sweep));
    return ended && (count_missing(sweep) == 0 ||
                     SYSTEM_ERROR(error,
                                  "runs failed or were not made: see the logs in %s; the same "
                                  "command submits them again",
                                  plan->folder));
}
