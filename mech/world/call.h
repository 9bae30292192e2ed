/* A solver call in virtual time.
 *
 * The answer is computed when the call starts. Its incumbents and its end are then put on the event
 * queue at their times, divided by the agent's speed. A call that would end after the limit
 * never ends. One that is interrupted, or fails, brings the horizon down to the time that it had
 * reached; as later calls are not computed at all, they bring it down to their start. */
#ifndef MECH_WORLD_CALL_H
#define MECH_WORLD_CALL_H

#include "mech/world/settings.h"
#include "sim/kernel/engine.h"

struct World;

typedef struct {
    /* Whether each shorter incumbent takes effect: a salesman's route at once, and a whole plan
     * one latency later. */
    bool takes_effect;
    /* With a deadline, which counts from the negotiation's opening and is not before now, the call
     * ends by then with the best so far. */
    bool has_deadline;
    Duration deadline;
    const Instance *instance; /* NULL for that of the negotiation */
    Answer *foreseen;         /* unless NULL, it is taken over, and nothing is computed */
    /* Runs when the call ends. `solution` is NULL if the deadline came before any. */
    void (*answered)(Agent *self, const Ints *solution);
} CallTerms;

void call_start(struct World *world, Agent *self, const Request *request, const CallTerms *terms);
/* The answer of a call that will start at `*time`, with only the incumbents that come in time.
 * Moves the time to the call's end. Nothing is logged or charged. */
Answer call_foresee(struct World *world, const Request *request, const CallTerms *terms,
                    Duration *time);

#endif
