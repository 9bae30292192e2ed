/* A solver with true answers and scripted durations. */
#ifndef TESTS_SUPPORT_SCRIPTED_H
#define TESTS_SUPPORT_SCRIPTED_H

#include "mech/run/run.h"

typedef struct {
    /* For the call of this number, from 0. */
    Duration (*duration)(const void *context, int call, const Request *request);
    const void *context;
    /* Incumbents are spread evenly over the call, or else all come at its end. */
    bool spreads_incumbents;
    /* If `fault` is ANSWER_INTERRUPTED or ANSWER_FAILED, that call ends so when half done. */
    AnswerStatus fault;
    int faulty_call;
} Script;

#define SCRIPTED_FAILURE "the script says so"

RunRecord scripted_run(const Settings *settings, const Instance *instance, const Script *script);

/* The defaults for one mechanism. */
Settings scripted_settings(const char *mechanism);

#endif
