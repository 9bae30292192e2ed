/* The runs that a study stands for: each section's every combination of values, numbered from 0.
 *
 * A run is worked out from its number when it is asked for, so a grid's memory does not depend on
 * how many it has. Two numbers may stand for the same run (see selection.h). */
#ifndef SIM_STUDY_GRID_H
#define SIM_STUDY_GRID_H

#include "sim/study/study.h"
#include "store/database.h"

typedef struct Grid Grid;

/* Its pointers are valid until the grid is asked for another run. */
typedef struct {
    Settings settings;
    const Mechanism *mechanism;
    const Instance *instance;
    uint64_t instance_hash;
    const char *study; /* "STUDY/SECTION", "STUDY", or NULL without a study file */
} GridRun;

/* Reads the files of cities and of mechanisms, and refuses more than MAX_RUNS runs. Without
 * `lists`, only `mech` may have several values. The study must outlive the grid. */
Grid *grid_new(const Study *study, bool lists, Error *error);
void grid_free(Grid *grid);

int grid_count(const Grid *grid);
/* What the user should be told about the files and the instances built so far: whole lines, or "".
 */
const char *grid_notes(const Grid *grid);
bool grid_reads_stdin(const Grid *grid);
/* Gives its programs the revisions that they now have in this database. */
bool grid_look_up_revisions(Grid *grid, Database *database, Error *error);

/* Fails for values that do not go together, such as more salesmen than cities, and for a run that
 * is past a stated limit. */
bool grid_run(Grid *grid, int number, GridRun *run, Error *error);

#endif
