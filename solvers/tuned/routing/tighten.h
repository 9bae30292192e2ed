/* New combs from old ones. After a comb is added, the LP tends to slip past it by a small change,
 * and a comb that differs by a few nodes cuts that off too.
 *
 * Each set in turn is grown, then shrunk, by the node that helps most, through ties and small
 * losses, and the best stage is kept. Teeth stay disjoint, and keep a node on each side of the
 * handle, so the comb stays valid. A tooth with a terminal is left as it is. */
#ifndef SOLVERS_TUNED_ROUTING_TIGHTEN_H
#define SOLVERS_TUNED_ROUTING_TIGHTEN_H

#include "solvers/tuned/routing/cuts.h"

/* Starts from the combs that are in the LP. */
void tighten_combs(Cuts *cuts);

#endif
