/* The plan that the annealing changes, what it costs, and the best that it has been. */
#ifndef SOLVERS_TUNED_ANNEALING_ROUTES_H
#define SOLVERS_TUNED_ANNEALING_ROUTES_H

#include "solvers/tuned/annealing/annealer.h"
#include "solvers/tuned/annealing/sites.h"

enum { NO_ROUTE = -1 };

/* A route of length L, which is over `cap` by e, costs base L + linear e + square e^2. */
typedef struct {
    double base;
    double cap;
    double linear;
    double square;
} Tariff;

typedef struct {
    int next;
    int previous;
    int route;
    double out; /* the distance to `next` */
} Node;

/* Where a node is on its route. Only routes_measure keeps this up to date. */
typedef struct {
    int position;
    double forward;  /* the distance from the head */
    double backward; /* the same, driven the other way */
} Milestone;

typedef enum {
    AIM_TOTAL,
    AIM_LONGEST,
    AIM_OTHERS, /* the least total, with no route longer than the best plan's longest */
} Aim;

typedef struct {
    Annealer annealer;
    Sites *sites;
    Node *stops;           /* by node */
    Milestone *milestones; /* by node */
    double *length;        /* by route */
    int *size;             /* by route: its orders */
    int *scratch;          /* room for every order */

    Aim aim;
    double enough; /* an objective at which the annealing may stop */
    Tariff tariff;
    double mean_arc; /* of the best plan */
    int steps_to_sweep;
    struct Step *step; /* the ruin under way */

    Lengths best;
    int *best_next; /* by node */
} Routes;

void routes_set(Routes *routes, int route, const int *orders, int count);
/* From a solution in the form that solver.h gives. */
void routes_load(Routes *routes, const int *solution);
/* Works out all else about a route from its `next` links, which may end at any tail. */
void routes_measure(Routes *routes, int route);
/* Measures every route afresh. */
void routes_survey(Routes *routes);

void routes_forget_best(Routes *routes);
void routes_return_to_best(Routes *routes);
/* Moves of the annealer of some Routes. */
bool routes_keep_if_best(Annealer *annealer);
bool routes_report_best(Annealer *annealer);

/* What it costs to make a route of that length longer by `added`, which may be negative. */
static inline double tariff_change(const Tariff *tariff, double length, double added) {
    double before = length - tariff->cap;
    double after = before + added;
    before = before > 0 ? before : 0;
    after = after > 0 ? after : 0;
    return tariff->base * added +
           (after - before) * (tariff->linear + tariff->square * (after + before));
}

#endif
