/* `sim`: finds the command, runs it, and turns its error into a message and an exit status. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "config.h"
#include "sim/base/alloc.h"
#include "sim/base/words.h"
#include "sim/cli/arguments.h"

#pragma weak command_run
#pragma weak command_sweep
#pragma weak command_list
#pragma weak command_show
#pragma weak command_query
#pragma weak command_report
#pragma weak command_replay
#pragma weak command_export
#pragma weak command_merge
#pragma weak command_chart

static const Command *const commands[] = {
    &command_run,    &command_sweep,  &command_list,   &command_show,  &command_query,
    &command_report, &command_replay, &command_export, &command_merge, &command_chart,
};

static bool run_command(const Command *command, int argc, char **argv, Error *error) {
    Arguments arguments = {.program = argv[0]};
    bool done = arguments_parse(command, argc - 1, argv + 1, &arguments, error);
    if (done && arguments_get(&arguments, "help") != NULL) {
        arguments_print_help(command);
    } else if (done) {
        done = command->run(&arguments, error);
    }
    free(arguments.given);
    return done;
}

int main(int argc, char **argv) {
    signal(SIGPIPE, SIG_IGN);
    Error error = {ERROR_USER, "unknown command"};
    for (int i = 0; argc > 1 && i < COUNT_OF(commands); i++) {
        if (commands[i] != NULL && strcmp(commands[i]->name, argv[1]) == 0 &&
            run_command(commands[i], argc, argv, &error)) {
            return 0;
        }
    }
    fprintf(stderr, "sim: %s\n", error.message);
    return (int)error.kind;
}
