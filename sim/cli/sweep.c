/* `sim sweep`: a grid of runs, made here or on a cluster, or only listed. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "sim/base/alloc.h"
#include "sim/base/text.h"
#include "sim/cli/study_options.h"
#include "sim/study/cluster.h"
#include "sim/study/listing.h"
#include "sim/study/meter.h"
#include "store/output.h"

#define LONGEST_RUN_LIST (16 * MEBIBYTE)

static const Option options[] = {
    {"jobs", 'j', "N", "Worker processes (default: the usable cores; with --slurm, 1 a task)"},
    {"repeat", 0, "K", "Make each run K times (default 1)"},
    {"dry-run", 0, NULL, "List the runs, and which are already stored; change nothing"},
    {"only", 0, "LIST", "Only the runs with these numbers in --dry-run's list; - is stdin"},
    {"shard", 0, "I/N", "Only part I, from 0, of N equal parts"},
    {"slurm", 0, NULL, "Submit the missing runs as a Slurm job array, wait, and merge"},
    {"tasks", 0, "N", "The most tasks in that array (default 32)"},
    {"sbatch", 0, "OPTION", "An option for sbatch, such as --partition=short; may be repeated"},
    {"print-script", 0, NULL, "Print the job's script, and submit nothing"},
    {0},
};

static bool given(const Arguments *arguments, const char *name) {
    return arguments_get(arguments, name) != NULL;
}

static bool check_combination(const Arguments *arguments, Error *error) {
    bool cluster = given(arguments, "slurm") || given(arguments, "print-script");
    if (!cluster && (given(arguments, "sbatch") || given(arguments, "tasks"))) {
        return USER_ERROR(error, "--sbatch and --tasks need --slurm");
    }
    if (given(arguments, "print-script") && given(arguments, "dry-run")) {
        return USER_ERROR(error, "choose either --print-script or --dry-run");
    }
    if (cluster && given(arguments, "json") && !given(arguments, "dry-run")) {
        return USER_ERROR(error,
                          "--json does not go with --slurm; use 'sim query --json' after it");
    }
    return true;
}

static bool read_run_list(const char *list, Values *numbers, Error *error) {
    OWNED Text input = {0};
    return (strcmp(list, "-") != 0 || text_read_file(list, LONGEST_RUN_LIST, &input, error)) &&
           values_parse(input.bytes != NULL ? input.bytes : list, VALUES_INTEGERS, numbers, error);
}

static bool select_runs(const Arguments *arguments, const Sweep *sweep, Error *error) {
    Filter filter = {0};
    const char *shard = arguments_get(arguments, "shard");
    if (shard != NULL && !selection_parse_shard(shard, &filter, error)) {
        error_prefix(error, "--shard: ");
        return false;
    }
    const char *only = arguments_get(arguments, "only");
    if (only != NULL && !read_run_list(only, &filter.only, error)) {
        error_prefix(error, "--only: ");
        return false;
    }
    bool selected = selection_make(sweep->selection, sweep->grid, &filter, error);
    study_options_tell_notes(sweep->grid);
    values_free(&filter.only);
    return selected;
}

/* The options that describe the study, and then its file, as a task must repeat them. */
static void add_task_words(Buffer *words, const Arguments *arguments) {
    for (int i = 0; i < arguments->given.count; i++) {
        const GivenOption *option = &arguments->given.items[i];
        Key key = key_find(option->option->name);
        if (key_is_axis(key) || key == KEY_WATCHDOG || key == KEY_DEPENDS) {
            buffer_printf(words, " --%s=", key_name(key));
            output_add_shell_word(words, option->value);
        }
    }
    if (arguments->operand_count > 0) {
        buffer_add(words, " -- ");
        output_add_shell_word(words, arguments->operands[0]);
    }
}

static void print_script(const Sweep *sweep, const JobPlan *plan) {
    if (sweep->selection->stored == sweep->selection->chosen) {
        meter_say("every run is already stored, so there is no script");
        return;
    }
    OWNED Buffer script = {0};
    job_script_write(plan, sweep->grid, sweep->selection, &script);
    fputs(buffer_text(&script), stdout);
}

static bool use_cluster(const Arguments *arguments, const Study *study, const Sweep *sweep,
                        const char *database, Error *error) {
    OWNED char *program = realpath("/proc/self/exe", NULL);
    OWNED char *directory = getcwd(NULL, 0);
    if (program == NULL || directory == NULL) {
        return SYSTEM_ERROR(error, "cannot find this program or its working directory: %s",
                            strerror(errno));
    }
    OWNED Buffer folder = {0};
    if (database[0] != '/') {
        buffer_printf(&folder, "%s/", directory);
    }
    buffer_printf(&folder, "%s" SHARD_FOLDER_SUFFIX, database);
    OWNED Buffer words = {0};
    add_task_words(&words, arguments);
    const JobPlan plan = {
        .program = program,
        .directory = directory,
        .folder = folder.bytes,
        .words = buffer_text(&words),
        .sbatch = {study->shared.entries[KEY_SBATCH].text,
                   study->command_line.entries[KEY_SBATCH].text},
        .tasks = sweep->choices.tasks,
        .cores = sweep->choices.jobs,
    };
    if (given(arguments, "print-script")) {
        print_script(sweep, &plan);
        return true;
    }
    return cluster_run(sweep, &plan, error);
}

/* A command that only prints creates no database. */
static bool look_up(Sweep *sweep, const char *path, bool writes, Error *error) {
    if (!writes && access(path, F_OK) != 0 && errno == ENOENT) {
        return true;
    }
    sweep->database = database_open(path, writes ? DATABASE_WRITE : DATABASE_READ, error);
    return sweep->database != NULL &&
           selection_look_up(sweep->selection, sweep->grid, sweep->database, error);
}

static bool carry_out(const Arguments *arguments, const Study *study, Sweep *sweep, Error *error) {
    bool lists = given(arguments, "dry-run");
    bool prints = given(arguments, "print-script");
    bool cluster = prints || given(arguments, "slurm");
    if (cluster && (grid_reads_stdin(sweep->grid) ||
                    (arguments->operand_count > 0 && strcmp(arguments->operands[0], "-") == 0))) {
        return USER_ERROR(error,
                          "a cluster's tasks cannot read stdin; name a file that they share");
    }
    OWNED char *path = study_database(study, arguments_database(arguments));
    if (cluster && strcmp(path, DATABASE_IN_MEMORY) == 0) {
        return USER_ERROR(error, "a cluster's runs must be merged into a file; name one with --db");
    }
    bool done = look_up(sweep, path, !lists && !prints, error) &&
                (lists     ? listing_print(sweep->grid, sweep->selection, sweep->json, error)
                 : cluster ? use_cluster(arguments, study, sweep, path, error)
                           : sweep_run(sweep, error));
    if (!database_close(sweep->database)) {
        meter_say("%s is open in another program, so it stays in WAL mode, which a read-only "
                  "folder does not suit. Once that program has closed it, this command again, or "
                  "any other that writes, puts that right",
                  path);
    }
    return done;
}

static bool sweep_command(const Arguments *arguments, Error *error) {
    if (!check_combination(arguments, error)) {
        return false;
    }
    Study study = {0};
    Selection selection = {0};
    Sweep sweep = {.selection = &selection, .json = given(arguments, "json")};
    sweep.grid = study_options_read(arguments, true, &study, &sweep.choices, error);
    bool done = sweep.grid != NULL && select_runs(arguments, &sweep, error) &&
                carry_out(arguments, &study, &sweep, error);
    free(selection.states);
    grid_free(sweep.grid);
    study_free(&study);
    return done;
}

const Command command_sweep = {
    .name = "sweep",
    .operands = "[STUDY.ini]",
    .most_operands = 1,
    .summary = "Run every combination of lists (2,9) and ranges (10..55:9); resumable",
    .options = options,
    .shared_options = study_options,
    .examples = "  sim sweep --instance 0..25 -n 10..37:9 -m 2,4 --log summary\n"
                "  sim sweep experiment-1.ini --cities ch130.tsp --dry-run\n"
                "  sim sweep experiment-2.ini --shard 0/4 --db part0.db\n"
                "  sim sweep experiment-2.ini --slurm --tasks 100 --sbatch=--time=4:00:00\n",
    .run = sweep_command,
};
