/* Local search on a tour: Lin-Kernighan chains of 2-opt moves, and Or-opt moves that carry a path
 * of any length elsewhere without turning it round. A directed network has only the latter.
 *
 * A move may only bring in edges from each stop's short list of choices, and only stops near a
 * recent change are looked at. Double-bridge kicks lead out of a local optimum. */
#ifndef SOLVERS_TUNED_ROUTING_KOPT_H
#define SOLVERS_TUNED_ROUTING_KOPT_H

#include "sim/base/random.h"
#include "solvers/tuned/routing/tour.h"

enum { KOPT_MOST_CHOICES = 12 };

typedef struct {
    int count;
    int cities; /* how many of them are no copies of a terminal */
    int stop[KOPT_MOST_CHOICES];
    double cost[KOPT_MOST_CHOICES]; /* ascending */
} Choices;

typedef struct {
    Tour tour;
    Choices *choices; /* by stop */
    IntList waiting;  /* the stops to look at */
    bool *is_waiting;
    double least_gain; /* below this, a gain may be rounding error */
    Random random;
} Kopt;

Kopt kopt_new(const Network *network);
/* Fills the lists of choices from `ranked`, which is best first and has no loops. */
void kopt_choose(Kopt *kopt, const Links *ranked);
/* Has kopt_descend look at every stop. */
void kopt_wake_all(Kopt *kopt);
/* Makes moves for about this much work. Returns whether none is left that shortens the tour. */
bool kopt_descend(Kopt *kopt, double work);
/* Kicks and descends for about this much work, undoing each try that ends longer. */
void kopt_kick(Kopt *kopt, double work);

#endif
