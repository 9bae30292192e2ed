/* What the routing solver offers to other models, besides tuned_routes in models.h. */
#ifndef SOLVERS_TUNED_ROUTING_ROUTING_H
#define SOLVERS_TUNED_ROUTING_ROUTING_H

#include "solvers/search.h"

/* A lower bound on the total of the request's routes, whatever its sizes and objective. It comes
 * from the relaxation, without branching, after about `most_work` at the latest. The search must
 * have a solution. Nothing is reported or stated to the search. */
double routing_total_bound(Search *search, const Instance *instance, const Request *request,
                           double most_work);

#endif
