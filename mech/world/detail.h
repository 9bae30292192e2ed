/* Pieces of the JSON in events' details. Fingerprints depend on these exact forms. */
#ifndef MECH_WORLD_DETAIL_H
#define MECH_WORLD_DETAIL_H

#include "sim/base/buffer.h"
#include "sim/base/ints.h"
#include "solvers/problem/plan.h"
#include "solvers/problem/walk.h"

/* Twelve significant digits: the log is for reading, and a replay computes the rest again. */
void detail_add_real(Buffer *detail, double value);
/* The log calls city c numbers[c], or c if `numbers` is NULL. */
void detail_add_cities(Buffer *detail, const Ints *cities, const int *numbers);
/* The city of each stop. */
void detail_add_stops(Buffer *detail, const Stops *stops);
/* The cities that each trip delivers to. */
void detail_add_trips(Buffer *detail, const Stops *list);
/* Each stop's kind and city. */
void detail_add_pooled(Buffer *detail, const Stops *list);
/* The field "trips", with the cities that each delivers to; or with pooling "stops", each as
 * ["fetch", ORDER], ["deliver", ORDER] or ["drive", CITY]. */
void detail_add_list(Buffer *detail, const Rules *rules, const Stops *list);
/* The field "total", and "longest" under that objective. */
void detail_add_lengths(Buffer *detail, Objective objective, Lengths lengths);

#endif
