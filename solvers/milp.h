/* A GLPK minimisation, built and solved under a Search.
 *
 * It does what every model needs and GLPK does not: it scales costs so that GLPK's tolerances are
 * about 1e-10 of the largest, counts the work, and keeps each uninterruptible step short. Costs,
 * objectives and duals cross this interface in the model's own unit. Rows and columns count from
 * 1, as in GLPK, and so do arrays of values. A model may use `lp` directly for anything else. */
#ifndef SOLVERS_MILP_H
#define SOLVERS_MILP_H

#include <glpk.h>

#include "solvers/lists.h"

/* GLPK may overlook a solution that is better by this share of the largest cost. */
#define MILP_DOUBT 1e-9

typedef struct {
    Search *search; /* a region: what a model takes from it goes with milp_delete */
    glp_prob *lp;
    double doubt;   /* that share of its largest cost */
    double scale;   /* GLPK's costs are the model's times this power of two */
    double *values; /* each column's value after the last solve, and in the hooks */
    int value_capacity;
    /* The terms of the row or column that is being written, after a first that GLPK ignores. */
    IntList indices;
    LIST_OF(double) coefficients;
} Milp;

Milp *milp_new(Search *search, double largest_cost);
void milp_delete(Milp *milp);

/* Adds a term to the next row or column, which must not name `index` twice. */
void milp_term(Milp *milp, int index, double coefficient);
/* Each takes the terms given since the last, and returns its number. Bounds may be infinite. */
int milp_add_row(Milp *milp, double lower, double upper);
int milp_add_real(Milp *milp, double lower, double upper, double cost);
int milp_add_integer(Milp *milp, double upper, double cost);
void milp_set_cost(Milp *milp, int column, double cost);

/* Deletes the rows (glp_del_rows) or columns (glp_del_cols) at positions 1 to `count` of the array.
 * The rest keep their order. */
void milp_drop(Milp *milp, void (*lines_of)(glp_prob *, int, const int *), const int *lines,
               int count);
/* Deletes the rows from `first` on that the LP's solution does not touch. */
void milp_drop_slack_rows(Milp *milp, int first);

/* Solves the LP relaxation from the present basis, by GLP_PRIMAL (best after adding columns) or
 * GLP_DUALP (after adding rows). False if it is infeasible. */
bool milp_relax(Milp *milp, int method);
double milp_objective(const Milp *milp);
double milp_dual(const Milp *milp, int row);
double milp_reduced_cost(const Milp *milp, int column);
/* Whether the `values` of all integer columns are within `tolerance` of whole numbers. */
bool milp_is_whole(const Milp *milp, double tolerance);

typedef struct {
    void *context;
    /* Optional. Given each better integer solution, with its integer columns rounded. */
    void (*accept)(void *context, const double *values);
    /* Optional. Given each node's LP solution; adds rows that it violates. An integer solution
     * to which it adds none is accepted. */
    void (*separate)(void *context, const double *values);
    /* The objective is the search's: drop the nodes that cannot beat search_best. */
    bool prunes_by_best;
    /* Besides, no better solution is left out of the MILP: state its bound, less the doubt. */
    bool states_bound;
    /* Only feasibility is asked: go depth first, and stop at the first solution. */
    bool any_solution;
    /* Unless it is 0: give up after this much work, or once the tree has taken 200 MB. */
    double effort;
} MilpHooks;

typedef enum {
    MILP_SOLVED,     /* the last solution accepted is the answer */
    MILP_EXHAUSTED,  /* there is none, or none that beats search_best */
    MILP_UNFINISHED, /* the effort ran out */
} MilpOutcome;

MilpOutcome milp_solve(Milp *milp, const MilpHooks *hooks);

#endif
