/* Lower bounds for a search that cannot prove its plan. */
#ifndef SOLVERS_TUNED_ANNEALING_BOUNDS_H
#define SOLVERS_TUNED_ANNEALING_BOUNDS_H

#include "solvers/tuned/annealing/sites.h"

/* On the total, once the near nodes are found: no order has shorter arcs than to its nearest. */
double nearest_total_bound(const Sites *sites);

/* A route is no shorter than the shortest way from a head, by its farthest order or by none, to a
 * tail. The two bounds from that are close where routes are many, and take about this much work. */
double farthest_work(const Sites *sites);
/* On the longest route. */
double farthest_bound(const Sites *sites);
/* On the total of routes with sizes. It is least if the farthest orders share the largest routes.
 */
double farthest_total_bound(const Sites *sites);

/* What `model` makes of the least total, in that much work and from the search's best plan.
 * Unless it is tuned_mtsp_s, it ignores the sizes. */
Aside least_total(const Sites *sites, SearchFunction *model, double most_work);

#endif
