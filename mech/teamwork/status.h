/* How an agent stands. It is all that those of the built-in live mechanisms ever tell, and it is
 * whole, so that the newest one makes up for any that were lost. */
#ifndef MECH_TEAMWORK_STATUS_H
#define MECH_TEAMWORK_STATUS_H

#include "mech/agents/bundles.h"
#include "mech/teamwork/demand.h"
#include "solvers/problem/walk.h"

/* What an order adds for a selfish bidder, in seconds. */
typedef struct {
    double cost;
    double waits;
    double work;
} Ask;

typedef LIST_OF(Ask) Asks;

/* The central authority's latest call for bids, or a salesman's answer to one. */
typedef struct {
    int round;
    Orders orders;
    Ints invited;
    Bundles bids;
    Asks asks; /* a selfish salesman's, for each bid */
} Tender;

/* It does not change once it is sent, so all who know it hold the same. */
typedef struct {
    int holders;
    int agent;
    /* Then it is not his word, but what the central authority tells him: only `number`, `made` and
     * `plan` count. */
    bool is_list;
    int number;  /* rises with each status of his */
    int edition; /* rises when it has news */
    Duration made;
    Vehicle vehicle;
    Stops plan; /* that he means to make */
    /* By position in the plan; the lower has the better claim. In a list for a selfish salesman
     * they are her prices. */
    double *bids;
    /* The orders that he has taken or found gone, but for the first `forgotten`. */
    Orders closed;
    int forgotten;
    Demand demand; /* for those who have come on shift after him */
    int version;   /* the number of the last list that has reached him */
    bool follows;  /* the central authority; in her own, that she wants to be followed */
    Ints unheard;  /* in hers: the salesmen who are out of touch */
    Tender tender;
} Status;

/* Made now, with one holder. It has the agent, the edition and the tender of `last`. */
Status *status_after(const Status *last, Duration now);
Status *status_hold(Status *status);
/* `status` may be NULL. */
void status_release(Status *status);
void tender_free(Tender *tender);

/* For an order, or INFINITY if it is not in his plan. */
double status_bid(const Status *status, const Order *order);
/* The orders that he has closed since an older status, which may be NULL. Borrows them. */
Orders status_closed_since(const Status *status, const Status *old);

#endif
