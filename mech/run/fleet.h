/* A day's salesmen on the road. One who is free and has an order ahead of him leaves for it, and it
 * is then his for good. What they drive goes to the trace, and to the record's plan and visits. */
#ifndef MECH_RUN_FLEET_H
#define MECH_RUN_FLEET_H

#include "mech/world/world.h"

/* What happens at one instant of a day, in this order. */
enum {
    PLACING_PHASE = AGENTS_PHASE - 2,
    REACHING_PHASE,
    CLOSING_PHASE = AGENTS_PHASE + 1,
    LEAVING_PHASE,
    OPENING_PHASE
};

typedef struct Fleet Fleet;

typedef struct {
    Fleet *fleet;
    int place;        /* the city that he last left for, or where he began */
    Duration free_at; /* when his service there ends */
    double driven;    /* up to that place */
    Ints ahead;
    bool is_waiting; /* free, with no appointment */
    int cause;       /* of his next event */
} Driver;

struct Fleet {
    World *world;
    const Instance *instance;
    Driver *drivers;
    int *visit_of; /* by city: its position among the record's visits */
    int reached;
};

void fleet_init(Fleet *fleet, World *world, const Instance *instance);
void fleet_clear(Fleet *fleet);

/* Because of that event, he is to visit those of `orders` that nobody has left for. */
void fleet_direct(Fleet *fleet, int salesman, const Ints *orders, int cause);
/* Of the routes driven so far, with what lies ahead. */
Lengths fleet_lengths(const Fleet *fleet);

/* The time that a trip takes; at most a little over DURATION_MAX. */
Duration fleet_trip(const Settings *settings, double distance);
/* The distance that can be driven in that time. */
double fleet_range(const Settings *settings, Duration time);

#endif
