/* Finds the options that were given, and have no effect on any run. */
#ifndef SIM_STUDY_IDLE_H
#define SIM_STUDY_IDLE_H

#include "sim/study/grid.h"

/* {0} has seen no run. */
typedef struct {
    const char *cause[MOST_KEYS]; /* why it had no effect on some run, or NULL */
    bool has_effect[MOST_KEYS];
} IdleOptions;

/* For each run, and each of the keys that were given for it. */
void idle_observe(IdleOptions *idle, Key axis, const Setup *setup, const GridRun *run);
/* Appends a line for each. */
void idle_add_notes(const IdleOptions *idle, Buffer *notes);

#endif
