/* What an agent of a built-in live mechanism knows of the orders and of the salesmen, and what he
 * makes of their silence. */
#ifndef MECH_COURIERS_ROSTER_H
#define MECH_COURIERS_ROSTER_H

#include "mech/couriers/status.h"
#include "mech/live/reaction.h"

/* The signals that these mechanisms share: three messages, then timers. */
enum {
    STATUS = FIRST_OWN_SIGNAL, /* a salesman's, with a Bulletin */
    LIST,                      /* the central authority's: `cities`, and its version as `number` */
    BEAT,                      /* she is there */
    TIME_TO_LEAVE,
    TIME_TO_SPEAK,
    TIME_TO_THINK,
    FIRST_MECHANISM_SIGNAL
};
#define COURIER_SIGNAL_NAMES                                                                       \
    NOTICE_NAMES, "status", "list", "beat", "time to leave", "time to speak", "time to think"
#define COURIER_ROLES [STATUS] = MEANS_REPORT, [LIST] = MEANS_AWARD, [BEAT] = MEANS_HEARTBEAT

typedef struct {
    Status *status;  /* the newest that has come by any way, or NULL */
    Duration heard;  /* when he was last heard himself, or NOT_YET */
    Duration learnt; /* when his last news came */
} Peer;

/* The first member of every such agent's notes. */
typedef struct {
    bool of_authority;
    Peer *peers;     /* by salesman */
    Ints known;      /* those who have a status, and may still matter */
    Ints heard;      /* the orders heard of, less some that are gone */
    bool *is_closed; /* by city: somebody has taken it, or found it gone */
    bool will_think;
} Roster;

static inline Roster *roster_of(const Agent *self) {
    return self->notes;
}

void roster_init(Agent *self);
void roster_free(Roster *roster);

/* Whether an order may still be waiting, for all he knows. */
bool roster_is_open(const Agent *self, int order);
/* Those that he has heard of, ascending. */
const Ints *roster_open_orders(Agent *self);
/* Takes the orders that are not open out of a list, and returns whether there were any. */
bool roster_prune(const Agent *self, Ints *list);
/* Forgets the salesmen whose shifts are long over, and returns the rest. */
const Ints *roster_salesmen(Agent *self);

/* Runs when a salesman's status has been replaced by a newer one. `old` may be NULL. */
typedef void OnStatus(Agent *self, const Status *old, const Status *status);
/* Takes a bulletin in. Returns whether its sender had been silent. `on_status` may be NULL. */
bool roster_hear(Agent *self, const Message *message, OnStatus *on_status);

/* Sets the timer TIME_TO_THINK, unless it is set. Its action clears `will_think`. */
void roster_think_after(Agent *self, Duration delay);
/* He thinks once he has heard all that this instant brings. */
static inline void roster_note_news(Agent *self) {
    roster_think_after(self, 0);
}

/* How often a thing is to be said, once a second, so that it is all but sure to get through a link,
 * or through that many in a row. */
int link_tries(const Settings *settings, int links);
static inline Duration round_trip(const Settings *settings) {
    return 2 * settings->latency;
}
/* How long it takes until a question that is repeated each second is all but sure of an answer. */
static inline Duration answer_time(const Settings *settings) {
    return round_trip(settings) + link_tries(settings, 2) * SECOND;
}
/* How long it takes, as a rule, until a claim and the answers to it have got round. */
Duration claim_time(const Settings *settings);
/* Whether an agent last heard then, or NOT_YET, is out of touch. */
bool is_silent(const Agent *self, Duration heard);
/* Whether the central authority cannot be heard from that city. */
bool is_out_of_range(const Agent *self, int city);
/* Like is_silent, between her and a salesman who is bound for that city. */
bool is_cut_off(const Agent *self, Duration heard, int city);
/* Whether others should take over from a salesman, who would be done at `promised`. */
bool is_given_up(const Agent *self, const Status *status, Duration promised);

#endif
