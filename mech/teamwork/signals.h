/* What the built-in live mechanisms have in common: their signals, and the facts that set them
 * apart. */
#ifndef MECH_TEAMWORK_SIGNALS_H
#define MECH_TEAMWORK_SIGNALS_H

#include "mech/live/reaction.h"

/* Every message is a bulletin (speech.h), and its name only tells why it was sent. */
enum {
    STATUS = FIRST_OWN_SIGNAL, /* a salesman's */
    LIST,                      /* the central authority has one for a salesman */
    BEAT,                      /* she is there */
    CALL,                      /* for bids */
    BIDS,
    TIME_TO_LEAVE,
    TIME_TO_REST,
    TIME_TO_SPEAK,
    HEARTBEAT,
    TIME_TO_LOOK,
    TIME_TO_THINK,
    TIME_TO_COMMIT,
    TIME_TO_CHECK,
    TIME_TO_CLOSE,
};
extern const char *const team_signals[];
#define TEAM_ROLES                                                                                 \
    [STATUS] = MEANS_REPORT, [LIST] = MEANS_AWARD, [BEAT] = MEANS_HEARTBEAT, [CALL] = MEANS_CALL,  \
    [BIDS] = MEANS_BID

/* Mechanism.rules. */
typedef struct {
    /* A bit for each state in which a salesman chooses his own orders. In the others he follows the
     * central authority. */
    unsigned market_states;
    bool draws_lots; /* equal claims go by a hash of order and salesman, not to the lower number */
    bool has_final_awards; /* a list stands even while it is not confirmed */
    Duration usual_period; /* of her decisions, unless the settings have one */
    void (*on_answer)(Agent *self, int salesman); /* when he confirms her list; or NULL */
} Team;

static inline const Team *team_of(const Agent *self) {
    return self->mechanism->rules;
}

/* How long a salesman takes over an offer or a claim. */
static inline Duration team_hesitation(const Agent *self) {
    return self->mechanism->selfish ? self->settings->answer : 0;
}

static inline bool team_has_market(const Agent *self) {
    return team_of(self)->market_states != 0;
}

#endif
