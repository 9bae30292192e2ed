/* What route (equations 1-6), mtsp (7-14), offer (15-24) and mtsp_s have in common: a binary for
 * each arc, rows that make routes of them, and Miller-Tucker-Zemlin potentials.
 *
 * Node 0 is the depot, and node i the request's city i - 1. Where the model must tell the salesmen
 * apart, each has a layer of arcs. A step that own starts forbid has no binary. */
#ifndef SOLVERS_PAPER_ARCS_H
#define SOLVERS_PAPER_ARCS_H

#include "solvers/milp.h"

typedef struct {
    Milp *milp;
    const Instance *instance;
    const Request *request;
    int nodes;
    int layers;
    int *columns; /* by layer, tail and head; 0 for no arc */
    int *solution;
} Arcs;

/* The arcs cost nothing yet. */
Arcs arcs_new(Search *search, const Instance *instance, const Request *request,
              double largest_cost);

/* The longest leg that has an arc. */
double arcs_longest_leg(Search *search, const Instance *instance, const Request *request);

static inline int arcs_column(const Arcs *arcs, int layer, int from, int to) {
    return arcs->columns[(layer * arcs->nodes + from) * arcs->nodes + to];
}

double arcs_leg(const Arcs *arcs, int from, int to);

/* Where a whole solution goes from `node`, on that layer. */
int arcs_successor(const Arcs *arcs, const double *values, int layer, int node);
/* Reports a whole solution. A MilpHooks.accept, whose context is the arcs. */
void arcs_report(void *context, const double *values);

#endif
