/* What an agent knows of the others, and what he makes of their silence. */
#ifndef MECH_TEAMWORK_ROSTER_H
#define MECH_TEAMWORK_ROSTER_H

#include "mech/teamwork/links.h"
#include "mech/teamwork/status.h"

typedef struct {
    Status *status; /* the newest that has come by any way, or NULL */
    Status *list;   /* likewise, of the central authority's for him */
    Duration heard; /* when he was last heard himself, or NOT_YET */
    int read;       /* the serial number of the last fact read in his bulletins */
} Peer;

/* Of any agent, himself too. It lasts until the next call for another. */
Peer *roster_peer(const Agent *self, int agent);
/* Keeps a status or a list that is newer than the one he has, and returns that older one, for the
 * caller to release. */
Status *roster_replace(Agent *self, Status *status);
/* By salesman: a number up to which he has no use for his statuses. It lasts all day. */
const int *roster_numbers(const Agent *self);
/* Forgets the salesmen whose shifts are long over, and returns the others who have a status. */
const Ints *roster_salesmen(const Agent *self);
/* Of the salesmen that he has heard of, and his own. */
double roster_mean_speed(const Agent *self);

/* Whether a salesman should have spoken again by now. */
bool is_overdue(const Agent *self, const Status *status);
/* Whether others should take over from one who is out of touch, and would be done at `promised`. */
bool is_given_up(const Agent *self, Duration promised);
static inline bool is_off_shift(const Agent *self, const Status *status) {
    return agent_now(self) - self->settings->latency > status->vehicle.off;
}

#endif
