/* The terms of a live day, as the settings and the instance fix them together. */
#ifndef MECH_LIVE_TERMS_H
#define MECH_LIVE_TERMS_H

#include "mech/world/record.h"
#include "solvers/problem/walk.h"

Rules live_rules(const Settings *settings, const Instance *instance);
/* A salesman's shift, with the speed and the capacity that hold for him. */
Shift live_shift(const Settings *settings, const Instance *instance, int salesman);
/* The order at that city. */
Order live_order(const Settings *settings, const Instance *instance, int city);
/* Whether it was missed, or reached after its promise. */
bool live_is_late(const Instance *instance, const Visit *visit);
/* NAN unless it is a live day. */
double live_late_share(const RunRecord *record, const Instance *instance);
/* In seconds: the mean wait of the record's visits, a late one with the late cost, and a missed one
 * as twice the patience. */
double live_score(const RunRecord *record, const Instance *instance);

#endif
