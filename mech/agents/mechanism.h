/* What a mechanism is: two statecharts and a few facts. docs/new-mechanism.md shows how to add one.
 */
#ifndef MECH_AGENTS_MECHANISM_H
#define MECH_AGENTS_MECHANISM_H

#include "sim/kernel/chart.h"

typedef struct {
    const char *name;
    /* Raised whenever the same solver answers would give another event log. */
    int revision;
    bool selfish;
    bool in_paper; /* only these are in the groups `benevolent` and `selfish` */
    /* Its decisions depend on the time limit, so a long run does not tell what a short one does. */
    bool watches_limit;
    bool prices_bundles;   /* `--bids` bears on it */
    bool remembers_offers; /* `--memory` does */
    unsigned models;       /* a bit for each Model that it calls */
    const Chart *salesman;
    const Chart *authority; /* NULL if there is no central authority */
    const void *rules;      /* what else sets it apart from others with the same charts */
    /* Each agent gets this many zeroed bytes as Agent.notes. free_notes, unless NULL, frees what
     * they point to. */
    size_t notes_size;
    void (*free_notes)(void *notes);
} Mechanism;

#define MODEL_BIT(model) (1U << (model))

#endif
