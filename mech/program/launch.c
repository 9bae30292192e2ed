#include "mech/program/launch.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "mech/program/program.h"
#include "mech/program/trips.h"
#include "sim/base/subprocess.h"

enum { STREAMS = 3, DISTANCES_FILE = STREAMS, COORDINATES_FILE, FILE_COUNT, CLOSE_ON_EXEC = 1 };

static const unsigned char installed_folder[] = {
#include "mech/module_folder.inc"
};

/* Leads the program's group, and kills it should this process be killed. */
static pid_t start_keeper(void) {
    pid_t parent = getpid();
    pid_t keeper = fork();
    if (keeper == 0) {
        sigset_t hangup;
        sigemptyset(&hangup);
        sigaddset(&hangup, SIGHUP);
        sigprocmask(SIG_BLOCK, &hangup, NULL);
        setpgid(0, 0);
        prctl(PR_SET_PDEATHSIG, SIGHUP);
        while (getppid() == parent) {
            sigwaitinfo(&hangup, NULL);
        }
        kill(-getpid(), SIGKILL);
        _exit(EXIT_FAILURE);
    }
    return keeper > 0 && setpgid(keeper, keeper) == 0 ? keeper : 0;
}

static double coordinate(const Instance *instance, int axis, int site) {
    Position position = map_position(map_of(instance), site);
    return axis == 0 ? position.x : position.y;
}

/* A file in memory with rows of doubles, or -1. It spares programs the dozen metrics, and us the
 * printing. */
static int write_table(const Instance *instance, int rows, int width,
                       double (*cell)(const Instance *, int row, int site)) {
    int file = (int)syscall(SYS_memfd_create, "table", CLOSE_ON_EXEC);
    OWNED double *cells = NEW_ARRAY(double, width);
    size_t size = (size_t)width * sizeof *cells;
    for (int row = 0; file >= 0 && row < rows; row++) {
        for (int site = 0; site < width; site++) {
            cells[site] = cell(instance, row, site);
        }
        errno = ENOSPC;
        if (pwrite(file, cells, size, (off_t)size * row) != (ssize_t)size) {
            close(file);
            file = -1;
        }
    }
    return file;
}

/* The module is beside sim in a build folder, and else where it was installed, or moved with sim.
 */
static void add_module_folder(Buffer *variable) {
    char self[PATH_MAX] = "";
    const char *home = readlink("/proc/self/exe", self, sizeof self - 1) > 0 ? dirname(self) : ".";
    const char *const folders[] = {"python", "../share/mtsp-sim/python"};
    OWNED Buffer module = {0};
    bool found = false;
    for (int i = 0; !found && i < COUNT_OF(folders); i++) {
        buffer_clear(&module);
        buffer_printf(&module, "%s/%s/sitecustomize.py", home, folders[i]);
        found = access(module.bytes, R_OK) == 0;
    }
    buffer_add(variable, found ? dirname(module.bytes) : (const char *)installed_folder);
}

/* `files` become its descriptors from 0. Returns 0 or an errno. */
static int spawn(Child *child, const char *path, const char *const *words, const int *files,
                 int64_t seed) {
    static const char *const replaced[] = {
        "PYTHONPATH=", "MTSP_SIM_WATCH=", "MTSP_SIM_SEED=", NULL};
    const char *users = getenv("PYTHONPATH");
    OWNED Buffer search_path = {0};
    buffer_add(&search_path, "PYTHONPATH=");
    add_module_folder(&search_path);
    if (users != NULL && users[0] != '\0') {
        buffer_printf(&search_path, ":%s", users);
    }
    OWNED Buffer watch = {0};
    OWNED char *folder = program_folder(path);
    buffer_printf(&watch, "MTSP_SIM_WATCH=/proc/%d/fd/%d:%s", getpid(), child->pipes[NOTES_INLET],
                  folder);
    OWNED Buffer generator = {0};
    buffer_printf(&generator, "MTSP_SIM_SEED=%lld", (long long)seed);
    /* Else the order of a set of strings would differ from run to run. */
    const char *hashes = getenv("PYTHONHASHSEED") == NULL ? "PYTHONHASHSEED=0" : NULL;
    const char *const added[] = {search_path.bytes, watch.bytes, generator.bytes, hashes, NULL};
    const Subprocess program = {words, added, replaced, files, FILE_COUNT, child->group};
    return subprocess_start(&program, &child->pid);
}

static bool open_files(Child *child, const Instance *instance, int *its_ends) {
    for (int stream = 0; stream < STREAMS; stream++) {
        int ends[2];
        if (pipe2(ends, O_CLOEXEC) != 0) {
            return false;
        }
        its_ends[stream] = ends[stream != STDIN_FILENO];
        child->pipes[stream] = ends[stream == STDIN_FILENO];
        fcntl(child->pipes[stream], F_SETFL, O_NONBLOCK);
    }
    int rows = instance->n <= MOST_CITIES_IN_TABLE ? instance->n : 0;
    its_ends[DISTANCES_FILE] = write_table(instance, rows, instance->n, instance_distance);
    its_ends[COORDINATES_FILE] = write_table(instance, 2, site_count(instance), coordinate);
    return its_ends[DISTANCES_FILE] >= 0 && its_ends[COORDINATES_FILE] >= 0 &&
           pipe2(&child->pipes[NOTES_PIPE], O_CLOEXEC | O_NONBLOCK) == 0;
}

bool launch(Child *child, const char *path, const Instance *instance, int64_t seed, Error *error) {
    const char *python = getenv("PYTHON");
    const char *const command[] = {python != NULL && python[0] != '\0' ? python : "python3", path,
                                   NULL};
    const char *const *words = program_is_python(path) ? command : command + 1;
    /* Its orphans become ours, so that launch_end can wait for them. */
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    *child = (Child){.group = start_keeper(), .pipes = {-1, -1, -1, -1, -1}};
    int files[FILE_COUNT] = {-1, -1, -1, -1, -1};
    bool is_ready = child->group != 0 && open_files(child, instance, files);
    int cause = is_ready ? spawn(child, path, words, files, seed) : errno;
    for (int i = 0; i < FILE_COUNT; i++) {
        if (files[i] >= 0) {
            close(files[i]);
        }
    }
    return cause == 0 ||
           SYSTEM_ERROR(error, "cannot run %s: %s%s", words[0], strerror(cause),
                        !is_ready          ? ""
                        : words == command ? "; the variable PYTHON names the interpreter"
                                           : "; a script must name its interpreter after #!");
}

void launch_share_core(Child *child, bool shares) {
    if (shares == child->shares_core ||
        (shares && sched_getaffinity(0, sizeof child->cores, &child->cores) != 0)) {
        return;
    }
    cpu_set_t present;
    CPU_ZERO(&present);
    CPU_SET((size_t)sched_getcpu(), &present);
    sched_setaffinity(0, sizeof present, shares ? &present : &child->cores);
    sched_setaffinity(child->pid, sizeof present, shares ? &present : &child->cores);
    child->shares_core = shares;
}

void launch_end(Child *child) {
    launch_share_core(child, false);
    if (child->group != 0) {
        kill(-child->group, SIGKILL);
        if (child->pid > 0) {
            kill(child->pid, SIGKILL); /* It may have left the group. */
            TEMP_FAILURE_RETRY(waitpid(child->pid, NULL, 0));
        }
        while (TEMP_FAILURE_RETRY(waitpid(-child->group, NULL, 0)) > 0) {
        }
    }
    for (int stream = 0; stream < PIPE_COUNT; stream++) {
        if (child->pipes[stream] >= 0) {
            close(child->pipes[stream]);
        }
    }
}
