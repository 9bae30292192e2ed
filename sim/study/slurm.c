#include "sim/study/slurm.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "sim/base/alloc.h"
#include "sim/base/subprocess.h"
#include "sim/base/words.h"

/* Other SBATCH_ variables hold a site's defaults, such as the account, and so stay. */
static const char *const hidden_from_sbatch[] = {"SBATCH_WAIT=", "SBATCH_ERROR=", NULL};
static const char *const hidden_from_others[] = {"SQUEUE_", "SCANCEL_", "SLURM_CLUSTERS=", NULL};

/* The reasons for waiting that time alone does not cure, by a part of Slurm's word for them. */
static const struct {
    const char *part;
    const char *meaning;
} obstacles[] = {
    {"PartitionDown", "its partition is closed"},
    {"PartitionInactive", "its partition is closed"},
    {"Partition", "it asks for more time, cores or memory than its partition allows"},
    {"PerJob", "it asks for more than one job may have"},
    {"QOSMin", "it asks for less than a job must have"},
    {"Invalid", "its account or quality of service is not valid"},
    {"NotAllowed", "its account or quality of service is not allowed there"},
    {"BadConstraints", "no node has what it asks for"},
    {"NeverSatisfied", "the job that it depends on has not ended as required"},
    {"JobHeld", "it is held"},
    {"held", "it is held"},
};

/* A task's states, other than running or being about to. */
static const char *const waiting_states[] = {"PD", "RF", "RQ", NULL};
static const char *const held_states[] = {"RD", "RH", "SE", NULL};
static const char *const ended_states[] = {"BF",  "CA", "CD", "DL", "F", "NF",
                                           "OOM", "PR", "RV", "TO", NULL};

static bool call(const char *const *words, const char *const *hidden, Buffer *printed,
                 Error *error) {
    int cause = subprocess_run(words, hidden, printed);
    if (cause == SUBPROCESS_FAILED) {
        error_set(error, ERROR_SYSTEM, "%s failed: %s", words[0], buffer_text(printed));
        for (char *at = error->message; (at = strchr(at, '\n')) != NULL;) {
            *at = at[1] != '\0' ? ' ' : '\0';
        }
        return false;
    }
    return cause == 0 ||
           SYSTEM_ERROR(error, "cannot run %s: %s; is this a Slurm cluster's login node?", words[0],
                        strerror(cause));
}

static const char *next_line(const char *text) {
    text += strcspn(text, "\n");
    return text + (*text == '\n');
}

bool slurm_job_parse(const char *lines, SlurmJob *job) {
    bool found = false;
    for (const char *line = lines; *line != '\0'; line = next_line(line)) {
        size_t digits = strspn(line, "0123456789");
        if (digits > 0 && digits < sizeof job->id && strchr(";\n", line[digits]) != NULL) {
            const char *cluster = line + digits + (line[digits] == ';');
            snprintf(job->id, sizeof job->id, "%.*s", (int)digits, line);
            snprintf(job->cluster, sizeof job->cluster, "%.*s", (int)strcspn(cluster, "\n"),
                     cluster);
            found = true;
        }
    }
    return found;
}

JobText slurm_job_line(const SlurmJob *job) {
    JobText line;
    snprintf(line.text, sizeof line.text, "%s%s%s\n", job->id, job->cluster[0] != '\0' ? ";" : "",
             job->cluster);
    return line;
}

JobText slurm_job_name(const SlurmJob *job) {
    JobText name;
    snprintf(name.text, sizeof name.text, "job %s%s%s", job->id,
             job->cluster[0] != '\0' ? " on cluster " : "", job->cluster);
    return name;
}

/* Reads a word as sbatch does on an #SBATCH line: quotes group, a backslash escapes, and # begins a
 * comment. Returns where the word ends. */
static const char *read_word(const char *at, Buffer *word) {
    char quote = '\0';
    for (; *at != '\0' && *at != '\n'; at++) {
        if (*at == '\\' && at[1] != '\0' && at[1] != '\n') {
            buffer_append(word, ++at, 1);
        } else if (quote != '\0' ? *at == quote : *at == '"' || *at == '\'') {
            quote = (char)(quote != '\0' ? '\0' : *at);
        } else if (quote == '\0' && (*at == '#' || isblank((unsigned char)*at))) {
            break;
        } else {
            buffer_append(word, at, 1);
        }
    }
    return at;
}

typedef LIST_OF(char *) Words;

static void add_options(Words *words, const char *lines) {
    for (const char *at = lines; *(at += strspn(at, " \t\n")) != '\0';) {
        if (*at == '#') {
            at = next_line(at);
            continue;
        }
        Buffer word = {0};
        buffer_add(&word, "");
        at = read_word(at, &word);
        APPEND(words, word.bytes);
    }
}

/* SBATCH_ variables override a script's options but not the command line's, so it repeats them. */
bool slurm_submit(const char *script_path, const char *options, const char *folder, SlurmJob *job,
                  Error *error) {
    Words words = {0};
    APPEND(&words, alloc_string("sbatch"));
    add_options(&words, options);
    const char *const last[] = {"--chdir", folder, "--parsable", script_path};
    for (int i = 0; i < COUNT_OF(last); i++) {
        APPEND(&words, alloc_string(last[i]));
    }
    APPEND(&words, NULL);
    OWNED Buffer printed = {0};
    bool submitted = call((const char *const *)words.items, hidden_from_sbatch, &printed, error) &&
                     (slurm_job_parse(buffer_text(&printed), job) ||
                      SYSTEM_ERROR(error, "sbatch gave no job id: %s", buffer_text(&printed)));
    for (int i = 0; i < words.count; i++) {
        free(words.items[i]);
    }
    free(words.items);
    return submitted;
}

static void note_reason(SlurmQueue *queue, const char *reason) {
    if (queue->obstacle != NULL || strcmp(reason, "None") == 0) {
        return;
    }
    snprintf(queue->reason, sizeof queue->reason, "%s", reason);
    for (int i = 0; i < COUNT_OF(obstacles) && queue->obstacle == NULL; i++) {
        queue->obstacle = strstr(reason, obstacles[i].part) != NULL ? obstacles[i].meaning : NULL;
    }
}

static SlurmQueue read_queue(const char *lines) {
    SlurmQueue queue = {0};
    for (const char *line = lines; *line != '\0'; line = next_line(line)) {
        char state[8];
        char reason[sizeof queue.reason] = "";
        if (sscanf(line, "task %7[A-Z]:%63[A-Za-z0-9_ ]", state, reason) < 1) {
            continue;
        }
        if (words_find(held_states, state) >= 0) {
            queue.waiting++;
            note_reason(&queue, reason);
            note_reason(&queue, "JobHeld");
        } else if (words_find(waiting_states, state) >= 0) {
            queue.waiting++;
            note_reason(&queue, reason);
        } else if (words_find(ended_states, state) < 0) {
            queue.running++;
        }
    }
    return queue;
}

bool slurm_ask(const SlurmJob *job, SlurmQueue *queue, Error *error) {
    char user[16];
    snprintf(user, sizeof user, "%u", getuid());
    const char *elsewhere =
        job->cluster[0] != '\0' ? "--clusters" : NULL; /* which ends the words */
    const char *const words[] = {
        "squeue", "--noheader", "--array", "--all",   "--format=task %t:%r", "--user",
        user,     "--jobs",     job->id,   elsewhere, job->cluster,          NULL};
    OWNED Buffer printed = {0};
    /* Slurm forgets a job some minutes after its end. */
    bool answered = call(words, hidden_from_others, &printed, error) ||
                    strstr(buffer_text(&printed), "Invalid job id") != NULL;
    *queue = read_queue(buffer_text(&printed));
    return answered;
}

bool slurm_cancel(const SlurmJob *job, Error *error) {
    const char *const local[] = {"scancel", job->id, NULL};
    const char *const remote[] = {"scancel", "--clusters", job->cluster, job->id, NULL};
    OWNED Buffer printed = {0};
    return call(job->cluster[0] != '\0' ? remote : local, hidden_from_others, &printed, error);
}
