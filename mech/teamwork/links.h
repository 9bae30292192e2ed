/* What the settings tell an agent about his links: how long to insist, and what to make of silence.
 */
#ifndef MECH_TEAMWORK_LINKS_H
#define MECH_TEAMWORK_LINKS_H

#include "mech/teamwork/signals.h"

/* Before he passes news on, so that one message carries all of it. */
#define RELAY_PAUSE (50 * MILLISECOND)

static inline Duration round_trip(const Settings *settings) {
    return 2 * settings->latency;
}

/* Whether one agent may miss a message that another gets, even while both are online. */
static inline bool links_fail_apart(const Settings *settings) {
    return settings->loss > 0 || settings->range > 0;
}

/* Whether a link that is down stays so for too long to wait for it. */
bool has_long_bursts(const Settings *settings);
/* Between two repeats of news. */
Duration links_gap(const Settings *settings);
/* For how long news is repeated, so that it is all but sure to get through a link. */
Duration links_insistence(const Settings *settings);
/* How long it takes until a question that is repeated is all but sure of an answer. */
Duration answer_time(const Settings *settings);
/* How long it takes, as a rule, until a claim and the answers to it have got round. */
Duration claim_time(const Settings *settings);
/* For how long it matters that an order is gone, since somebody may still speak of it. */
Duration links_memory(const Settings *settings);

/* In a large fleet, those with nothing of their own to say leave the talking to a few. */
bool is_crowd(const Agent *self);
/* Whether an agent last heard then, or NOT_YET, has missed that many heartbeats. */
bool has_missed(const Agent *self, Duration heard, int heartbeats);
/* Whether he has missed more than loss explains. */
bool is_silent(const Agent *self, Duration heard);
/* Whether the central authority cannot be heard from that site, but by relay. */
bool is_out_of_range(const Agent *self, int site);

#endif
