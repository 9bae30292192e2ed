/* Which of a grid's runs a sweep is to make, in a byte a run.
 *
 * A run is its settings and its instance's content, so a grid may hold one twice: where sections
 * overlap, or a shift wraps round. One of them is chosen, and one with a full log if there is any.
 * What is chosen depends on the grid and the filter alone, so shards need not know of each other.
 */
#ifndef SIM_STUDY_SELECTION_H
#define SIM_STUDY_SELECTION_H

#include "sim/study/grid.h"
#include "store/database.h"

typedef struct {
    Values only; /* run numbers; empty for all */
    int shard;
    int shards; /* 0 for no sharding */
} Filter;

enum { STATE_LEFT_OUT, STATE_MISSING, STATE_STORED };

typedef struct {
    uint8_t *states; /* by run number */
    int chosen;
    int stored; /* of the chosen */
} Selection;

/* Reads "I/N". */
bool selection_parse_shard(const char *text, Filter *filter, Error *error);

/* Builds and checks every run of the grid. The caller frees the states whatever the result. */
bool selection_make(Selection *selection, Grid *grid, const Filter *filter, Error *error);

/* Marks the chosen runs that the database holds. */
bool selection_look_up(Selection *selection, Grid *grid, Database *database, Error *error);

#endif
