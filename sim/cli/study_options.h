/* The options that `run` and `sweep` share. */
#ifndef SIM_CLI_STUDY_OPTIONS_H
#define SIM_CLI_STUDY_OPTIONS_H

#include "sim/cli/command.h"
#include "sim/study/grid.h"

void study_options(OptionSet *set);
/* Adds a setting's option. Help shows its words, from which the completion takes them, and then
 * `value` if it takes more than words. */
void study_options_add_setting(OptionSet *set, const Setting *setting, const char *value,
                               const char *help);

/* Reads the study file, if there is one, and the options into `study`, which the caller frees
 * whatever the result. Without `lists` there is one instance. */
Grid *study_options_read(const Arguments *arguments, bool lists, Study *study, Choices *choices,
                         Error *error);
/* What there is to know about the files of cities, and the instances built so far. */
void study_options_tell_notes(const Grid *grid);

#endif
