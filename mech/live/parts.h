/* The three parts of a live day's world, as they see each other. */
#ifndef MECH_LIVE_PARTS_H
#define MECH_LIVE_PARTS_H

#include "mech/live/live_day.h"
#include "mech/live/reaction.h"
#include "mech/world/road.h"
#include "sim/base/random.h"

/* What happens at one instant, in this order. Salesman s moves in MOVING_PHASE + s, so that agents
 * deal with what one move tells them before the next. */
enum {
    SHIFT_PHASE = AGENTS_PHASE - 4,
    FAULT_PHASE,
    PLACING_ORDERS_PHASE,
    TELLING_PHASE,
    MOVING_PHASE = AGENTS_PHASE + 1
};

typedef struct LiveDay LiveDay;

/* A salesman's vehicle. Its list is the only truth about what he does. */
typedef struct {
    LiveDay *day;
    int salesman;
    enum {
        VAN_BEFORE_SHIFT,
        VAN_IDLE,       /* free, and he knows that his list was empty */
        VAN_FREE,       /* between two trips */
        VAN_HEADING,    /* to where a trip begins */
        VAN_WAITING,    /* there */
        VAN_DELIVERING, /* to the first order of his load */
        VAN_SERVING,
        VAN_DONE, /* with his shift or with the day */
        VAN_BROKEN
    } stage;
    Ints list;
    Ints load;
    Vehicle next;       /* where and when he is free, as of his last move */
    Duration next_move; /* or NEVER. An appointment for another time is stale */
    Duration set_out;   /* for the present trip */
    Duration since;     /* in this stage */
    int leg;            /* among the record's, while he is on one; else NOT_YET */
} Van;

/* An agent's link to the others and to the orders. */
typedef struct {
    LiveDay *day;
    int agent;
    bool is_running;
    bool is_offline;
    int outage; /* among the record's, while he is offline at work; else NOT_YET */
    Random spells;
    int heard; /* how many of the road's orders he has been told of, or has missed */
} Radio;

struct LiveDay {
    World *world;
    const Mechanism *mechanism;
    Road road;
    Rules rules;
    Agent *agents; /* these two begin with the central authority's */
    Radio *radios;
    Van *vans;
    int at_work; /* vans that are neither before their shift, done nor broken */
    Lengths driven;
    uint64_t link_seed;

    /* How many of the road's orders have been placed, may be heard of, and are out of patience. */
    int placed;
    int announced;
    int expired;
    int *placings; /* by position there: the seq of its `place` */
    int open;      /* orders that are not gone, placed or not. The agents stop at 0 */
};

static inline Duration day_now(const LiveDay *day) {
    return engine_now(day->world->engine);
}

static inline Radio *day_radio(const LiveDay *day, int agent) {
    return &day->radios[agent - CENTRAL_AUTHORITY];
}

/* live_day.c */
void day_start_agent(LiveDay *day, int agent);
void day_end_agent(LiveDay *day, int agent);

/* orders.c */
void orders_begin(LiveDay *day);
bool order_is_gone(const LiveDay *day, int order);
/* Tells an agent of those that he has not heard of, if he can hear now. */
void orders_tell(LiveDay *day, int agent);

/* van.c */
void van_init(Van *van, LiveDay *day, int salesman);
/* Because of that event. */
void van_set_list(Van *van, const Ints *list, int cause);
/* Whether his shift has begun, and he has neither ended it nor broken down. */
bool van_is_on_shift(const Van *van);
/* Once every order is gone. */
void van_wind_down(Van *van);
/* Returns whether he was at work. */
bool van_break_down(Van *van);
/* At the run's end. Unless that cut him short, he then drives home. */
void van_close(Van *van, bool goes_home);
/* Only x, y and z. */
City van_position(const Van *van);

/* faults.c */
void faults_begin(LiveDay *day);
/* Opens or closes an agent's outage, after he has gone offline or online, or come or left. */
void faults_note_outage(LiveDay *day, int agent);
void faults_close(const LiveDay *day);

#endif
