/* What work costs a salesman, or what another expects it to. All money is turned into seconds of a
 * customer's wait. */
#ifndef SOLVERS_PROBLEM_COSTS_H
#define SOLVERS_PROBLEM_COSTS_H

#include "solvers/problem/stops.h"

typedef struct {
    double weight;   /* of a second of his work */
    double dislike;  /* of an order, on average */
    uint64_t tastes; /* the seed of his dislike of each order; 0 if only their mean is known */
    /* For a schedule: the orders that he is not to get, and those that are not to leave him. */
    Orders barred;
    Orders pinned;
} Costs;

double costs_dislike(const Costs *costs, int city);

#endif
