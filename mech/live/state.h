/* The state of a live day's world, which its parts share and no agent sees. */
#ifndef MECH_LIVE_STATE_H
#define MECH_LIVE_STATE_H

#include "mech/agents/agent.h"
#include "mech/live/notices.h"
#include "mech/world/journal.h"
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

typedef enum {
    STAGE_BEFORE_SHIFT,
    STAGE_IDLE,       /* free, and he knows that his list was empty */
    STAGE_FREE,       /* between two trips */
    STAGE_HEADING,    /* to where a trip begins */
    STAGE_WAITING,    /* there */
    STAGE_DELIVERING, /* to the first order of his load */
    STAGE_SERVING,
    STAGE_DONE, /* with his shift or with the day */
    STAGE_BROKEN
} Stage;

typedef struct {
    const Order *order;
    double price;
} Bargain;

/* How a salesman moves. His list is the only truth about what he does. */
typedef struct {
    LiveDay *day;
    int salesman;
    Stage stage;
    Stops list;
    Stops load;  /* the deliveries of what he has taken */
    Stops taken; /* the same for the whole day */
    Costs costs;
    LIST_OF(Bargain) bargains; /* for orders that are not gone */
    Vehicle first;             /* as his shift begins, and as others know him */
    Vehicle next;              /* where and when he expects to be free, as of his last move */
    Duration next_move;        /* or NEVER. An appointment for another time is stale */
    Duration set_out;          /* for the present trip */
    Duration since;            /* in this stage */
    Duration expected;         /* his arrival without traffic */
    Waypoint turn; /* on roads, where he can next end his leg, as far as that was asked */
    Duration turn_time;
    bool has_worked; /* since he arrived */
    int legs;        /* that he has begun */
    int leg;         /* among the record's, while he is on one; else NOT_YET */
} Motion;

/* An agent's link to the others and to the orders. */
typedef struct {
    LiveDay *day;
    int agent;
    bool is_running;
    bool is_offline;
    bool ignores_orders;
    int outage; /* among the record's, while he is offline at work; else NOT_YET */
    Random spells;
    void (*on_online)(LiveDay *day, int agent);
    int heard; /* how many of the journal's orders he has been told of, or has missed */
} Radio;

struct LiveDay {
    World *world;
    const Mechanism *mechanism;
    const Instance *instance;
    Journal journal;
    Rules rules;
    Costs usual_costs;
    bool is_selfish; /* its salesmen are paid by the order */
    Order *orders;   /* by city; zero for one that is no order */
    Agent *agents;   /* these two begin with the central authority's */
    Radio *radios;
    Motion *motions;
    int at_work; /* salesmen who are neither before their shift, done nor broken */
    Lengths driven;
    uint64_t seed; /* of draws.h */
    uint64_t link_seed;

    /* How many of the journal's orders have been placed, and may be heard of. */
    int placed;
    int announced;
    Duration next_try; /* of the beacon, for those who have not heard all; or NOT_YET */
    int *placings;     /* by position there: the seq of its `place` */
    int open;          /* orders that are not gone, placed or not. The agents stop at 0 */
    Orders by_deadline;
    int expired; /* how many of those are past it */
};

static inline Duration day_now(const LiveDay *day) {
    return engine_now(day->world->engine);
}

static inline Radio *day_radio(const LiveDay *day, int agent) {
    return &day->radios[agent - CENTRAL_AUTHORITY];
}

static inline bool day_has_gone(const LiveDay *day, const Order *order) {
    return journal_visit(&day->journal, order->city)->taken != NOT_YET ||
           day_now(day) > order->deadline;
}

static inline bool motion_is_at_work(const Motion *motion) {
    return motion->stage != STAGE_BEFORE_SHIFT && motion->stage != STAGE_DONE &&
           motion->stage != STAGE_BROKEN;
}

/* The share of his leg that lies behind him. */
static inline double motion_share_driven(const Motion *motion, const Leg *leg) {
    Duration whole = motion->next_move - leg->left;
    return whole > 0 ? (double)(day_now(motion->day) - leg->left) / (double)whole : 1;
}

#endif
