/* What a handler may ask of sim before it goes on: his position, a distance or a solution. */
#ifndef MECH_PROGRAM_QUESTIONS_H
#define MECH_PROGRAM_QUESTIONS_H

#include <jansson.h>

#include "mech/live/reaction.h"

/* A solver call. Its program cannot wait for the call's virtual time while other agents react, so
 * the answer is foreseen, and the call is made with it when its time has come. */
typedef struct {
    Request request;   /* owns its lists */
    Instance *excerpt; /* of a route: its cities, the first as the depot */
    Ints numbers;      /* what the run calls those */
    Answer answer;
    bool is_foreseen; /* in a replay it is not, as nobody waits for it */
} Inquiry;

/* Appends the answer as JSON. If that takes a call, which would begin at `*time`, this gives the
 * call to the caller, and moves the time to its end. */
bool question_answer(const Agent *self, const json_t *question, bool is_replay, Duration *time,
                     Inquiry **call, Buffer *answer, Error *error);
/* Makes the call now. */
void inquiry_start(Agent *self, Inquiry *call, void (*answered)(Agent *, const Ints *solution));
void inquiry_free(Inquiry *call);

/* For dislike and earn, which `verb` names: whether he has a wage, and the city is a placed order.
 */
bool question_check_work(const Agent *self, const char *verb, int city, Error *error);

#endif
