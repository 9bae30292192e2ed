/* A schedule call in the making: for each salesman, the part of his list that can no longer change,
 * his vehicle after it, and the rest. */
#ifndef MECH_TEAMWORK_DRAFT_H
#define MECH_TEAMWORK_DRAFT_H

#include "mech/live/reaction.h"

typedef struct {
    int salesman;
    Stops fixed;
    Stops rest;
} Share;

typedef struct {
    LIST_OF(Share) shares;
    LIST_OF(Vehicle) vehicles; /* for each share */
    Orders orders;             /* that may be shared out, ascending by city */
    double effort;             /* 0 for the usual */
} Draft;

/* Makes it empty. */
void draft_free(Draft *draft);
/* `vehicle` is he after the first `fixed` stops of his list. */
Share *draft_add(Draft *draft, int salesman, Vehicle vehicle, const Stops *list, int fixed);
/* As live_solve, for a schedule or its groups. It first adds the orders that are on board. */
void draft_solve(Agent *self, Draft *draft, Model model,
                 void (*answered)(Agent *, const Ints *solution));
/* Makes each share's rest what the solution has for it. Returns how many orders that leaves out. */
int draft_apply(Draft *draft, const Ints *solution);

#endif
