/* The mechanisms that this program has. docs/new-mechanism.md shows how to add one. */
#ifndef MECH_MECHANISM_H
#define MECH_MECHANISM_H

#include "sim/base/error.h"
#include "sim/base/ints.h"
#include "sim/kernel/chart.h"

#define REFERENCE_MECHANISM "centr_b"

typedef struct {
    const char *name;
    /* Raised whenever the same solver answers would give another event log. */
    int revision;
    bool selfish;
    /* Its decisions depend on the time limit, so a long run does not tell what a short one does. */
    bool watches_limit;
    bool prices_bundles; /* `--bids` bears on it */
    unsigned models;     /* a bit for each Model that it calls */
    const Chart *salesman;
    const Chart *authority; /* NULL if there is no central authority */
    const void *rules;      /* what else sets it apart from others with the same charts */
    /* Each agent gets this many zeroed bytes as Agent.notes. free_notes, unless NULL, frees what
     * they point to. */
    size_t notes_size;
    void (*free_notes)(void *notes);
} Mechanism;

#define MODEL_BIT(model) (1U << (model))

int mechanism_count(void);
const Mechanism *mechanism_at(int index);
/* By name in any letter case, or NULL. */
const Mechanism *mechanism_find(const char *name);
/* The same for a user's word: the error suggests a name, or lists them. */
const Mechanism *mechanism_choose(const char *word, Error *error);

/* Adds to `chosen` the indexes that one word stands for, unless they are there already: a name,
 * "benevolent", "selfish" or "all". A misspelt word gets a suggestion. */
bool mechanism_select(const char *word, Ints *chosen, Error *error);

#endif
