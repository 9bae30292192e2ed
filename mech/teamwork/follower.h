/* A salesman who drives the central authority's lists. */
#ifndef MECH_TEAMWORK_FOLLOWER_H
#define MECH_TEAMWORK_FOLLOWER_H

#include "mech/teamwork/steering.h"

/* He will confirm her newest list. If he follows her he also makes it his plan, and returns true.
 */
bool follower_take_list(Agent *self);
/* Whether her newest list has orders that he does not have. */
bool follower_is_offered(const Agent *self);
/* A selfish salesman keeps those orders of his plan that were not in it `before` only if her prices
 * cover what they add to his cost. */
void follower_bargain(Agent *self, const Stops *before);
/* When she said the last that has reached him, or else when he began. */
Duration follower_centre_heard(const Agent *self);

/* Guards and actions. */
bool has_new_list(const Agent *self, const Message *message);
/* Whether he has word of her, from herself or by relay. */
bool hears_centre(const Agent *self, const Message *message);
bool is_lost(const Agent *self, const Message *message);
void start_following(Agent *self, const Message *message);
void follow_list(Agent *self, const Message *message);
void seek_centre(Agent *self, const Message *message);
void count_order(Agent *self, const Message *message);
void take_in(Agent *self, const Message *message);

/* A selfish salesman's TIME_TO_CLOSE comes when he has made up his mind. */
void start_considering(Agent *self, const Message *message);
bool is_considering(const Agent *self);

/* The chart of one who gets work from her alone, but for the row that takes up a new list. */
enum {
    FOLLOWER_STARTING,
    FOLLOWER_WAITING,
    FOLLOWER_FOLLOWING,
    FOLLOWER_SEEKING,
    FOLLOWER_CONSIDERING
};
extern const char *const follower_states[];
extern const char *const selfish_follower_states[]; /* only these have the last */
#define FOLLOWER_ROWS                                                                              \
    TRANSITION(FOLLOWER_STARTING, WHEN_FREE, NULL, start_following, FOLLOWER_WAITING),             \
        TRANSITION(FOLLOWER_WAITING, WHEN_FREE, has_plan, NULL, FOLLOWER_FOLLOWING),               \
        TRANSITION(FOLLOWER_WAITING, WHEN_FREE, is_lost, seek_centre, FOLLOWER_SEEKING),           \
        TRANSITION(FOLLOWER_FOLLOWING, WHEN_FREE, has_no_plan, NULL, FOLLOWER_WAITING),            \
        TRANSITION(FOLLOWER_SEEKING, WHEN_FREE, has_plan, NULL, FOLLOWER_FOLLOWING),               \
        TRANSITION(FOLLOWER_SEEKING, TIME_TO_REST, NULL, NULL, FOLLOWER_SEEKING),                  \
        TRANSITION(FOLLOWER_SEEKING, WHEN_FREE, hears_centre, NULL, FOLLOWER_WAITING),             \
        ALWAYS(STATUS, take_in), ALWAYS(LIST, take_in), ALWAYS(BEAT, take_in),                     \
        ALWAYS(NEW_ORDER, count_order), STEERING_ROWS(note_progress, beat)

#endif
