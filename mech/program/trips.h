/* A program names orders and sites by their cities. This turns its trips into stops, or a route. */
#ifndef MECH_PROGRAM_TRIPS_H
#define MECH_PROGRAM_TRIPS_H

#include "mech/live/reaction.h"

/* Trips are a row of ints: each one's cities, and then END_OF_TRIP. A single stop stands among them
 * as a trip of two ints: STOP_MARK less its kind, and its city. */
enum { END_OF_TRIP = -1, STOP_MARK = -2 };
extern const char *const stop_kind_names[];

/* Its cities, and on roads the nodes. */
static inline int site_count(const Instance *instance) {
    return instance->n + (instance->roads != NULL ? instance->roads->nodes.count : 0);
}

static inline bool site_is_order(const Instance *instance, int site) {
    return site < instance->n && instance_is_order(instance, site);
}

/* Whether one with that capacity may drive each of them. The errors of these checks say what is
 * wrong with a list, such as "has an empty trip". */
bool trips_to_stops(const Agent *self, int capacity, const Ints *trips, Stops *list, Error *error);
/* Whether fetches and deliveries pair up, but for the deliveries that are in `load`. */
bool trips_check_pairs(const Stops *list, const Stops *load, Error *error);
/* For a planner. */
bool trips_to_route(const Agent *self, const Ints *trips, Ints *route, Error *error);
/* As a JSON array of arrays. */
void trips_describe(const Ints *trips, Buffer *out);
/* The same for a pooled list. Deliveries in a row from one pickup make a trip, so a list that was
 * given as trips reads as it was given, until they are delivered. */
void trips_add_pooled(Buffer *out, const Stops *list);

#endif
