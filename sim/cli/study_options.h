/* The options that `run` and `sweep` share. */
#ifndef SIM_CLI_STUDY_OPTIONS_H
#define SIM_CLI_STUDY_OPTIONS_H

#include "sim/cli/command.h"
#include "sim/study/grid.h"

extern const Option study_options[];

/* Reads the study file, if there is one, and the options into `study`, which the caller frees
 * whatever the result. Tells the user what there is to know about the files of cities. */
Grid *study_options_read(const Arguments *arguments, bool lists, Study *study, Choices *choices,
                         Error *error);

#endif
