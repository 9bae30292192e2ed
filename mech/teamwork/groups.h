/* The lists that a draft's salesmen might drive, as bids for GLPK to choose among. */
#ifndef MECH_TEAMWORK_GROUPS_H
#define MECH_TEAMWORK_GROUPS_H

#include "mech/agents/bundles.h"
#include "mech/teamwork/draft.h"

typedef struct {
    Ints solution; /* of the call that found them */
    Bundles bids;
    Ints starts; /* for each bid: where its list is in the solution */
} Groups;

Groups groups_read(const Agent *self, const Draft *draft, const Ints *solution);
void groups_free(Groups *groups);
/* As live_solve. */
void groups_choose(Agent *self, const Groups *groups, const Draft *draft,
                   void (*answered)(Agent *self, const Ints *solution));
/* That call's solution as one of schedule. Without one, each keeps his list. */
Ints groups_chosen(const Groups *groups, const Ints *choice);

#endif
