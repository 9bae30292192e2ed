/* The central authority of `dispatch`, `dispatch_s`, `batch` and `switch`. On news she finds lists
 * for all salesmen, and tells those whose list changes.
 *
 * She plans from where each will be when her answer reaches him. One who is out of touch keeps his
 * list, and she reckons with him after it: when he should be back, or, if he works on by himself,
 * at once, leaving him the orders that he is best placed for. */
#ifndef MECH_TEAMWORK_DISPATCHER_H
#define MECH_TEAMWORK_DISPATCHER_H

#include "sim/kernel/chart.h"

extern const Chart dispatcher_chart;

#endif
