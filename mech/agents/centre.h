/* What the central authority does both when she routes and when she clusters: she gathers every
 * salesman's cities and divides them into one share each. Shares are the parties' awards. */
#ifndef MECH_AGENTS_CENTRE_H
#define MECH_AGENTS_CENTRE_H

#include "mech/agents/market.h"

/* A salesman's first action, and hers. Her signal for his cities is the first. */
enum { CITIES };
Action send_cities;
Action await_cities;

void centre_send_shares(Agent *self, int signal, int exchange);

#endif
