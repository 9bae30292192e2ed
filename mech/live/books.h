/* Wages, pay and costs on a live day with a wage. Amounts are money, but in Costs. */
#ifndef MECH_LIVE_BOOKS_H
#define MECH_LIVE_BOOKS_H

#include "mech/world/record.h"
#include "solvers/problem/walk.h"

/* What all know of any salesman's costs. */
Costs books_usual_costs(const Settings *settings);
/* His own. `seed` is that of draws.h. */
double books_wage(const Settings *settings, const Instance *instance, uint64_t seed, int salesman);
Costs books_own_costs(const Settings *settings, const Instance *instance, uint64_t seed,
                      int salesman);

/* Sets each salesman's wage, pay and cost, and the summary's pay, cost, refused and gini, from the
 * record's visits and legs and the salesmen's counts of offers. Those who are selfish get the
 * prices of the orders that they took, and the others their costs. */
void books_close(RunRecord *record, const Instance *instance, bool is_selfish);

#endif
