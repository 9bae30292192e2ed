/* Finds sets of cities that a fractional plan serves in a way that the routes' sizes forbid.
 *
 * From each city a set is grown, always by the city most tightly joined to it. Each set on the
 * way is tested, and so are the cities outside it. */
#ifndef SOLVERS_TUNED_SIZED_CUTS_H
#define SOLVERS_TUNED_SIZED_CUTS_H

#include "solvers/lists.h"
#include "solvers/tuned/sized/problem.h"

typedef enum {
    SET_CROWDED,  /* it is entered fewer times than the routes that it needs */
    SET_ISOLATED, /* it is cut off from the other cities, though it cannot fill whole routes */
} SetFault;

/* `inside` is indexed by node, and `size` of its entries are true. */
typedef void SetHandler(void *context, const bool *inside, int size, SetFault fault);

/* Hands over the most violated sets, and returns how many. Directions do not matter, and a pair of
 * nodes may come several times. */
int sized_cuts_find(const Sized *sized, const Links *traffic, SetHandler *handler, void *context);

#endif
