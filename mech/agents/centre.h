/* What the central authority does both when she routes and when she clusters: she gathers every
 * salesman's cities and divides them into one share each. Shares are the parties' awards. */
#ifndef MECH_AGENTS_CENTRE_H
#define MECH_AGENTS_CENTRE_H

#include "mech/agents/market.h"

/* A salesman's first action, and hers. Her signal for his cities is the first. */
enum { CITIES };
Action send_cities;
Action await_cities;

/* Whether the cities can be divided in more than one way, the salesmen's numbers aside. */
bool centre_has_choice(const Agent *self);
/* Leaves each salesman the cities that he sent, until a call finds shares. */
void centre_keep_endowment(Agent *self);
/* Solves `request` for all the cities. In a selfish mechanism each salesman keeps his count. */
void centre_solve(Agent *self, Request request, CallTerms terms);
void centre_send_shares(Agent *self, int signal, int exchange);

#endif
