/* How the solutions of live days' models stand for lists of stops. An order is known by its
 * position among the request's. */
#ifndef SOLVERS_SOLUTION_LISTS_H
#define SOLVERS_SOLUTION_LISTS_H

#include "sim/base/ints.h"
#include "solvers/problem/stops.h"

/* A list is a number for each stop, and then this. */
enum { END_OF_LIST = -1 };

/* Writes a list of those orders, which ascend by city, and returns how many numbers it took. */
int solution_write_list(const Orders *orders, const Stops *list, int *solution);
/* Reads the list that begins at `*at`, and moves on. False if there is none. */
bool solution_read_list(const Orders *orders, const Ints *solution, int *at, Stops *list);

/* An insertion is three numbers: the order, and its gap. */
enum { INSERTION_SIZE = 3 };

/* Makes the insertion at that position of the solution. Returns its order, or NULL if it cannot be
 * made. */
const Order *solution_insert(const Orders *orders, const Ints *solution, int at, Stops *list);

#endif
