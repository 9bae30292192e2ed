/* The LP relaxation in GLPK: a column for some of the edges, and a row for some of the cuts.
 *
 * Its first rows are the degree equations: one per node, or one out and one in if the network is
 * directed; and in an offer, one that asks for one loop. Costs are scaled inside; every figure
 * that comes out is in the network's units.
 *
 * With only some columns the LP might be infeasible where the branch is not. So the first time
 * that happens, each degree equation gets a stub: a column that stands for an edge to nowhere and
 * is dearer than a whole solution. From then on, no further edge can cure an infeasibility. */
#ifndef SOLVERS_TUNED_ROUTING_RELAXATION_H
#define SOLVERS_TUNED_ROUTING_RELAXATION_H

#include "solvers/simplex.h"
#include "solvers/tuned/routing/cuts.h"
#include "solvers/tuned/routing/potentials.h"

typedef struct {
    int edge;     /* NO_EDGE for a stub */
    int from, to; /* a stub's other end is the node after the last */
    Range range;
    double value; /* in the last optimal solution */
} Column;

typedef struct {
    Cut *cut;
    bool by_boundary; /* written with the edges that leave the handle, as they are fewer */
    int slack_rounds;
} CutRow;

typedef struct {
    const Network *network;
    Edges *edges;
    glp_prob *lp;
    double length_at_start; /* of the best solution, when the scale was chosen */
    int equations;
    double *potential; /* by equation; taken off the costs, and put back on the duals */
    bool has_stubs;
    double objective_at_drop; /* when slack rows were last looked for */
    LIST_OF(Column) columns;  /* column j is items[j - 1] */
    LIST_OF(CutRow) rows;     /* they follow the equations */
    struct RowWriter *writer; /* NULL until a cut is written over the present columns */

    /* The last optimal solution, without its stubs and zeros. */
    Links solution;
    bool integral;
} Relaxation;

/* With a column for each of the live edges. The best reported length is finite and not 0. The
 * caller deletes `lp`. */
Relaxation relaxation_new(Edges *edges);

/* `numbers` are edges that have no column yet. */
void relaxation_add_edges(Relaxation *relaxation, const IntList *numbers);
/* Adds the cuts that were found, and takes out those that have been slack for a while. */
void relaxation_renew_cuts(Relaxation *relaxation, const Cuts *cuts);
void relaxation_set_range(Relaxation *relaxation, int j, Range range);
/* Gives each column its edge's local bounds. */
void relaxation_update_bounds(Relaxation *relaxation);
/* Takes out the columns that are not in the basis and whose edges are ruled out for good. */
void relaxation_drop_dead_columns(Relaxation *relaxation);

/* simplex_run by the dual method, with a limit in the LP's units. */
SimplexResult relaxation_iterate(const Relaxation *relaxation, double limit, int most_iterations);
/* The same with a length, and SIMPLEX_INFEASIBLE means that the branch is. */
SimplexResult relaxation_solve(Relaxation *relaxation, double cutoff, int most_iterations);
/* Sets the coefficients and the bound of rows.items[index]. A new row takes its sparser form. */
void rows_write(Relaxation *relaxation, int index, bool is_new);
/* To be called whenever columns have come or gone. */
void rows_note_columns(Relaxation *relaxation);

/* Not a bound: columns are missing. pricing.h gives one. */
double relaxation_objective(const Relaxation *relaxation);
double relaxation_dual(const Relaxation *relaxation, int row);
/* The LP's units per unit of length. */
double relaxation_scaled(const Relaxation *relaxation, double length);

/* The row of the degree equation for edges out of `node`, or into it. */
static inline int relaxation_degree_row(const Network *network, int node, bool out) {
    return 1 + network_equation(network, node, out);
}

#endif
