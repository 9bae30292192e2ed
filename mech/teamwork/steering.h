/* What a salesman does alike in all built-in live mechanisms. The mechanism gives him a plan; he
 * decides alone when to leave for each trip and where to wait, and tells the others how he stands.
 * He leaves as late as he can without delaying a trip, so that it can still move to another, with a
 * margin for traffic, and not before his timer TIME_TO_COMMIT. */
#ifndef MECH_TEAMWORK_STEERING_H
#define MECH_TEAMWORK_STEERING_H

#include "mech/teamwork/speech.h"

typedef struct {
    Duration began;
    Stops plan;
    Orders closed; /* as in his status */
    int forgotten;
    int version;
    Demand demand; /* as he has heard it, or has been told */
} Steering;

Steering *steering_of(const Agent *self);
/* His plan, less the stops that he has made since he was last told of any. */
Stops *steering_plan(const Agent *self);
/* Whether his state is one in which he follows the central authority. */
bool steering_follows(const Agent *self);
/* His vehicle for a solver call: with time for deciding, unless he is busy until then anyway. */
Vehicle steering_vehicle(const Agent *self, Duration delay);
/* His status as it is now. */
Status *steering_draft(Agent *self);
/* Tells the others if it has news. */
void steering_report(Agent *self);
/* An order of his list is gone, and he will say so. */
void steering_close(Agent *self, const Order *order);
/* With nothing else to do. */
void steering_drive_to(Agent *self, int site);

/* As speech_hear and speech_hear_order. */
void steering_hear(Agent *self, const Message *message, const Listener *listener);
void steering_hear_order(Agent *self, const Message *message, const Listener *listener);

/* Guards and actions. After a change of his plan, `steer` sets his list and reports. */
bool has_plan(const Agent *self, const Message *message);
bool has_no_plan(const Agent *self, const Message *message);
void start_steering(Agent *self, const Message *message);
void steer(Agent *self, const Message *message);
void note_progress(Agent *self, const Message *message);
void rest(Agent *self, const Message *message);
void speak(Agent *self, const Message *message);
void beat(Agent *self, const Message *message);

/* The rows that every salesman has. `on_progress` calls note_progress, and `on_heartbeat` beat. */
#define STEERING_ROWS(on_progress, on_heartbeat)                                                   \
    ALWAYS(HAS_LEFT, on_progress), ALWAYS(HAS_TAKEN, on_progress),                                 \
        ALWAYS(FOUND_GONE, on_progress), ALWAYS(IS_IDLE, on_progress),                             \
        ALWAYS(TIME_TO_LEAVE, steer), ALWAYS(TIME_TO_REST, rest), ALWAYS(TIME_TO_SPEAK, speak),    \
        ALWAYS(HEARTBEAT, on_heartbeat)

#endif
