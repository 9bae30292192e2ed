/* Making a selection's missing runs on this machine. */
#ifndef SIM_STUDY_SWEEP_H
#define SIM_STUDY_SWEEP_H

#include "sim/study/selection.h"

typedef struct {
    Grid *grid;
    Selection *selection;
    Database *database;
    Choices choices;
    bool json; /* print each run as it is stored, in place of a summary */
} Sweep;

/* Stores each run as it ends. One that a signal interrupts is dropped, and stays missing. Fails,
 * once all the others are made, if any run failed. */
bool sweep_run(const Sweep *sweep, Error *error);

/* Prints a stored run to stdout as a line of JSON, at once. A closed pipe is no failure: the runs
 * are still wanted in the database. */
bool sweep_print_json(Database *database, RunId id, Error *error);

#endif
