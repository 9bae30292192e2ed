/* What whoever decides does: gather replies, settle who gets what, and announce it.
 *
 * Functions without the prefix are guards and actions, to be named in a chart's table. */
#ifndef MECH_AGENTS_MARKET_H
#define MECH_AGENTS_MARKET_H

#include "mech/agents/agent.h"

/* Exchanges that gain less are refused, so that rounding cannot keep a protocol going for ever. */
#define LEAST_RELATIVE_GAIN 1e-9

/* One who has replied, and what the outcome holds for him: at first, what he has put up. */
typedef struct {
    Message reply;
    Ints award;
    double gain;
} Party;
typedef LIST_OF(Party) Parties;

typedef struct {
    Parties parties; /* by their numbers, so that no decision depends on who replied first */
    int awaited;
} Market;

Market *market_of(const Agent *self);
/* Forgets the last parties, and waits for this many replies. */
void market_open(Agent *self, int awaited);
/* Enters a reply that he does not wait for: his own. It replaces its sender's last one. */
void market_enter(Agent *self, const Message *reply);
Action note_reply;
/* An awaited reply whose sender takes no part. */
Action note_abstention;
Guard has_all_replies;

/* Where a central authority gathers all the cities: a salesman's first action, and hers. Her signal
 * for his cities is the first. */
enum { CITIES };
Action send_cities;
Action await_cities;

/* The parties' offered cities, in their order. The caller frees the list. */
Ints market_offers(const Agent *self);
/* Sends that list to the other parties, and waits for a reply from each. */
void market_send_offers(Agent *self, int signal);

/* Decides by solving MODEL_ALLOCATE or MODEL_ASSIGN over the parties' prices. Under the longest
 * route, benevolent parties minimise the sum of (L / T)^16 over their new lengths L, none above T,
 * which is the longest of their present routes. */
void market_solve(Agent *self, Model model);
/* Decides by solving `request` for all the cities that the parties have sent, and awards each a
 * route or a group. In a selfish mechanism each keeps his count. */
void market_divide(Agent *self, Request request, CallTerms terms);
/* Sends each salesman his award, after a central authority has divided their cities. */
void market_send_shares(Agent *self, int signal, int exchange);
/* A salesman enters his own bid and decides. If benevolent he solves allocate. If selfish he takes
 * the proposed swap that suits him best, unless it lengthens his route. */
Action decide_as_party;
/* Sends each party the outcome: no change, unless the decision gains more than LEAST_RELATIVE_GAIN.
 * If he is a party himself, `take_outcome` gets his own. */
void market_announce(Agent *self, int signal, Action *take_outcome);

#endif
