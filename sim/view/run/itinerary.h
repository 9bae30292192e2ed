/* Who goes where in one run, as tables for the terminal. */
#ifndef SIM_VIEW_ITINERARY_H
#define SIM_VIEW_ITINERARY_H

#include <stdio.h>

#include "mech/world/record.h"

/* Each table follows an empty line. The record has a plan. */
void itinerary_print(const Instance *instance, const RunRecord *record, FILE *stream);

#endif
