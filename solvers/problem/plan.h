/* A route is its cities in visiting order, without the depot. A plan is a route per salesman. */
#ifndef SOLVERS_PROBLEM_PLAN_H
#define SOLVERS_PROBLEM_PLAN_H

#include "sim/base/error.h"
#include "sim/base/ints.h"
#include "solvers/problem/instance.h"

typedef struct {
    int m;
    Ints *routes;
} Plan;

typedef enum { OBJECTIVE_TOTAL, OBJECTIVE_LONGEST } Objective;
extern const char *const objective_names[];

/* How good some routes are together. */
typedef struct {
    double total;
    double longest;
} Lengths;

Lengths lengths_with(Lengths lengths, double route_length);
/* Under OBJECTIVE_LONGEST, the total decides between longest routes equal to one part in 10^9. */
bool lengths_better(Objective objective, Lengths these, Lengths those);

/* From the depot through `cities` and back; 0 for no cities. */
double route_length(const Instance *instance, const int *cities, int count);

/* What `city` would add to the route, standing before its position `place`. */
static inline double route_detour(const Instance *instance, const Ints *route, int place,
                                  int city) {
    int before = place > 0 ? route->items[place - 1] : DEPOT;
    int after = place < route->count ? route->items[place] : DEPOT;
    double skipped = route->count > 0 ? instance_leg(instance, before, after) : 0;
    return instance_leg(instance, before, city) + instance_leg(instance, city, after) - skipped;
}

/* Whether that many cities, starts among them, make that many routes in one way only, the routes'
 * order and direction aside. */
bool instance_has_one_plan(const Instance *instance, int cities, int routes);

/* m empty routes. */
Plan plan_new(int m);
/* The endowment in city order: the plan at time 0. */
Plan plan_endowment(const Instance *instance);
/* From routes that each end with the depot, as in a solution of several routes. */
Plan plan_from_solution(const Ints *solution, int m);
void plan_free(Plan *plan);

Lengths plan_lengths(const Plan *plan, const Instance *instance);
/* Whether there are m routes, none empty, with every city on exactly one, and each start first
 * on its owner's. Of a day, routes may be empty and cities missing. */
bool plan_check(const Plan *plan, const Instance *instance, Error *error);

#endif
