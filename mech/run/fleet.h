/* The salesmen of a planner's day. One who is free and has an order ahead of him leaves for it, and
 * it is then his for good. */
#ifndef MECH_RUN_FLEET_H
#define MECH_RUN_FLEET_H

#include "mech/world/journal.h"

/* What happens at one instant of such a day, in this order. */
enum {
    PLACING_PHASE = AGENTS_PHASE - 2,
    REACHING_PHASE,
    CLOSING_PHASE = AGENTS_PHASE + 1,
    LEAVING_PHASE,
    OPENING_PHASE
};

typedef struct {
    Journal *journal;
    int salesman;
    Ints ahead;
    bool is_waiting; /* free, with no appointment */
} Agenda;

typedef struct {
    Journal journal;
    Agenda *agendas;
} Fleet;

void fleet_init(Fleet *fleet, World *world, const Instance *instance);
void fleet_close(Fleet *fleet);

/* Because of that event, he is to visit those of `orders` that nobody has left for. */
void fleet_direct(Fleet *fleet, int salesman, const Ints *orders, int cause);
/* Of the routes driven so far, with what lies ahead. */
Lengths fleet_lengths(const Fleet *fleet);

#endif
