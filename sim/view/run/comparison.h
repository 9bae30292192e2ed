/* The table in which `sim run` sets several mechanisms side by side on one instance. */
#ifndef SIM_VIEW_COMPARISON_H
#define SIM_VIEW_COMPARISON_H

#include <stdio.h>

#include "store/database.h"

typedef struct {
    RunId id;
    RunSummary summary;
    double late; /* a share, or NAN */
} ComparedRun;

/* `count` is at least 1. */
void comparison_print(const Instance *instance, const ComparedRun *runs, int count, FILE *stream);

#endif
