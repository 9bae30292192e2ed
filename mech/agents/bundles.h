/* Lists of bundles of offered cities, with a price each. {0} is the empty list. */
#ifndef MECH_AGENTS_BUNDLES_H
#define MECH_AGENTS_BUNDLES_H

#include "solvers/solver.h"

/* The depot is never traded. An offer of NO_CITY is in no bundle. */
enum { NO_CITY = DEPOT };

/* The most that one participant may have to price in a round. */
enum { MAX_BUNDLES = 10000 };

typedef LIST_OF(Bid) Bundles; /* each bundle ascending */

/* Each of `offered` alone, and `pivot`, which is one of them, paired with each other one. */
Bundles bundles_around(const Ints *offered, int pivot);
/* Every set of 1 to `most` of `offered`. */
Bundles bundles_up_to(const Ints *offered, int most);
/* How many bundles_up_to would list; once past MAX_BUNDLES, some number that is. */
double bundles_count(int offered, int most);

Bundles bundles_copy(const Bundles *from);
void bundles_free(Bundles *bundles);

#endif
