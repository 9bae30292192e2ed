/* How many of the catalogue's mechanisms are planners, which come first. */
#ifndef TESTS_SUPPORT_PLANNERS_H
#define TESTS_SUPPORT_PLANNERS_H

#include "mech/run/catalogue.h"

static inline int planner_count(void) {
    int count = 1; /* there is always norealloc */
    while (count < mechanism_count() && !mechanism_at(count)->is_live) {
        count++;
    }
    return count;
}

#endif
