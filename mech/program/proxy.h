/* The statecharts of a user's program. Each passes every stimulus on, keeps its agent busy for as
 * long as the reply says that he thought, and then does what the reply says. */
#ifndef MECH_PROGRAM_PROXY_H
#define MECH_PROGRAM_PROXY_H

#include "mech/agents/mechanism.h"
#include "mech/program/dialogue.h"

/* What all the agents of one run share. */
typedef struct {
    Mechanism mechanism; /* the one to run */
    Dialogue *dialogue;
    const Supervision *supervision;
    Buffer question;
    Buffer answer;
    Ints unended; /* the agents whose last handler is still to come, if the program has such */
    bool has_stopped;
    bool was_interrupted;   /* in the greeting */
    Duration brief_thought; /* all agents' so far; see thinking_check_streak */
    double thought;         /* the handlers' CPU time, beyond what empty ones may use */
    bool has_charged;

    /* Of a planner. */
    Plan proposals;
    Error flaw;      /* why they form no plan, if they do not */
    bool has_agreed; /* some have formed one */
} Proxy;

/* Borrows the name. It can be run only through a Proxy. */
Mechanism proxy_mechanism(const char *name, int revision);

/* Exchanges greetings, given the mechanism and the dialogue. proxy_close follows in any case. */
bool proxy_open(Proxy *proxy, const Settings *settings, const Instance *instance, Error *error);
/* After the run's course, which had that status: waits for the program to exit. */
RunStatus proxy_finish(Proxy *proxy, World *world, RunStatus status);
/* Tells the author, unless he has been told the same in an earlier run. */
void proxy_warn(const Proxy *proxy, const char *text);
void proxy_close(Proxy *proxy);

#endif
