/* What salesmen do in every mechanism: route, choose an offer, price bundles, take an outcome.
 *
 * He makes no call for a route that he knows or that has no alternative, nor for an offer that he
 * has already chosen among the same cities. Functions that may make a call come last in an action.
 * Those without the prefix are guards and actions, to be named in a chart's table. */
#ifndef MECH_AGENTS_SALESMAN_H
#define MECH_AGENTS_SALESMAN_H

#include "mech/agents/offer_memory.h"

/* Finds the best route through his cities. */
Action route_own_cities;
/* Settles an exchange with his new route. Returns whether his cities have changed. */
bool salesman_settle(Agent *self, int exchange, const Ints *route);
/* The same, after which he finds their best route. Until then he visits them as in
 * `route`, or in city order if it is no route but a group. */
void salesman_take_route(Agent *self, int exchange, const Ints *route);
void salesman_take_group(Agent *self, int exchange, const Ints *group);

/* His part in one round or meeting. */
typedef struct {
    int partner;   /* the host of a guest, or the guest of a host */
    int incoming;  /* the partner's offer, or NO_CITY */
    int offer;     /* his own, or NO_CITY */
    Ints kept;     /* what he would be left with */
    Ints question; /* of the offer call under way */
    Bundles prices;
    int priced; /* how many of `prices` he has worked out */
} Deal;

Deal *deal_of(const Agent *self);
/* Begins a deal with `partner`, who may have offered `incoming`. */
void salesman_begin_deal(Agent *self, int partner, int incoming);
/* Picks the city whose leaving shortens his route most, but neither his start nor one that he has
 * offered to `peer`. With none he offers NO_CITY, and may still price and win others' cities. */
void salesman_choose_offer(Agent *self, int peer);
/* The same among his cities and the incoming one: which to give for it, if any. */
void salesman_choose_swap(Agent *self, int peer);
/* Whether either found one of his own cities to give. */
Guard has_offer;
Guard has_no_offer;

/* Takes over the bundles that he is to price. */
void salesman_list_bundles(Agent *self, Bundles bundles);
/* Those of the offered cities that `bids` asks for, as in Settings: BIDS_OWN pairs each with
 * `pivot`. A selfish salesman prices only single cities. */
void salesman_list_offers(Agent *self, const Ints *offers, int bids, int pivot);
/* The incoming city and his own offer, alone and, if `most` is 2, together. */
void salesman_list_pair(Agent *self, int most);
/* A selfish salesman who answers an offer proposes a swap, and has nothing to price. */
Action list_pair_unless_selfish;
Guard has_unpriced;
Action price_next;

/* His offer and his prices so far, as a message that borrows from him. */
Message salesman_bid(const Agent *self);
void salesman_send_bid(Agent *self, int signal);
/* The length of his route with `city` in place of his offer, which he has priced. */
double salesman_length_after_swap(const Agent *self, int city);

/* Gives up his offer for the outcome's cities. Returns whether he is now to forget past offers. */
bool salesman_take_outcome(Agent *self, const Message *outcome);

#endif
