/* From a solution of the relaxation to routes. */
#ifndef SOLVERS_TUNED_ROUTING_ROUNDING_H
#define SOLVERS_TUNED_ROUTING_ROUNDING_H

#include "solvers/tuned/routing/heuristic.h"
#include "solvers/tuned/routing/relaxation.h"

/* Reports the solution, which is integral and has no subtour. */
void rounding_report(const Relaxation *relaxation, Heuristic *heuristic);

/* Has the heuristic follow the edges with the highest values, then the lowest reduced costs. */
void rounding_guide(const Relaxation *relaxation, Heuristic *heuristic, double kick_work);

#endif
