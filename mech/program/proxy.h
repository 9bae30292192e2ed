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
    Buffer question;
    Buffer answer;
    bool has_stopped;
    bool was_interrupted;   /* in the greeting */
    Duration brief_thought; /* all agents' so far; see check_streak */
} Proxy;

/* Borrows the name. It can be run only through a Proxy. */
Mechanism proxy_mechanism(const char *name, int revision);

/* Exchanges greetings, given the mechanism and the dialogue. proxy_close follows in any case. */
bool proxy_open(Proxy *proxy, const Settings *settings, const Instance *instance, Error *error);
/* Lives the day, and then waits for the program to exit. */
RunStatus proxy_day(World *world, const Mechanism *mechanism, const Instance *instance);
void proxy_close(Proxy *proxy);

#endif
