/* What an agent knows of orders. He keeps the open ones, and the others only for a while. */
#ifndef MECH_TEAMWORK_BOOK_H
#define MECH_TEAMWORK_BOOK_H

#include "mech/teamwork/signals.h"

typedef struct {
    double bid;   /* or INFINITY */
    int salesman; /* or NOBODY */
} Claim;

typedef struct {
    const Order *order;
    bool is_heard;
    int failed_rounds; /* in which her prices have found it no taker */
    Duration closed;   /* when he learnt that somebody has taken it or found it gone; or NEVER */
    Claim best;        /* of another's; for the central authority, whose list has it */
    double bid;        /* his own, while it is in his plan; for her, the price that she has named */
    Duration since;    /* when he won it */
} Entry;

/* A blank one if he has none. It lasts until the next call for another order. */
Entry *book_entry(const Agent *self, const Order *order);
/* Returns whether it is news to him, and open. */
bool book_hear(Agent *self, const Order *order);
void book_close(Agent *self, const Order *order);

/* Whether it may still be waiting, for all he knows. */
bool book_is_open(const Agent *self, const Order *order);
/* Whether it is closed, and anybody may still need to be told. */
bool book_remembers(const Agent *self, const Order *order);
/* The open ones that he has heard of, ascending by city. */
const Orders *book_open_orders(const Agent *self);
/* Takes the orders that are not open out of a list. */
void book_prune(const Agent *self, Stops *list);

/* The one rule for two claims to an order: the lower bid wins, and then the mechanism's tie. */
bool claim_beats(const Agent *self, const Order *order, Claim claim, Claim rival);
/* A number below 1 that orders equal claims. */
double claim_rank(const Agent *self, const Order *order, int salesman);

#endif
