/* A program names orders and sites by their cities. This turns its trips into stops, or a route. */
#ifndef MECH_PROGRAM_TRIPS_H
#define MECH_PROGRAM_TRIPS_H

#include "mech/live/reaction.h"

/* Trips are a row of ints: each one's cities, and then this. */
enum { END_OF_TRIP = -1 };

/* NULL if one with that capacity may drive them, or else what is wrong, such as "has an empty
 * trip". */
const char *trips_to_stops(const Agent *self, int capacity, const Ints *trips, Stops *list);
/* The same for a planner. */
const char *trips_to_route(const Agent *self, const Ints *trips, Ints *route);
/* As a JSON array of arrays. */
void trips_describe(const Ints *trips, Buffer *out);

#endif
