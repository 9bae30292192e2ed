/* The LP's dual values, arranged to give the reduced cost of any pair of nodes.
 *
 * That is its cost, less a potential at each end, plus the weight of each cut's set that holds
 * both ends. Weights are never negative, so leaving them out gives a quick lower estimate. */
#ifndef SOLVERS_TUNED_ROUTING_DUALS_H
#define SOLVERS_TUNED_ROUTING_DUALS_H

#include "solvers/tuned/routing/relaxation.h"

typedef struct {
    Search *search;       /* a region, which holds the arrays */
    double *out, *in;     /* potentials by node; one array unless the network is directed */
    double *loop;         /* by node: what a loop's reduced cost has besides the potentials */
    long double constant; /* the sum of each row's bound times its dual value */
    double *weight;       /* by set */
    int *first_set;       /* node v is in sets[first_set[v] .. first_set[v + 1] - 1], ascending */
    int *sets;
} Duals;

Duals duals_read(const Relaxation *relaxation);

static inline double duals_estimate(const Duals *duals, int from, int to, double cost) {
    return cost - duals->out[from] - duals->in[to];
}

/* Adds to `*work` what it took. */
double duals_reduced_cost(const Duals *duals, int from, int to, double cost, double *work);

#endif
