/* What `--dry-run` prints: a line for each chosen run, written as it is worked out. */
#ifndef SIM_STUDY_LISTING_H
#define SIM_STUDY_LISTING_H

#include "sim/study/selection.h"

/* Ends with the counts: on stdout, or after JSON lines on stderr. */
bool listing_print(Grid *grid, const Selection *selection, bool json, Error *error);

#endif
