/* What a mechanism is: two statecharts and a few facts. docs/new-mechanism.md shows how to add one.
 */
#ifndef MECH_AGENTS_MECHANISM_H
#define MECH_AGENTS_MECHANISM_H

#include "mech/world/declaration.h"
#include "sim/base/buffer.h"
#include "sim/kernel/chart.h"

enum { MAX_SIGNALS = 64 };

typedef struct {
    const char *name;
    /* Raised whenever the same solver answers would give another event log. */
    int revision;
    const char *program; /* the path of a user's, else NULL */
    /* Its agents last all day and know only what they are told. A planner's work on a snapshot. */
    bool is_live;
    bool selfish;
    bool in_paper; /* only these are in the groups `benevolent` and `selfish` */
    /* Its decisions depend on the time limit, so a long run does not tell what a short one does. */
    bool watches_limit;
    bool prices_bundles;   /* `--bids` bears on it */
    bool remembers_offers; /* `--memory` does */
    bool keeps_periods;    /* `--period` does */
    bool has_roster;       /* each salesman knows how all the others begin */
    bool is_named_only;    /* it is not in the group `live` */
    bool bids_new_length;  /* under the longest route, a price is that and not the added length */
    unsigned models;       /* a bit for each Model that it calls */
    const Chart *salesman;
    const Chart *authority; /* NULL if there is no central authority */
    /* What each message means, by signal. Its name is in the charts. */
    MessageRole roles[MAX_SIGNALS];
    const void *rules; /* what else sets it apart from others with the same charts */
    /* Each agent gets this many zeroed bytes as Agent.notes. free_notes, unless NULL, frees what
     * they point to. */
    size_t notes_size;
    void (*free_notes)(void *notes);
} Mechanism;

#define MODEL_BIT(model) (1U << (model))

/* Appends what a run stores of it, as declaration.h describes. */
void mechanism_declare(const Mechanism *mechanism, Buffer *out);

#endif
