/* A statechart: a constant table of transitions, which the engine runs and `sim chart` draws.
 *
 * A free agent takes the oldest waiting message for which his state has a transition. Any other
 * message waits, in order of arrival, for a state that has one. With no message to take he takes
 * a WHEN_FREE transition, if there is one. Among rows that fit, the first whose guard holds wins.
 * An action runs to completion; if it starts a solver call, he is busy until that ends. */
#ifndef SIM_KERNEL_CHART_H
#define SIM_KERNEL_CHART_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Signals, the kinds of message, count from 0 to at most 63. */
enum { WHEN_FREE = -1 };
/* A row from ANY_STATE to ANY_STATE holds in every state but the first, and leaves him in it. */
enum { ANY_STATE = -1 };
typedef uint64_t SignalSet;
#define SIGNAL_BIT(signal) (UINT64_C(1) << (signal))

/* Defined by whoever writes the charts; the kernel only passes them along. */
typedef struct Agent Agent;
typedef struct Message Message;

/* `message` is NULL in a WHEN_FREE transition. */
typedef bool Guard(const Agent *self, const Message *message);
typedef void Action(Agent *self, const Message *message);

typedef struct {
    int from;
    int signal;
    Guard *guard; /* NULL: always */
    Action *action;
    int to;
    const char *guard_name;
    const char *action_name;
} Transition;

#define TRANSITION(from, signal, guard, action, to)                                                \
    { from, signal, guard, action, to, #guard, #action }
#define ALWAYS(signal, action) TRANSITION(ANY_STATE, signal, NULL, action, ANY_STATE)

typedef struct {
    const char *role;
    const char *const *states;  /* names, ending with NULL; he starts in the first */
    const char *const *signals; /* names, shared by the charts of one mechanism */
    const Transition *transitions;
    int transition_count;
} Chart;

#define CHART(role, states, signals, transitions)                                                  \
    { role, states, signals, transitions, (int)(sizeof(transitions) / sizeof((transitions)[0])) }

/* The transition that `self` would take, or NULL. */
const Transition *chart_match(const Chart *chart, int state, int signal, const Agent *self,
                              const Message *message);

/* The signals for which `state` has a row, whatever its guard. */
SignalSet chart_signals_taken(const Chart *chart, int state);
/* For each state, the signals for which it, or a state that it can lead to, has a row. The caller
 * frees the array. */
SignalSet *chart_signals_ahead(const Chart *chart);

/* The length of a chart's list of states or of signals. */
int chart_count(const char *const *names);

#endif
