/* The set partitioning LP of mtsp_s: a column for each route that is known so far.
 *
 * Row i makes city i visited once. Then a row for each size counts its routes, and the cuts
 * follow. Arrays of duals are indexed by row. */
#ifndef SOLVERS_TUNED_SIZED_MASTER_H
#define SOLVERS_TUNED_SIZED_MASTER_H

#include "solvers/milp.h"
#include "solvers/tuned/sized/problem.h"

enum { MASTER_MOST_CUTS = 512 };

/* Each route takes `stride` ints: its cities, then the depot. */
typedef struct {
    int *nodes;
    int stride;
    int count;
    int capacity;
} RouteList;

static inline int *route_at(const RouteList *list, int position) {
    return list->nodes + (ptrdiff_t)position * list->stride;
}

void route_list_add(Search *search, RouteList *list, const int *route);

typedef enum {
    CUT_ENTRIES,  /* the set is entered at least `limit` times */
    CUT_VISITORS, /* at least `limit` routes visit it: stronger, but not a sum over arcs */
    CUT_PAIRS,    /* routes hold at most `limit` disjoint pairs of its odd number of cities */
} CutKind;

typedef struct {
    CutKind kind;
    int limit;
    bool *inside; /* by node */
} Cut;

typedef struct {
    Sized *sized;
    Milp *milp;
    CutKind crowding; /* the kind of cut that a crowded set gets */
    RouteList routes; /* column j is route j - 1 */
    int first_cut_row;
    Cut cuts[MASTER_MOST_CUTS];
    int cut_count;
    double *duals;
} Master;

/* It goes with its MILP. */
Master *master_new(Sized *sized, CutKind crowding);

int master_size_row(const Master *master, int size);
double master_route_cost(const Master *master, const int *route);
/* Under the LP's duals. */
double master_reduced_cost(const Master *master, const int *route);
/* The sum of the rows' limits times `duals`. */
double master_dual_objective(const Master *master, const double *duals);

void master_add_route(Master *master, const int *route);
/* They keep the LP feasible under any cut. */
void master_add_best_routes(Master *master);
/* Does nothing if there are too many. */
void master_add_cut(Master *master, CutKind kind, const bool *inside, int limit);
/* Cuts off the LP's solution where it crowds a set. */
void master_cut_crowded_sets(Master *master);

/* Solves the LP, reads its duals, and reports its solution if that is a plan. */
void master_solve(Master *master, int method);
/* A MilpHooks.accept, whose context is the master. */
void master_accept(void *context, const double *values);

/* Each leaves the LP to be solved again. */
void master_drop_routes(Master *master, double reduced_cost_above);
void master_drop_slack_cuts(Master *master);

#endif
