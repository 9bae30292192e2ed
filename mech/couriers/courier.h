/* What a salesman does alike in all built-in live mechanisms. The mechanism gives him a plan; he
 * decides alone when to leave for each trip and where to wait, and tells the others how he stands.
 *
 * He leaves as late as he can without delaying a trip, so that it can still move to another. Under
 * faults he repeats his news, passes on that of others, and speaks once a heartbeat. */
#ifndef MECH_COURIERS_COURIER_H
#define MECH_COURIERS_COURIER_H

#include "mech/couriers/roster.h"

/* The first member of such a salesman's notes. */
typedef struct {
    Roster roster;
    Ints plan;
    double *bids;        /* by city, for the orders of his plan */
    Duration held_until; /* he sets out for nothing before then */
    bool follows;        /* the central authority */
    bool needs_centre;   /* he gets work from her alone */
    int version;         /* of her last list */
    Duration heard_centre;
    Duration heard_others; /* a salesman, or of an order */

    Ints closed;
    int forgotten;
    Status *said;
    int repeats; /* of his news, still to come */
    Duration next_word;
    Duration next_heartbeat;

    Duration next_start; /* of the timer TIME_TO_LEAVE */
    Duration idle_since; /* or NEVER */
    bool has_settled;    /* where he waits, since then */
    Demand demand;       /* as he has heard it, or has been told */
} Courier;

static inline Courier *courier_of(const Agent *self) {
    return self->notes;
}

void courier_init(Agent *self);
void courier_free(Courier *courier);

/* After a change of his plan: sets his list, and tells the others if there is news. */
void courier_act(Agent *self);
/* Makes the central authority's list his plan. */
void courier_adopt_list(Agent *self, const Message *message);
/* Takes a bulletin in. He answers one who has been silent, if he has something to tell him. */
void courier_hear(Agent *self, const Message *message, OnStatus *on_status);
/* His vehicle for a solver call: with time for deciding, unless he is busy until then anyway. */
Vehicle courier_vehicle(const Agent *self, Duration delay);

/* Actions. */
void hear_order(Agent *self, const Message *message);
void note_progress(Agent *self, const Message *message);
void leave_if_time(Agent *self, const Message *message);
void speak_if_time(Agent *self, const Message *message);
void hear_status(Agent *self, const Message *message);
/* For any message from the central authority. */
void hear_centre(Agent *self, const Message *message);
/* Those of a salesman who follows her all day. */
void start_following(Agent *self, const Message *message);
void follow_list(Agent *self, const Message *message);

/* The rows that every state of his has. `on_progress` calls note_progress. */
#define COURIER_ROWS(state, on_progress)                                                           \
    TRANSITION(state, HAS_LEFT, NULL, on_progress, state),                                         \
        TRANSITION(state, HAS_TAKEN, NULL, on_progress, state),                                    \
        TRANSITION(state, FOUND_GONE, NULL, on_progress, state),                                   \
        TRANSITION(state, IS_IDLE, NULL, on_progress, state),                                      \
        TRANSITION(state, TIME_TO_LEAVE, NULL, leave_if_time, state)

/* Those of a state in which he follows the central authority, but for her lists. */
#define FOLLOWER_ROWS(state)                                                                       \
    TRANSITION(state, NEW_ORDER, NULL, hear_order, state),                                         \
        TRANSITION(state, STATUS, NULL, hear_status, state),                                       \
        TRANSITION(state, BEAT, NULL, hear_centre, state),                                         \
        TRANSITION(state, TIME_TO_SPEAK, NULL, speak_if_time, state),                              \
        COURIER_ROWS(state, note_progress)

/* speech.c: broadcasts his status if it has news. */
void courier_tell(Agent *self);
/* resting.c: where an idle salesman had best wait, which may be where he is. */
int courier_resting_place(Agent *self);

#endif
