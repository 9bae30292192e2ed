/* Going through a stored log, one event at a time, with the plan and the agents as they then were.
 *
 * It runs no statechart, so it serves any mechanism in any revision. The log may hold anything:
 * an event is handed out only once its agents, cause, time and cities are known to be possible. */
#ifndef SIM_VIEW_PLAYBACK_H
#define SIM_VIEW_PLAYBACK_H

#include <jansson.h>

#include "mech/world/record.h"

typedef struct {
    const char *state; /* "" until he starts */
    int call;          /* the seq of the `solve` under way, or NO_CAUSE */
    char model[16];    /* of his latest call */
    Duration call_start;
    int waiting; /* messages that have arrived and that he has not taken up */
} AgentView;

typedef struct {
    int city, from, to;
} Move;

/* Borrows the instance and the record. Users only read the fields. */
typedef struct {
    const Instance *instance;
    const RunRecord *record;

    int seq; /* of the latest event; -1 before the first */
    Event event;
    json_t *detail;
    int sent;     /* the seq of the `send` that a `receive` or `defer` is about, else NO_CAUSE */
    Ints changed; /* the salesmen whose routes it set */
    struct {
        Move *items; /* the cities that it gave another owner */
        int count;
        int capacity;
    } moves;

    Plan plan;
    double *lengths;     /* of its routes */
    double total;        /* computed, since the log's is rounded */
    double total_before; /* the latest change of plan */
    int *owners;         /* by city */
    AgentView *agents;   /* the central authority first */
    bool *deferred;      /* by the seq of a `send` */
} Playback;

Playback playback_new(const Instance *instance, const RunRecord *record);
void playback_free(Playback *playback);

/* Whether there is another event, at `until` or before. */
bool playback_has_next(const Playback *playback, Duration until);
/* Takes the next event. Fails, naming it, if it is impossible; the playback is then spent. */
bool playback_advance(Playback *playback, Error *error);

const AgentView *playback_agent(const Playback *playback, int agent);
/* A string among the latest event's details, or "". */
const char *playback_word(const Playback *playback, const char *key);

/* Fails unless the log is the one that the run wrote, as far as its fingerprint tells. */
bool playback_check_whole(const RunRecord *record, Error *error);
/* CENTRAL_AUTHORITY if she appears in the log, else 0. */
int playback_first_agent(const RunRecord *record);
/* The chain of causes that set the run's duration, as rising seqs. Of a run that was cut short,
 * it goes through the latest call or message that was still under way. */
Ints playback_critical_path(const RunRecord *record);

#endif
