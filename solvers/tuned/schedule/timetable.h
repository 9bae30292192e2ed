/* One vehicle's list with the time of each stop, which prices an insertion without walking the
 * whole list. Its costs are those of walk.h. */
#ifndef SOLVERS_TUNED_SCHEDULE_TIMETABLE_H
#define SOLVERS_TUNED_SCHEDULE_TIMETABLE_H

#include "solvers/search.h"

static inline double search_map_work(const Map *map) {
    return search_distance_work((const Instance *)map);
}

/* A stop as he makes it. */
typedef struct {
    Vehicle after;
    Duration way;   /* from the stop before */
    Duration time;  /* when he fetches or delivers */
    Duration idle;  /* how long he has waited for the order to be ready */
    Duration spare; /* how much later `time` may be, for this stop's own sake */
    Duration room;  /* the same, for the sake of all from here on */
    Duration lead;  /* from `time` to the promise, at a delivery in time; else NEVER */
    Duration grace; /* how much later `time` may be, and no promise from here on newly broken */
    int waiting;    /* the orders reached in time, from here on */
    int next_idle;  /* the next row at which he is idle, or the end */
} Row;

typedef struct {
    Search *search;
    const Rules *rules;
    Stops list;        /* in the search's memory */
    Row *rows;         /* the vehicle as it starts, a row for each stop, and the end */
    const Order *late; /* the first that is not in time, or NULL */
    double cost;       /* in seconds */
    unsigned hash;     /* of the list */
} Timetable;

/* With an empty list. */
Timetable timetable_new(Search *search, const Rules *rules, const Vehicle *vehicle);
void timetable_release(Timetable *timetable);
/* Copies a list. */
void timetable_set(Timetable *timetable, const Stops *list);
void timetable_remove(Timetable *timetable, const Order *order);

/* The search for an order's cheapest place, in one timetable after another. */
typedef struct {
    const Order *order;
    double speed;
    Duration direct;    /* from its origin to it, at that speed */
    const Row *skipped; /* it is not taken right after this one, if any */

    double rise;          /* in nanoseconds: that of the best place, or at first the most to pay */
    Timetable *timetable; /* of the best place, or NULL */
    Gap gap;
    /* Of the timetable being tried. */
    double floor;
    double taking;
} Placing;

/* For a place that costs less than `most` seconds. */
static inline Placing placing_new(const Order *order, double most) {
    return (Placing){.order = order, .rise = most * SECOND};
}

/* Looks at the places that make nothing late. It passes over those at which the order's own wait
 * is too high already, though where distances break the triangle inequality others might gain.
 * Returns a rise that no place in this timetable is below. */
double placing_try(Placing *placing, Timetable *timetable);
void placing_apply(const Placing *placing);

#endif
