/* What proxy.c, thinking.c and actions.c share. */
#ifndef MECH_PROGRAM_PARTS_H
#define MECH_PROGRAM_PARTS_H

#include "mech/program/protocol.h"
#include "mech/program/proxy.h"
#include "mech/program/questions.h"

/* A handler's thinking up to a solver call, or to its end. */
typedef struct {
    Duration cpu;
    double charged;
    Inquiry *call; /* NULL for the last */
} Stretch;

/* All that one call of a handler did. */
typedef struct {
    LIST_OF(Stretch) stretches;
    LIST_OF(ProgramAction) actions; /* but for records and warnings */
    /* As it passes in virtual time. */
    int passed; /* stretches */
    Duration start;
    int position; /* of the stretch under way among the record's solves, or NOT_YET */
} Reaction;

/* An agent's reactions since time last passed by itself. */
typedef struct {
    Duration began;
    Duration brief_thought; /* the proxy's, then */
    int64_t steps;          /* its actions, or 1 for a reaction without any */
    int64_t orders;
} Streak;

typedef struct {
    Reaction reaction;
    Streak streak;
    const Agent *self; /* from his first reaction on */
    int told;          /* of how many orders he has been told that he took them */
} Notes;

static inline Proxy *proxy_of(const Agent *self) {
    return (Proxy *)self->mechanism->rules;
}

Duration thinking_time(const Agent *self, const Stretch *stretch);
/* Refuses a reaction that is one of an endless row. */
bool thinking_check_streak(const Agent *self, int signal, const Reaction *reaction, Error *error);
/* Keeps him busy with what is left of the reaction in his notes, then carries it out and frees it.
 */
void thinking_begin(Agent *self);
void reaction_free(Reaction *reaction);

bool action_check(const Agent *self, const ProgramAction *action, Error *error);
/* A record, a warning or a price is taken at once. The other actions wait for the reaction's end.
 */
void action_note(const Agent *self, const ProgramAction *action);
void action_carry_out(Agent *self, const ProgramAction *action);

#endif
