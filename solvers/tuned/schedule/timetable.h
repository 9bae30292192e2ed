/* One vehicle's list with the time of each stop, which prices an insertion without walking the
 * list. Its costs are those of trips.h. */
#ifndef SOLVERS_TUNED_SCHEDULE_TIMETABLE_H
#define SOLVERS_TUNED_SCHEDULE_TIMETABLE_H

#include "solvers/search.h"

/* Where he is at first, a pickup, or a city of the list. */
typedef struct {
    int city;
    int at;          /* the position in the list of what comes after it */
    int seats;       /* how many more orders the trip can take, at its pickup; else 0 */
    int waiting;     /* the orders reached in time, from here on */
    int next_idle;   /* the next stop at which he waits for an order to be ready, or the end */
    bool opens_trip; /* true of the end too */
    Duration way;    /* from the stop before */
    Duration loading;
    Duration ready;
    Duration time; /* when he takes the trip, or reaches the order */
    Duration leave;
    Duration spare; /* how much later `time` may be, for this stop's own sake */
    Duration room;  /* the same, for the sake of all from here on */
} Stop;

typedef struct {
    Search *search;
    const Rules *rules;
    const Vehicle *vehicle;
    Ints list;   /* in the search's memory */
    Stop *stops; /* `count` of them and then the end, without trips that are past his shift */
    int count;
    int late;      /* the first city that is not in time, or -1 */
    double cost;   /* in seconds, but for what is not in time */
    unsigned hash; /* of the list */
} Timetable;

/* Copies a list. The caller has set the first three members, and left the rest zero. */
void timetable_set(Timetable *timetable, const Ints *list);
/* After a change of `list` that did not lengthen it. */
void timetable_update(Timetable *timetable);

/* The search for an order's cheapest place, in one timetable after another. */
typedef struct {
    int order;
    const City *city;
    int origin;
    Duration loading;
    Duration service;
    Duration deadline;
    double speed;
    Duration direct; /* from its origin to it, at that speed */

    double rise;          /* in nanoseconds: that of the best place, or at first the most to pay */
    Timetable *timetable; /* of the best place, or NULL */
    int at;
    bool joins_trip;
    double floor; /* of the timetable being tried */
} Placing;

/* For a place that costs less than `most` seconds. */
Placing placing_new(const Rules *rules, int order, double most);
/* Looks at the places that make nothing late. It passes over those at which the order's own wait
 * is too high already, though where distances break the triangle inequality others might gain.
 * Returns a rise that no place in this timetable is below. */
double placing_try(Placing *placing, Timetable *timetable);
/* Writes the list with the order in its place. `list` has room for it, and may be the old one. */
void placing_write(const Placing *placing, Ints *list);
void placing_apply(const Placing *placing);

#endif
