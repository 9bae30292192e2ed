/* `sim`: finds the command, runs it, and turns its error into a message and an exit status. */
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "config.h"
#include "mech/run/catalogue.h"
#include "sim/base/alloc.h"
#include "sim/base/words.h"
#include "sim/cli/arguments.h"
#include "sim/study/keys.h"
#include "sim/study/meter.h"
#include "solvers/real_solver.h"

static const Command *const commands[] = {
    &command_run,    &command_sweep,  &command_list,   &command_show,  &command_query,
    &command_report, &command_replay, &command_export, &command_merge, &command_chart,
};
enum { COMMAND_COUNT = sizeof commands / sizeof(const Command *) };

static void print_help(void) {
    printf("Usage: sim COMMAND [OPTION]...\n"
           "Simulate central and decentralised mechanisms for the Multiple Travelling\n"
           "Salesmen Problem, in virtual solver time.\n\nCommands:\n");
    for (int i = 0; i < COMMAND_COUNT; i++) {
        printf("  %-8s%s\n", commands[i]->name, commands[i]->summary);
    }
    printf("\nOptions:\n"
           "  -h, --help     Show this help; `sim COMMAND --help` shows a command's\n"
           "      --version  Show the version\n\nMechanisms:");
    for (int i = 0; i < mechanism_count(); i++) {
        printf("%s%s", i % 7 == 0 ? "\n    " : " ", mechanism_at(i)->name);
    }
    printf("\n\nExamples:\n"
           "  sim run -n 55 -m 9 --mech all\n"
           "  sim replay last --html replay.html\n"
           "  sim sweep -n 19,37 --instance 0..9 && sim report\n\n"
           "Exit status: 0 success, 1 failure, 2 bad usage or input, 130 interrupted.\n");
}

static void print_version(void) {
    printf("sim (" PACKAGE_NAME ") " PACKAGE_VERSION "\n"
           "Linked with GLPK %s, and so under the GNU GPL, version 3.\n",
           real_solver_glpk_version());
}

static const Command *find_command(const char *name, Error *error) {
    const char *names[COMMAND_COUNT + 1] = {0};
    for (int i = 0; i < COMMAND_COUNT; i++) {
        names[i] = commands[i]->name;
    }
    int choice = 0;
    return words_choose(names, "command", name, &choice, error) ? commands[choice] : NULL;
}

/* Of an option that is given twice the last counts, unless its values add up. */
static void note_overridden(const Arguments *arguments) {
    for (int i = 0; i < arguments->given.count; i++) {
        const GivenOption *given = &arguments->given.items[i];
        const char *name = given->option->name;
        const char *last = arguments_get(arguments, name);
        if (strcmp(given->value, last) != 0 && !key_adds_up(key_find(name))) {
            meter_say("--%s %s has no effect, since --%s %s follows it", name, given->value, name,
                      last);
        }
    }
}

/* argv[0] is its name. */
static bool run_command(int argc, char **argv, Error *error) {
    const Command *command = find_command(argv[0], error);
    if (command == NULL) {
        return false;
    }
    OWNED Arguments arguments = {0};
    OptionSet *options = option_set_new(command);
    bool done = arguments_parse(command, options, argc, argv, &arguments, error);
    if (done && arguments_get(&arguments, "help") != NULL) {
        arguments_print_help(command, options);
    } else if (done) {
        note_overridden(&arguments);
        done = command->run(&arguments, error);
    }
    option_set_free(options);
    return done;
}

static bool dispatch(int argc, char **argv, Error *error) {
    if (argc < 2) {
        return USER_ERROR(error, "no command given; try 'sim --help'");
    }
    bool is_help = strcmp(argv[1], "help") == 0;
    if (is_help && argc > 2) {
        return run_command(2, (char *[]){argv[2], "--help", NULL}, error);
    }
    if (is_help || strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0) {
        print_help();
        return true;
    }
    if (strcmp(argv[1], "--version") == 0) {
        print_version();
        return true;
    }
    return argv[1][0] != '-'
               ? run_command(argc - 1, argv + 1, error)
               : USER_ERROR(error, "a command must come before '%s'; try 'sim --help'", argv[1]);
}

/* A reader who has closed the pipe, as `head` does, has all that he wants. */
static bool finish_output(Error *error) {
    bool failed_earlier = ferror(stdout) != 0;
    if (fflush(stdout) == 0 && !failed_earlier) {
        return true;
    }
    int cause = errno;
    struct pollfd output = {.fd = fileno(stdout)};
    if (poll(&output, 1, 0) == 1 && (output.revents & (POLLERR | POLLHUP)) != 0) {
        return true;
    }
    /* errno may have moved on since an earlier failure: one more write tells its cause. */
    if (failed_earlier && write(output.fd, "\n", 1) < 0) {
        cause = errno;
    }
    return SYSTEM_ERROR(error, "cannot write the output: %s", strerror(cause));
}

int main(int argc, char **argv) {
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    alloc_keep_freed_memory();
    Error error = {0};
    if (dispatch(argc, argv, &error) && finish_output(&error)) {
        return EXIT_SUCCESS;
    }
    fflush(stdout);
    if (error.message[0] != '\0') {
        meter_say("%s", error.message);
    }
    return (int)error.kind;
}
