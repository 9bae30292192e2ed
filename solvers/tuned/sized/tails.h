/* The cheapest routes of each size under a master's duals, by dynamic programming.
 *
 * A tail is the end of a route, from some city to the depot. Tails are ng-paths (Baldacci, Mingozzi
 * and Roberti): one remembers a city only while it stays near it, and may visit it again once it
 * has forgotten. So the cheapest tail is a lower bound for all true ones. */
#ifndef SOLVERS_TUNED_SIZED_TAILS_H
#define SOLVERS_TUNED_SIZED_TAILS_H

#include "solvers/tuned/sized/master.h"

enum { TAIL_MEMORY = 10 };

typedef struct {
    double cost;     /* reduced, without the dual of the route's size */
    int rest;        /* the tail after its first city, or -1 */
    uint16_t city;   /* its first */
    uint16_t memory; /* a bit for each of that city's nearest neighbours */
} Tail;

typedef struct {
    const Master *master;
    int remembered; /* neighbours */
    int *neighbours;
    double *arcs;        /* reduced costs, by to * nodes + from */
    uint16_t *bits;      /* by city * nodes + other: the other's bit in the city's memory, or 0 */
    LIST_OF(Tail) tails; /* by size, then first city, then cost */
    int *starts;         /* of each size and city */
    Tail *by_memory;     /* the cheapest so far, while one size and city is worked on */
} Tails;

Tails tails_new(const Master *master);

/* Finds the tails for these duals. Returns the lower bound on any plan that they prove. */
double tails_find(Tails *pricing, const double *duals);

/* The least reduced cost of a route of `size`, without the dual of that size. */
double tails_cheapest(const Tails *pricing, int size);

/* The tails of `size` cities from `city` run from here to those of the next city. */
static inline const Tail *tails_at(const Tails *pricing, int size, int city) {
    return pricing->tails.items + pricing->starts[size * pricing->master->sized->nodes + city];
}

/* The nearest others that are no starts, nearest first. */
static inline int *tails_neighbours(const Tails *pricing, int city) {
    return pricing->neighbours + (ptrdiff_t)city * TAIL_MEMORY;
}

static inline double tails_arc(const Tails *pricing, int from, int to) {
    return pricing->arcs[to * pricing->master->sized->nodes + from];
}

/* Writes the tail's cities, then the depot. */
void tails_route(const Tails *pricing, const Tail *tail, int *route);

#endif
