/* How a salesman stands. It is all that the salesmen of the built-in live mechanisms ever tell, and
 * it is whole, so that the newest one makes up for any that were lost. */
#ifndef MECH_COURIERS_STATUS_H
#define MECH_COURIERS_STATUS_H

#include "mech/agents/message.h"
#include "sim/base/alloc.h"

/* How many orders each pickup has had so far. */
typedef struct {
    Ints pickups;
    Ints orders; /* by position in `pickups` */
    int total;
} Demand;

void demand_add(Demand *demand, int pickup);
void demand_assign(Demand *demand, const Demand *other);
void demand_free(Demand *demand);

/* It does not change once it is sent, so all who know it hold the same. */
typedef struct {
    int holders;
    int salesman;
    int number;  /* rises with each status of his */
    int edition; /* rises when it has news */
    Duration made;
    Vehicle vehicle;
    Ints plan;    /* the trips that he means to make */
    double *bids; /* by position in the plan; the lower has the better claim */
    /* The orders that he has taken or found gone, but for the first `forgotten`, which are out of
     * patience anyway. */
    Ints closed;
    int forgotten;
    Demand demand; /* for those who have come on shift after him */
    int version;   /* of the last list that he has from the central authority */
    bool follows;  /* her */
} Status;

Status *status_hold(Status *status);
/* `status` may be NULL. */
void status_release(Status *status);
/* For an order, or INFINITY if it is not in his plan. */
double status_bid(const Status *status, int order);

/* The body of a message: the sender's status, and then any that he passes on. It holds them. */
typedef LIST_OF(Status *) Bulletin;
Message bulletin_message(Bulletin bulletin);

#endif
