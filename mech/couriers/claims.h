/* How salesmen settle among themselves who has an order. Each bids for the orders of his plan, in
 * his status, and the lowest bid holds until its maker withdraws it or is given up. */
#ifndef MECH_COURIERS_CLAIMS_H
#define MECH_COURIERS_CLAIMS_H

#include "mech/couriers/courier.h"

/* The first member of such a salesman's notes. */
typedef struct {
    Courier courier;
    bool draws_lots; /* a tie goes by a hash of order and salesman, not to the lower number */
    /* For each open order that he has heard of: the best bid of another's, and whose, or NOBODY. */
    double *best;
    int *leader;
    /* News may have changed what he can win for this much or more; INFINITY if none has. */
    double doubt;
} Claims;

static inline Claims *claims_of(const Agent *self) {
    return self->notes;
}

void claims_init(Agent *self);
void claims_free(Claims *claims);

/* Lowers the doubt, and has him think. */
void claims_doubt(Agent *self, double bid);
/* Works out `best` and `leader` afresh, and returns the open orders. */
const Ints *claims_tally(Agent *self);
/* What his bid for an order must be below. */
double claims_ceiling(const Agent *self, int order);

/* Actions. */
void hear_claims(Agent *self, const Message *message);
/* As speak_if_time; he also notices whom he has given up. */
void speak_and_check(Agent *self, const Message *message);

#endif
