/* The central authority of `dispatch` and `switch`. On news she solves schedule for all salesmen,
 * and tells those whose list changes.
 *
 * She plans from where each will be when her answer reaches him. One who is out of touch keeps his
 * list, and she reckons with him after it: when he should be back, or, if he works on by himself,
 * at once, leaving him the orders that he is best placed for. */
#ifndef MECH_COURIERS_DISPATCHER_H
#define MECH_COURIERS_DISPATCHER_H

#include "mech/couriers/office.h"

/* Mechanism.rules. */
typedef struct {
    bool salesmen_work_alone; /* when they do not hear her */
} DispatchRules;

/* Her notes. */
typedef struct {
    Office office;
    Duration asked;    /* when her last call began */
    Duration thinking; /* how long it took */
    /* Of the call under way. */
    Ints salesmen;
    LIST_OF(Vehicle) vehicles;
    Ints fixed; /* for each, the trips that she cannot change any more, as a list */
    Ints answer;
} Dispatcher;

extern const Chart dispatcher_chart;
void dispatcher_free(Dispatcher *dispatcher);

#endif
