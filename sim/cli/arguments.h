/* Reading a command's options, and printing its help. */
#ifndef SIM_CLI_ARGUMENTS_H
#define SIM_CLI_ARGUMENTS_H

#include "sim/cli/command.h"

OptionSet *option_set_new(const Command *command);
void option_set_free(OptionSet *set);

/* argv[0] is the command's name. With `--help` given, operands are not counted. The caller frees
 * arguments->given.items, whatever the result. It points into the set. */
bool arguments_parse(const Command *command, const OptionSet *set, int argc, char **argv,
                     Arguments *arguments, Error *error);

void arguments_print_help(const Command *command, const OptionSet *set);

#endif
