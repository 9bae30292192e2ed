#include "sim/study/job_script.h"

#include <string.h>

#include "sim/base/alloc.h"
#include "store/output.h"

enum { DEFAULT_TASKS = 32 };

static const unsigned char task_text[] = {
#include "sim/study/task.sh.inc"
};

static void add_variable(Buffer *script, const char *name, const char *value) {
    buffer_printf(script, "%s=", name);
    output_add_shell_word(script, value);
    buffer_add(script, "\n");
}

/* Slurm takes % and \ in a log's path for patterns, even in its folder, and then fails the task. */
static bool slurm_can_log(const JobPlan *plan) {
    return strpbrk(plan->folder, "%\\") == NULL;
}

/* The user's options come last, and so override ours. */
void job_script_options(const JobPlan *plan, int tasks, Buffer *lines) {
    buffer_printf(lines,
                  "--job-name=mtsp-sim\n"
                  "--array=0-%d\n"
                  "--cpus-per-task=%d\n"
                  "--output=%s\n"
                  "--open-mode=append\n",
                  tasks - 1, plan->cores > 0 ? plan->cores : 1,
                  slurm_can_log(plan) ? "mtsp-sim-%A-%a.log" : "/dev/null");
    for (int i = 0; i < COUNT_OF(plan->sbatch); i++) {
        if (plan->sbatch[i] != NULL) {
            buffer_printf(lines, "%s\n", plan->sbatch[i]);
        }
    }
}

static void add_directives(Buffer *script, const JobPlan *plan, int tasks) {
    OWNED Buffer options = {0};
    job_script_options(plan, tasks, &options);
    buffer_add(script, "#!/bin/sh\n");
    for (char *rest = options.bytes; *rest != '\0';) {
        buffer_printf(script, "#SBATCH %s\n", strsep(&rest, "\n"));
    }
}

/* The first missing run after `number`, or the grid's count. */
static int missing_after(const Grid *grid, const Selection *selection, int number) {
    do {
        number++;
    } while (number < grid_count(grid) && selection->states[number] != STATE_MISSING);
    return number;
}

/* As ranges where they can be, since Slurm limits a script's size. */
static void add_missing_runs(Buffer *script, const Grid *grid, const Selection *selection) {
    int count = grid_count(grid);
    for (int first = missing_after(grid, selection, -1); first < count;) {
        int next = missing_after(grid, selection, first);
        int step = next - first;
        int last = first;
        while (next < count && next - last == step) {
            last = next;
            next = missing_after(grid, selection, last);
        }
        buffer_add_int(script, first);
        if (last > first) {
            buffer_printf(script, "..%d:%d", last, step);
        }
        buffer_add(script, next < count ? ",\n" : "\n");
        first = next;
    }
}

int job_script_write(const JobPlan *plan, const Grid *grid, const Selection *selection,
                     Buffer *script) {
    int missing = selection->chosen - selection->stored;
    int tasks = plan->tasks > 0 ? plan->tasks : DEFAULT_TASKS;
    tasks = tasks < missing ? tasks : missing;
    add_directives(script, plan, tasks);
    buffer_add(script, "\n");
    add_variable(script, "sim", plan->program);
    add_variable(script, "directory", plan->directory);
    add_variable(script, "folder", plan->folder);
    if (!slurm_can_log(plan)) {
        buffer_add(script, "mkdir -p \"$folder\" && exec >>\"$folder/mtsp-sim-\""
                           "\"$SLURM_ARRAY_JOB_ID-$SLURM_ARRAY_TASK_ID.log\" 2>&1\n");
    }
    buffer_printf(script, "tasks=%d\nset --%s", tasks, plan->words);
    buffer_add(script, "\nmissing_runs() {\n    cat <<'END'\n");
    add_missing_runs(script, grid, selection);
    buffer_add(script, "END\n}\n\n");
    buffer_append(script, task_text, strnlen((const char *)task_text, sizeof task_text));
    return tasks;
}
