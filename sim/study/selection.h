/* Which of a grid's runs a sweep is to make, in two bits a run.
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

typedef struct {
    uint8_t *chosen_bits;
    uint8_t *stored_bits;
    int chosen;
    int stored; /* of the chosen */
} Selection;

/* Reads "I/N". */
bool selection_parse_shard(const char *text, Filter *filter, Error *error);

/* Builds and checks every run of the grid. The caller frees the selection whatever the result. */
bool selection_make(Selection *selection, Grid *grid, const Filter *filter, Error *error);
void selection_free(Selection *selection);

/* Marks the chosen runs that the database holds. */
bool selection_look_up(Selection *selection, Grid *grid, Database *database, Error *error);

bool selection_chosen(const Selection *selection, int number);
/* Chosen and not stored. */
bool selection_missing(const Selection *selection, int number);

#endif
