/* The lists that a draft's salesmen might drive, as bids for GLPK to choose among. */
#ifndef MECH_TEAMWORK_CHOICES_H
#define MECH_TEAMWORK_CHOICES_H

#include "mech/agents/bundles.h"
#include "mech/teamwork/draft.h"

typedef struct {
    Ints solution; /* of the call that found them */
    Bundles bids;
    Ints starts; /* for each bid: where its list is in the solution */
} Choices;

Choices choices_read(const Agent *self, const Draft *draft, const Ints *solution);
void choices_free(Choices *choices);
/* As live_solve. */
void choices_solve(Agent *self, const Choices *choices, const Draft *draft,
                   void (*answered)(Agent *self, const Ints *solution));
/* That call's solution as one of schedule. Without one, each keeps his list. */
Ints choices_made(const Choices *choices, const Ints *choice);

#endif
