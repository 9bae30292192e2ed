/* How salesmen settle among themselves who has an order. Each bids for the orders of his plan, in
 * his status, and the lowest bid holds until its maker withdraws it or is given up. */
#ifndef MECH_TEAMWORK_CLAIMS_H
#define MECH_TEAMWORK_CLAIMS_H

#include "mech/teamwork/book.h"
#include "mech/teamwork/steering.h"

/* An order that is new to him, or that another has let go. */
typedef struct {
    const Order *order;
    double level; /* that other's bid, or -INFINITY */
} Chance;

/* The mechanism takes the first two up, and clears them. */
typedef struct {
    LIST_OF(Chance) chances;
    double lost;      /* his lowest bid that has been beaten, or whose order is gone; or INFINITY */
    bool needs_tally; /* the book may lack the claims that were second best */
} Claims;

Claims *claims_of(const Agent *self);

/* As steering_hear and steering_hear_order, for any message or notice of an order. */
void claims_hear(Agent *self, const Message *message);
/* At a heartbeat: notices whom he has given up. */
void claims_check(Agent *self);
/* Makes the book's best claims exact, and returns the open orders. */
const Orders *claims_tally(Agent *self);
/* False for an order that he clearly cannot serve in time from there. It is only a quick guess. */
bool may_reach(const Sketch *sketch, Vehicle vehicle, const Order *order);
/* What his bid for an order must be below. */
double claims_ceiling(const Agent *self, const Order *order);

#endif
